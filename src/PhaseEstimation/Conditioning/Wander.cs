using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Conditioning;

/// <summary>Slow changes of level and size, measured over whole cycles so that the oscillation cannot leak into them.</summary>
internal static class Wander
{
    // Less than this, as an RMS share of the range or of the mean size, moves no event noticeably and is left alone.
    private const double LeastWander = 0.01, LeastFading = 0.1;

    private const double LowestGain = 0.02;

    /// <summary>The baseline about its mean; null where it is steady.</summary>
    public static Polyline? Baseline(float[] values, CycleSet cycles)
    {
        var (centres, means, _, range) = Measure(values, cycles);
        if (SlowCurve.Fit(centres, means) is not { } curve || Statistics.StandardDeviation(curve.Values) < LeastWander * range)
            return null;
        double mean = Statistics.Mean(means);
        return new Polyline(curve.Positions, Array.ConvertAll(curve.Values, level => level - mean))
            .Extended(2 * cycles.Length(cycles.Valid()[0]));
    }

    /// <summary>The amplitude over its mean; 1 throughout where it is steady.</summary>
    public static Polyline Gain(float[] values, CycleSet cycles)
    {
        var (centres, _, sizes, _) = Measure(values, cycles);
        double mean = Statistics.Mean(sizes);
        return SlowCurve.Fit(centres, sizes) is { } curve && Statistics.StandardDeviation(curve.Values) > LeastFading * mean
            ? new(curve.Positions, Array.ConvertAll(curve.Values, size => Math.Max(LowestGain, size / mean)))
            : Polyline.Level(1);
    }

    /// <summary>Each valid cycle's centre, mean and standard deviation, and their median range.</summary>
    private static (double[] Centres, double[] Means, double[] Sizes, double Range) Measure(float[] values, CycleSet cycles)
    {
        var valid = cycles.Valid();
        double[] centres = new double[valid.Count], means = new double[valid.Count], sizes = new double[valid.Count];
        List<double> ranges = [];
        for (int v = 0; v < valid.Count; v++)
        {
            // Sample i stands for the time from i − ½ to i + ½, so the two at the ends count in part.
            double start = cycles.Events[valid[v]], end = cycles.Events[valid[v] + 1], weights = 0, sum = 0, squares = 0;
            int first = Math.Max(0, (int)(start + 0.5)), last = Math.Min(values.Length - 1, (int)(end + 0.5));
            for (int i = first; i <= last; i++)
            {
                double weight = i == first ? i + 0.5 - start : i == last ? end - i + 0.5 : 1, value = values[i];
                if (!double.IsNaN(value))
                    (weights, sum, squares) = (weights + weight, sum + weight * value, squares + weight * value * value);
            }

            (centres[v], means[v]) = ((start + end) / 2, sum / weights);
            sizes[v] = Math.Sqrt(Math.Max(0, squares / weights - means[v] * means[v]));
            if (v % (valid.Count / 100 + 1) == 0 && Series.Extremes(values.AsSpan(first..(last + 1))) is var (low, high))
                ranges.Add(high - low);
        }

        return (centres, means, sizes, Statistics.Median([.. ranges]));
    }
}
