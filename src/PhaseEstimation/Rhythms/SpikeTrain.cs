using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;
using PhaseFit.PhaseEstimation.Triggering;

namespace PhaseFit.PhaseEstimation.Rhythms;

/// <summary>
/// Brief all-or-none events that stand clear of everything else in a trace. They show their rhythm by their intervals, even where
/// they come in bouts or fill only a current step, and no correlation has a peak.
/// </summary>
/// <param name="Interval">The median, in samples.</param>
/// <param name="Width">The mean time beyond the lower level, in samples.</param>
/// <param name="Height">From the median to the furthest spike, in the trace's unit and with its sign.</param>
/// <param name="Evidence">That the intervals are not random, on the scale of <see cref="Rhythms.Evidence"/>.</param>
internal sealed record SpikeTrain(double Interval, double Width, double Height, double Evidence)
{
    // Shares of the height. The lower level lies above the plateau of a current step.
    private const double LowerLevel = 0.55, UpperLevel = 0.75, Hysteresis = 0.1;

    // Nearly all spikes that pass the lower level pass the upper one too, and they take up little of an interval.
    private const double AllOrNone = 0.9, WidestSpike = 0.25;

    private const int FewestSpikes = 6;

    /// <summary>Null where the trace has no such events.</summary>
    public static SpikeTrain? In(Trace trace)
    {
        var (low, high) = VectorScan.Extremes<float>(trace.Values);
        double height = high >= -low ? high : low, beyond = 0;
        List<int> onsets = [];
        int full = 0;
        for (int i = 0; i < trace.Values.Length; i++)
        {
            if (!(trace.Values[i] / height > LowerLevel))
                continue;
            onsets.Add(i);
            double peak = 0;
            for (; i < trace.Values.Length && trace.Values[i] / height > LowerLevel - Hysteresis; i++, beyond++)
                peak = Math.Max(peak, trace.Values[i] / height);
            full += peak > UpperLevel ? 1 : 0;
        }

        if (onsets.Count < FewestSpikes || full < AllOrNone * onsets.Count)
            return null;
        double[] intervals = [.. onsets.Zip(onsets.Skip(1), (one, next) => (double)next - one)];
        List<double> changes = [.. intervals.Zip(intervals.Skip(1), (one, next) => Math.Abs(Math.Log(next / one)))];
        double median = Statistics.Median(intervals), width = beyond / onsets.Count;
        return width <= WidestSpike * median
            ? new(median, width, height, Rhythms.Evidence.OfAgreement(changes, Rhythms.Evidence.RandomSpikes))
            : null;
    }

    /// <summary>A trigger at one fixed level, which holds however few of the periods have a spike.</summary>
    /// <param name="values">The trace's samples.</param>
    /// <param name="rising">The edge; null takes the spike's onset.</param>
    /// <param name="level">As a share of the range from trough to peak; null takes the usual one.</param>
    public TriggerTrial Trial(float[] values, bool? rising, double? level)
    {
        var envelope = Envelope.Fixed(Interval, Math.Min(0, Height), Math.Abs(Height));
        double usual = Height > 0 ? LowerLevel : 1 - LowerLevel;
        var normalised = new float[values.Length];
        envelope.Normalise(values, normalised);
        return new(new(envelope, rising ?? Height > 0, level ?? usual, Hysteresis / 2, Rest: 0), normalised, Series.Runs(values));
    }
}
