using System.Numerics.Tensors;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Protophases;

/// <summary>The angle of x + iH[x], with the Hilbert transform H as a windowed filter 2/(πn) on odd n.</summary>
internal static class AnalyticSignal
{
    /// <summary>In radians. The kernel's tail beyond half a cycle moves the angle little.</summary>
    public const double Reach = Math.PI;

    // A Blackman window over four cycles to each side keeps the gain within 0.1% of 1 above 0.4 of the frequency.
    private const int KernelCycles = 4, FewestPerCycle = 32, TrimmedCycles = 1;

    /// <param name="trace">The conditioned signal.</param>
    /// <param name="period">In samples.</param>
    /// <param name="mean">The mean of whole cycles.</param>
    public static Protophase Angle(Trace trace, double period, double mean)
    {
        var signal = new Decimated(trace, period, FewestPerCycle);
        int reach = (int)Math.Max(KernelCycles * signal.Period, FewestPerCycle);
        int trim = (int)Math.Ceiling(TrimmedCycles * signal.Period);
        float[] kernel = new float[2 * reach + 1], scratch = new float[2 * reach + 1];
        for (int n = 1; n <= reach; n += 2)
        {
            double angle = Math.PI * n / (reach + 1), window = 0.42 + 0.5 * Math.Cos(angle) + 0.08 * Math.Cos(2 * angle);
            kernel[reach - n] = (float)(2 * window / (Math.PI * n));
            kernel[reach + n] = -kernel[reach - n];
        }

        var protophase = new Protophase(Protophase.KnotsFor(trace.Values.Length, period));
        foreach (var run in Series.Runs(signal.Values))
        {
            protophase.AddRun(run.Length - 2 * trim, run.Length / signal.Period, point =>
            {
                int i = run.Start + trim + point;
                float quadrature = TensorPrimitives.Dot(signal.Around(i, reach, run, scratch), kernel);
                return ((double)i * signal.Factor, MathF.Atan2(quadrature, (float)(signal.Values[i] - mean)));
            });
        }

        return protophase;
    }
}
