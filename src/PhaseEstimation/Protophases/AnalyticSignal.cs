using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Protophases;

/// <summary>The angle of x + iH[x], with the Hilbert transform H as a windowed filter 2/(πn) on odd n.</summary>
internal static class AnalyticSignal
{
    /// <summary>In radians. The kernel's tail beyond half a cycle moves the angle little.</summary>
    public const double Reach = Math.PI;

    // A Blackman window over four cycles to each side keeps the gain within 0.1% of 1 above 0.4 of the frequency.
    private const int KernelCycles = 4, FewestPerCycle = 32, TrimmedCycles = 1;

    // The angles are found a block ahead of their use, and a piece of it on each thread.
    private const int PieceSamples = 1 << 15, BlockSamples = 16 * PieceSamples;

    /// <summary>The samples that are filtered at once: four vectors, whose sums do not wait for one another.</summary>
    private static int Batch => 4 * Vector<float>.Count;

    /// <param name="trace">The conditioned signal.</param>
    /// <param name="period">In samples.</param>
    /// <param name="mean">The mean of whole cycles.</param>
    public static Protophase Angle(Trace trace, double period, double mean)
    {
        var signal = new Decimated(trace, period, FewestPerCycle);
        int reach = (int)Math.Max(KernelCycles * signal.Period, FewestPerCycle);
        int trim = (int)Math.Ceiling(TrimmedCycles * signal.Period);
        var taps = new float[(reach + 1) / 2];
        for (int n = 1; n <= reach; n += 2)
        {
            double angle = Math.PI * n / (reach + 1), window = 0.42 + 0.5 * Math.Cos(angle) + 0.08 * Math.Cos(2 * angle);
            taps[n / 2] = (float)(2 * window / (Math.PI * n));
        }

        var protophase = new Protophase(Protophase.KnotsFor(trace.Values.Length, period));
        var angles = new float[Math.Min(BlockSamples, signal.Values.Length)];
        foreach (var run in Series.Runs(signal.Values))
        {
            int first = run.Start + trim, count = run.Length - 2 * trim;
            protophase.AddRun(count, run.Length / signal.Period, i =>
            {
                if (i % BlockSamples == 0)
                    FindAngles(run, first + i, Math.Min(BlockSamples, count - i));
                return ((double)(first + i) * signal.Factor, angles[i % BlockSamples]);
            });
        }

        return protophase;

        void FindAngles(Stretch run, int start, int count) => Parallelism.InPieces(count, PieceSamples, (from, to) =>
        {
            float[] padded = ArrayPool<float>.Shared.Rent(to - from + 2 * reach + Batch);
            signal.CopyExtended(start + from - reach, run, padded.AsSpan(0, to - from + 2 * reach));
            Filter(padded, reach, taps, (float)mean, angles.AsSpan(from..to));
            ArrayPool<float>.Shared.Return(padded);
        });
    }

    /// <summary>The angles of the samples from the reach on. It reads up to a batch beyond those that they need.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Filter(ReadOnlySpan<float> samples, int reach, ReadOnlySpan<float> taps, float mean, Span<float> angles)
    {
        Span<Vector<float>> results = stackalloc Vector<float>[4];
        for (int i = 0; i < angles.Length; i += Batch)
        {
            Vector<float> a = default, b = default, c = default, d = default;
            for (int t = 0, before = i + reach - 1, after = i + reach + 1; t < taps.Length; t++, before -= 2, after += 2)
            {
                ReadOnlySpan<Vector<float>> early = BatchAt(samples, before), late = BatchAt(samples, after);
                var tap = new Vector<float>(taps[t]);
                (a, b) = (a + tap * (early[0] - late[0]), b + tap * (early[1] - late[1]));
                (c, d) = (c + tap * (early[2] - late[2]), d + tap * (early[3] - late[3]));
            }

            (results[0], results[1], results[2], results[3]) = (a, b, c, d);
            for (int v = 0; v < results.Length; v++)
                results[v] = Arctangent.Of(results[v], BatchAt(samples, i + reach)[v] - new Vector<float>(mean));
            MemoryMarshal.Cast<Vector<float>, float>(results)[..Math.Min(Batch, angles.Length - i)].CopyTo(angles[i..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector<float>> BatchAt(ReadOnlySpan<float> samples, int start) =>
        MemoryMarshal.Cast<float, Vector<float>>(samples.Slice(start, Batch));
}
