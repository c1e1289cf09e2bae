using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Cycles;

/// <summary>
/// Sorts samples into bins of phase. A cycle's samples in one bin enter as one point, so a band rests on independent cycles.
/// </summary>
internal sealed class PhaseBins(int bins)
{
    /// <summary>One cycle's count, offsets and values in each bin. The last is the earlier half of bin 0.</summary>
    private readonly Vector128<float>[] _sums = new Vector128<float>[bins + 1];
    private readonly int[] _filled = new int[bins + 2];

    public BinnedCurve Curve { get; } = new(bins);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCycle(float[] values, CycleSet cycles, int k)
    {
        var knots = cycles.KnotsOf(k);
        var samples = cycles.SamplesOf(k, values.Length);
        double start = cycles.Events[k], length = cycles.Length(k), binsPerPiece = bins / (knots.Length + 1.0);
        var (sums, filled) = (_sums, _filled);
        int count = 0, last = -1, i = samples.Start;
        for (int piece = 0; piece <= knots.Length; piece++)
        {
            double from = piece == 0 ? start : start + length * knots[piece - 1];
            double to = piece == knots.Length ? cycles.Events[k + 1] : start + length * knots[piece];
            double rate = binsPerPiece / (to - from), place = piece * binsPerPiece + (i - from) * rate;
            for (int end = (int)Math.Min(samples.End, Math.Ceiling(to)); i < end; i++, place += rate)
            {
                if (float.IsNaN(values[i]))
                    continue;

                // Whether a sample starts a new bin cannot be predicted, so nothing branches on it.
                int bin = double.ConvertToIntegerNative<int>(place + 0.5);
                sums[bin] += Vector128.Create(1, (float)(place - bin), values[i], 0);
                filled[count] = bin;
                (count, last) = (count + (bin != last ? 1 : 0), bin);
            }
        }

        foreach (int bin in filled.AsSpan(0, count))
        {
            var mean = sums[bin] / sums[bin][0];
            Curve.Add(bin == sums.Length - 1 ? 0 : bin, mean[1], mean[2]);
            sums[bin] = default;
        }
    }
}
