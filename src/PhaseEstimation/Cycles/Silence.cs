using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Cycles;

/// <summary>Finds the intervals that a method made out of noise while the oscillation had stopped.</summary>
internal static class Silence
{
    private const int MedianReach = 2;

    // Against the full size, which a tenth of the time reaches: this faint is silent, and so is weak and shapeless together.
    private const double Faint = 0.02, Weak = 0.3, Shapeless = 0.65;

    // Enough samples of a cycle to measure its size and shape.
    private const int MostSamples = 1024;

    public static void Mark(float[] values, CycleSet cycles)
    {
        MarkIdleEnds(values, cycles);
        double noise = cycles.MeanLength() >= Series.FewestForNoise ? Series.Noise(values) : 0;
        if (IsStrongThroughout(values, cycles, noise))
            return;
        var waveform = MeanWaveform.Sketch(values, cycles);
        double[] sizes = new double[cycles.Count], likenesses = new double[cycles.Count];
        Parallelism.ForEach(cycles.Count, cycles.PerPiece(), k => (sizes[k], likenesses[k]) = cycles.Faults[k] is null
            ? Compare(values, cycles, k, waveform, noise)
            : (double.NaN, double.NaN));

        double[] nearSizes = Series.RunningMedian(sizes, MedianReach);
        double[] nearLikenesses = Series.RunningMedian(likenesses, MedianReach);
        double fullSize = Full(nearSizes), fullLikeness = Full(nearLikenesses);
        for (int k = 0; k < cycles.Count; k++)
        {
            bool onlyNoise = nearSizes[k] < Weak * fullSize && nearLikenesses[k] < Shapeless * fullLikeness;
            if (cycles.Faults[k] is null && (onlyNoise || nearSizes[k] < Faint * fullSize))
                cycles.Faults[k] = InvalidReason.Pause;
        }
    }

    /// <summary>
    /// The samples between a first and a last stretch of one value, as a logger gives before and after it is worn.
    /// </summary>
    public static Stretch Active(ReadOnlySpan<float> values)
    {
        int start = Math.Max(0, values.IndexOfAnyExcept(values[0]));
        return new(start, Math.Max(start, values.LastIndexOfAnyExcept(values[^1]) + 1));
    }

    // Taking out the baseline leaves a swing beyond the last activity, which a trigger can fire on.
    private static void MarkIdleEnds(float[] values, CycleSet cycles)
    {
        var active = Active(values);
        for (int k = 0; k < cycles.Count; k++)
        {
            double slack = Math.Min(cycles.Length(k), active.Length) / 8 + 1;
            if (cycles.Events[k] < active.Start - slack || cycles.Events[k + 1] > active.End + slack)
                cycles.Faults[k] ??= InvalidReason.Pause;
        }
    }

    private static double Full(double[] each) => Statistics.Quantile(Series.Probes(each), 0.9);

    /// <summary>
    /// A cycle's size lies between its deviation less the noise and its whole deviation. These are quick to find, and they mostly
    /// show that no cycle is weak.
    /// </summary>
    private static bool IsStrongThroughout(float[] values, CycleSet cycles, double noise)
    {
        var variances = new double[cycles.Count];
        Parallelism.ForEach(cycles.Count, cycles.PerPiece(), k =>
        {
            var samples = cycles.SamplesOf(k, values.Length);
            var sums = Sums.Of(values.AsSpan(samples.Start, cycles.Faults[k] is null ? samples.Length : 0));
            variances[k] = sums.Scatter / sums.Count;
        });
        double[] near = Series.RunningMedian(variances, MedianReach);
        return VectorScan.Extremes<double>(near).Low - noise * noise >= Weak * Weak * Full(near);
    }

    /// <summary>A cycle's standard deviation beyond the noise, and its correlation with the mean waveform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Size, double Likeness) Compare(
        float[] values, CycleSet cycles, int k, MeanWaveform waveform, double noise)
    {
        var samples = cycles.SamplesOf(k, values.Length);
        double count = 0, x = 0, w = 0, xx = 0, ww = 0, xw = 0, start = cycles.Events[k], rate = 1 / cycles.Length(k);
        for (int i = samples.Start, stride = samples.Length / MostSamples + 1; i < samples.End; i += stride)
        {
            double value = values[i] - values[samples.Start], mean = waveform.At((i - start) * rate);
            (count, x, w) = (count + 1, x + value, w + mean);
            (xx, ww, xw) = (xx + value * value, ww + mean * mean, xw + value * mean);
        }

        (xx, ww, xw) = (xx - x * x / count, ww - w * w / count, xw - x * w / count);
        return xx > 0 && ww > 0
            ? (Math.Sqrt(Math.Max(xw * xw / ww, xx - count * noise * noise) / count), xw / Math.Sqrt(xx * ww))
            : (0, 0);
    }
}
