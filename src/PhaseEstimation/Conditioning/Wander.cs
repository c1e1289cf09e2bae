using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Conditioning;

/// <summary>Slow changes of level and size, measured over whole cycles so that the oscillation cannot leak into them.</summary>
internal sealed class Wander
{
    // Less than this, as an RMS share of the range or of the mean size, moves no event noticeably and is left alone.
    private const double LeastWander = 0.01, LeastFading = 0.1;

    public const double LowestGain = 0.02;

    // Each valid cycle's centre, mean and standard deviation.
    private readonly double[] _centres, _means, _sizes;
    private readonly double _period;

    public Wander(float[] values, CycleSet cycles)
    {
        int[] valid = cycles.Valid();
        (_centres, _means, _sizes) = (new double[valid.Length], new double[valid.Length], new double[valid.Length]);
        (_period, Waveform) = (cycles.MeanLength(), MeanWaveform.Sketch(values, cycles));
        Parallelism.ForEach(valid.Length, cycles.PerPiece(), i =>
        {
            double start = cycles.Events[valid[i]], end = cycles.Events[valid[i] + 1];
            _centres[i] = (start + end) / 2;
            (_means[i], _sizes[i]) = Moments(values, start, end);
        });
    }

    /// <summary>The oscillation's peak-to-peak range.</summary>
    public double Range => Waveform.Range;

    public MeanWaveform Waveform { get; }

    /// <summary>The baseline about its mean; null where it is steady.</summary>
    public Polyline? Baseline()
    {
        if (Statistics.StandardDeviation(_means) < LeastWander * Range || SlowCurve.Fit(_centres, _means) is not { } curve
            || Statistics.StandardDeviation(curve.Values) < LeastWander * Range)
        {
            return null;
        }

        double mean = Statistics.Mean(_means);
        return new Polyline(curve.Positions, Array.ConvertAll(curve.Values, level => level - mean)).Extended(2 * _period);
    }

    /// <summary>The amplitude over its mean; 1 throughout where it is steady.</summary>
    public Polyline Gain()
    {
        double mean = Statistics.Mean(_sizes);
        return Statistics.StandardDeviation(_sizes) > LeastFading * mean && SlowCurve.Fit(_centres, _sizes) is { } curve
            && Statistics.StandardDeviation(curve.Values) > LeastFading * mean
            ? new(curve.Positions, Array.ConvertAll(curve.Values, size => Math.Max(LowestGain, size / mean)))
            : Polyline.Level(1);
    }

    /// <summary>Sample i stands for the time from i − ½ to i + ½, so the two at the ends count in part.</summary>
    private static (double Mean, double Deviation) Moments(float[] values, double start, double end)
    {
        int first = Math.Max(0, (int)(start + 0.5)), last = Math.Min(values.Length - 1, (int)(end + 0.5));
        var inner = Sums.Of(first + 1 < last ? values.AsSpan((first + 1)..last) : []);
        var (weights, sum, squares) = (inner.Count, inner.Total, inner.Squares);
        for (int i = first; i <= last; i += Math.Max(1, last - first))
        {
            double weight = i == first ? i + 0.5 - start : end - i + 0.5, value = values[i];
            if (!double.IsNaN(value))
                (weights, sum, squares) = (weights + weight, sum + weight * value, squares + weight * value * value);
        }

        return (sum / weights, Math.Sqrt(Math.Max(0, squares / weights - Math.Pow(sum / weights, 2))));
    }
}
