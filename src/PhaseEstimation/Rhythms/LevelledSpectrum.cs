using System.Numerics;
using System.Runtime.CompilerServices;
using FftFlat;
using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Rhythms;

/// <summary>
/// The spectrum near one period, after the trend is taken out and the rest divided by its envelope. Frequencies are counted in
/// steps of 1/<see cref="StepsPerCycle"/> cycle a segment.
/// </summary>
internal sealed class LevelledSpectrum
{
    public const int StepsPerCycle = 8;

    private const int LongestSegment = 256, Padding = 4;

    // In periods. The trend takes 1% of the rhythm itself, and half of what is this much slower.
    private const double TrendCutOff = 2.2;

    // The envelope is a root mean square under a triangle, of this many periods to each side. Dividing again evens out what it
    // missed at the ends.
    private const double EnvelopeReach = 1.5;
    private const int EnvelopeRounds = 3;

    // A stretch below this share of the full size is idle, and is not magnified further.
    private const double FaintestEnvelope = 0.02;

    private readonly List<Complex[]> _segments = [];

    /// <param name="values">Evenly spaced; NaN where missing.</param>
    /// <param name="period">In samples.</param>
    public LevelledSpectrum(float[] values, double period)
    {
        int segments = (values.Length - 1) / LongestSegment + 1;
        Length = values.Length / segments;
        double[] trend = SmoothRegression.Fit(values, SmoothRegression.Term.Trend(TrendCutOff * period))[0];
        float[] rest = [.. values.Select((value, i) => (float)(value - trend[i]))];
        TrendRatio = Math.Pow(Statistics.StandardDeviation(trend), 2) / rest.Sum(each => float.IsNaN(each) ? 0 : each * each)
            * Series.CountPresent(rest);
        float[] levelled = OverEnvelope(rest, period);
        var transform = new FastFourierTransform((int)BitOperations.RoundUpToPowerOf2((uint)(Padding * Length)));
        var buffer = new Complex[transform.Length];
        for (int segment = 0; segment < segments; segment++)
        {
            Array.Clear(buffer);
            for (int i = 0; i < Length; i++)
            {
                float value = float.IsNaN(levelled[segment * Length + i]) ? 0 : levelled[segment * Length + i];
                buffer[(i - Length / 2) & (buffer.Length - 1)] = value;
                Segments += value * value / Length;
            }

            transform.Forward(buffer);
            _segments.Add(OnSteps(buffer, Math.Min(Length, 3 * Length / period)));
        }

        Segments = Math.Min(Segments, segments);
    }

    /// <summary>The trend's variance over that of the rest.</summary>
    public double TrendRatio { get; }

    /// <summary>The samples in a segment.</summary>
    public int Length { get; }

    /// <summary>How many whole segments the samples that are neither missing nor idle would fill.</summary>
    public double Segments { get; }

    /// <summary>
    /// Shifts a frequency to zero and takes the cosine transform. Coefficient k then holds the power k/2 cycles to both sides,
    /// and a steady sinusoid lies wholly in the first, however few its cycles.
    /// </summary>
    /// <param name="centre">The frequency, in steps.</param>
    /// <param name="cumulative">Gets the power of the first k coefficients, summed over the segments.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PowerAround(int centre, Span<double> cumulative)
    {
        cumulative[0] = 0;
        for (int k = 0; k + 1 < cumulative.Length; k++)
        {
            double power = 0;
            foreach (var spectrum in _segments)
            {
                Complex above = spectrum[centre + k * StepsPerCycle / 2], below = spectrum[centre - k * StepsPerCycle / 2];
                var coefficient = k % 2 == 0 ? above + below : above - below;
                power += coefficient.Real * coefficient.Real + coefficient.Imaginary * coefficient.Imaginary;
            }

            cumulative[k + 1] = cumulative[k] + (k == 0 ? power / 2 : power);
        }
    }

    private static float[] OverEnvelope(float[] rest, double period)
    {
        float[] power = new float[rest.Length], once = new float[rest.Length], envelope = new float[rest.Length];
        Array.Fill(envelope, 1);
        int reach = (int)Math.Round(EnvelopeReach * period / 2);
        var levelled = (float[])rest.Clone();
        for (int round = 0; round < EnvelopeRounds; round++)
        {
            for (int i = 0; i < rest.Length; i++)
                power[i] = levelled[i] * levelled[i];
            Series.Smooth(power, reach, once);
            Series.Smooth(once, reach, power);
            for (int i = 0; i < rest.Length; i++)
                envelope[i] *= MathF.Sqrt(Math.Max(0, power[i]));
            double full = Statistics.Quantile(
                [.. envelope.Where((size, i) => i % reach == 0 && size >= 0).Select(size => (double)size)], 0.9);
            for (int i = 0; i < rest.Length; i++)
            {
                envelope[i] = (float)Math.Max(envelope[i], FaintestEnvelope * full);
                levelled[i] = envelope[i] > 0 ? rest[i] / envelope[i] : 0;
            }
        }

        return levelled;
    }

    // With time counted from the segment's middle the spectrum is smooth, so a parabola interpolates it.
    private Complex[] OnSteps(Complex[] padded, double mostCycles)
    {
        var spectrum = new Complex[(int)(mostCycles * StepsPerCycle) + StepsPerCycle];
        int mask = padded.Length - 1;
        Complex turn = 1, perStep = Complex.FromPolarCoordinates(1, Length % 2 == 0 ? -Math.PI / StepsPerCycle / Length : 0);
        for (int step = 0; step < spectrum.Length; step++, turn *= perStep)
        {
            double place = (double)step * padded.Length / (StepsPerCycle * Length);
            int nearest = (int)(place + 0.5);
            double offset = place - nearest;
            Complex before = padded[(nearest - 1) & mask], here = padded[nearest & mask], after = padded[(nearest + 1) & mask];
            spectrum[step] = turn * (here + offset / 2 * (after - before + offset * (after - 2 * here + before)));
        }

        return spectrum;
    }
}
