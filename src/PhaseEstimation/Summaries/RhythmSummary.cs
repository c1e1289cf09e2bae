using System.Numerics;
using PhaseFit.Core.Numerics;

namespace PhaseFit.PhaseEstimation.Summaries;

/// <summary>
/// One channel's rhythm in a few numbers. Its phase counts from the peak of the fundamental, whatever the method.
/// </summary>
internal sealed class RhythmSummary
{
    // Neighbouring cycles' sizes are alike, so a long recording's are averaged in this many groups before a line is fitted.
    private const int MostGroups = 10;

    private readonly double _peak;

    /// <param name="phase">From a waveform.</param>
    public RhythmSummary(Phase phase)
    {
        Phase = phase;
        Period = MeanPeriod.Of([phase]);
        var waveform = phase.Waveform!;
        Complex fundamental = 0;
        for (int i = 0; i < waveform.Count; i++)
            fundamental += Complex.FromPolarCoordinates(waveform.Value[i], waveform.PhaseOf(i));
        _peak = Angle.WrapSigned(fundamental.Phase);
        var (low, high) = VectorScan.Extremes(waveform.Value.AsSpan());
        Amplitude = (high - low) / 2;
        Damping = DampingOf(phase);
        Peaks = [.. phase.Cycles.Select(cycle => cycle.Start + _peak / Math.Tau * cycle.Length)];
    }

    public Phase Phase { get; }

    public Interval Period { get; }

    /// <summary>Half the range of the mean waveform, in the signal's unit.</summary>
    public double Amplitude { get; }

    /// <summary>γ in e^(−γt), in 1/s; negative where the rhythm grows. Null where the cycles' sizes cannot be compared.</summary>
    public Interval? Damping { get; }

    /// <summary>The peak nearest to the start of each valid cycle, in seconds.</summary>
    public double[] Peaks { get; }

    /// <summary>In radians from a peak; NaN outside the valid cycles.</summary>
    public double AngleAt(double time) => Phase.At(time) - _peak;

    private static Interval? DampingOf(Phase phase)
    {
        var points = phase.Cycles.Zip(phase.Amplitudes, (cycle, size) => (Time: cycle.Start, Log: Math.Log(size)))
            .Where(point => double.IsFinite(point.Log)).ToList();
        if (points.Count < 3)
            return null;
        int count = Math.Max(MostGroups, points.Count);
        var groups = points.Index().GroupBy(each => each.Index * MostGroups / count, each => each.Item);
        return LineFit.Slope(
            [.. groups.Select(group => (group.Average(point => point.Time), -group.Average(point => point.Log)))]);
    }
}
