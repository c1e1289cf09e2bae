using System.Numerics.Tensors;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Protophases;

/// <summary>The angle of a Morlet transform along its ridge: the path of most power through nearby scales.</summary>
internal sealed class WaveletRidge
{
    // Scales an eighth of an octave apart, to 1.68 times the period either way, short of the harmonic and the subharmonic.
    private const int ScalesPerOctave = 8, ScalesEachSide = 6, Scales = 2 * ScalesEachSide + 1;

    // The Gaussian's standard deviation in cycles (ω₀ = 2π), and how many of those the kernel spans to each side.
    private const double Width = 1, Span = 3;

    // Against a power of 1 at each cycle's best scale: the cost of moving one scale, and of a cycle at the furthest scale.
    private const double MoveCost = 0.5, StrayCost = 1.5;

    private const int FewestPerCycle = 12, KnotsPerCycle = 4;
    private const double TrimmedCycles = 1, ShortestScale = 2.5;

    private readonly Decimated _signal;
    private readonly float[][] _cosines = new float[Scales][], _sines = new float[Scales][];
    private readonly float[] _scratch;

    private WaveletRidge(Trace trace, double period)
    {
        _signal = new(trace, period, FewestPerCycle);
        for (int scale = 0; scale < Scales; scale++)
        {
            double stretch = Math.Pow(2, (double)(scale - ScalesEachSide) / ScalesPerOctave);
            (_cosines[scale], _sines[scale]) = Morlet(Math.Max(ShortestScale, stretch * _signal.Period));
        }

        _scratch = new float[_cosines[^1].Length];
    }

    /// <param name="trace">The signal.</param>
    /// <param name="period">In samples.</param>
    public static Protophase Angle(Trace trace, double period)
    {
        var wavelet = new WaveletRidge(trace, period);
        var signal = wavelet._signal;
        var protophase = new Protophase(KnotsPerCycle);
        int trim = (int)Math.Ceiling(TrimmedCycles * signal.Period), cycle = (int)Math.Ceiling(signal.Period);
        int stride = Math.Max(1, (int)(signal.Period / (2 * KnotsPerCycle)));
        foreach (var run in Series.Runs(signal.Values))
        {
            if (run.Length <= 2 * trim)
                continue;
            byte[] ridge = wavelet.Ridge(run, cycle);
            protophase.AddRun((run.Length - 2 * trim) / stride, run.Length / signal.Period, point =>
            {
                int offset = trim + point * stride;
                var (real, imaginary) =
                    wavelet.Coefficient(run, run.Start + offset, ridge[Math.Min(offset / cycle, ridge.Length - 1)]);
                return ((double)(run.Start + offset) * signal.Factor, MathF.Atan2(imaginary, real));
            });
        }

        return protophase;
    }

    /// <summary>Kernels with the same gain at every scale, blind to a constant and to a slope.</summary>
    private static (float[] Cosine, float[] Sine) Morlet(double period)
    {
        int reach = (int)Math.Ceiling(Span * Width * period);
        var window = new double[2 * reach + 1];
        double total = 0, offset = 0, inertia = 0, tilt = 0;
        for (int n = -reach; n <= reach; n++)
        {
            double weight = window[reach + n] = Math.Exp(-Math.Pow(n / (Width * period), 2) / 2);
            (total, offset) = (total + weight, offset + weight * Math.Cos(Math.Tau * n / period));
            (inertia, tilt) = (inertia + weight * n * n, tilt + weight * n * Math.Sin(Math.Tau * n / period));
        }

        float[] cosine = new float[window.Length], sine = new float[window.Length];
        for (int n = -reach; n <= reach; n++)
        {
            cosine[reach + n] = (float)(window[reach + n] * (Math.Cos(Math.Tau * n / period) - offset / total) / total);
            sine[reach + n] = (float)(window[reach + n] * (n * tilt / inertia - Math.Sin(Math.Tau * n / period)) / total);
        }

        return (cosine, sine);
    }

    private (float Real, float Imaginary) Coefficient(Stretch run, int centre, int scale)
    {
        var samples = _signal.Around(centre, _cosines[scale].Length / 2, run, _scratch);
        return (TensorPrimitives.Dot(samples, _cosines[scale]), TensorPrimitives.Dot(samples, _sines[scale]));
    }

    /// <summary>The best scale for each cycle of a run, by Viterbi's algorithm with moves of one scale.</summary>
    private byte[] Ridge(Stretch run, int cycle)
    {
        int steps = run.Length / cycle;
        var origins = new byte[steps * Scales];
        double[] scores = new double[Scales], next = new double[Scales], powers = new double[Scales];
        for (int step = 0; step < steps; step++)
        {
            double most = double.Epsilon;
            for (int scale = 0; scale < Scales; scale++)
            {
                var (real, imaginary) = Coefficient(run, run.Start + step * cycle + cycle / 2, scale);
                powers[scale] = (double)real * real + (double)imaginary * imaginary;
                most = Math.Max(most, powers[scale]);
            }

            for (int scale = 0; scale < Scales; scale++)
            {
                int other = scale == 0 || (scale < Scales - 1 && scores[scale + 1] > scores[scale - 1]) ? scale + 1 : scale - 1;
                bool move = scores[other] - MoveCost > scores[scale];
                double stray = (double)(scale - ScalesEachSide) / ScalesEachSide;
                origins[step * Scales + scale] = (byte)(move ? other : scale);
                next[scale] = (move ? scores[other] - MoveCost : scores[scale])
                    + powers[scale] / most - StrayCost * stray * stray;
            }

            (scores, next) = (next, scores);
        }

        var ridge = new byte[steps];
        for (int step = steps - 1, scale = Array.IndexOf(scores, scores.Max()); step >= 0; step--)
            (ridge[step], scale) = ((byte)scale, origins[step * Scales + scale]);
        return ridge;
    }
}
