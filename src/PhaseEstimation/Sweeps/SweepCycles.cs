using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Sweeps;

/// <summary>
/// The cycles of many short sweeps, judged together. Near a sweep's end only a short cycle is seen whole. So a cycle counts only
/// if it starts early enough for a long one to end, which by Wald's identity leaves the mean length unbiased.
/// </summary>
internal sealed class SweepCycles
{
    // A cycle is long at this quantile of the lengths.
    private const double Long = 0.99;

    // The steps of a typical interval, on the clock on which they are judged.
    private const int Steps = 100;

    private readonly double[] _times;
    private readonly SweepClock _clock;

    /// <param name="clock">The sweeps.</param>
    /// <param name="times">The events of all, on the common clock.</param>
    /// <param name="unseen">An event so many seconds before a sweep's end may have been missed.</param>
    public SweepCycles(SweepClock clock, double[] times, double unseen)
    {
        (_clock, _times) = (clock, times);
        bool[] isWithin = [.. times.Skip(1).Select((time, k) => clock.SweepAt(time) == clock.SweepAt(times[k]))];
        double[] lengths = [.. Enumerable.Range(0, isWithin.Length).Where(k => isWithin[k]).Select(Length)];
        Intervals = lengths.Length;
        TypicalLength = lengths.Length > 0 ? Statistics.Median(lengths) : double.NaN;
        var positions = new double[times.Length];
        List<Stretch> gaps = [];
        for (int k = 0; k < isWithin.Length; k++)
        {
            positions[k + 1] = positions[k] + Steps * (isWithin[k] ? Math.Min(Length(k) / TypicalLength, Steps) : 1);
            if (!isWithin[k])
                gaps.Add(new((int)positions[k] + Steps / 4, (int)positions[k] + Steps / 2));
        }

        Judged = new(positions, Steps, gaps);
        double[] valid = Array.ConvertAll(Judged.Valid(), Length);
        OddShare = 1 - (double)valid.Length / Math.Max(1, Intervals);
        Spread = valid.Length > 1 ? Statistics.StandardDeviation(valid) / Statistics.Mean(valid) : double.PositiveInfinity;
        Coverage = Math.Min(1, times.Length * valid.DefaultIfEmpty().Average() / clock.Sweeps.Sum(each => each.End - each.Start));
        double room = valid.Length > 0 ? Statistics.Quantile(valid, Long) + unseen : 0;
        foreach (int k in Judged.Valid().Where(k => times[k] + room > clock.EndAt(times[k])))
            Judged.Faults[k] = InvalidReason.Edge;
    }

    /// <summary>Its events have no unit: move it to the samples for their sake.</summary>
    public CycleSet Judged { get; }

    /// <summary>Between two events of one sweep.</summary>
    public int Intervals { get; }

    /// <summary>Their median, in seconds.</summary>
    public double TypicalLength { get; }

    /// <summary>The share of them that are too long or too short to be cycles.</summary>
    public double OddShare { get; }

    /// <summary>The standard deviation of the others over their mean.</summary>
    public double Spread { get; }

    /// <summary>The events over as many as their mean interval foretells for the sweeps' whole time, and at most 1.</summary>
    public double Coverage { get; }

    /// <summary>On the common clock.</summary>
    /// <exception cref="UnanswerableException">They are too few.</exception>
    public Cycle[] Valid(string name) => Judged.CountValid() >= Timeline.FewestCycles
        ? Array.ConvertAll(Judged.Valid(), k => new Cycle(_times[k], _times[k + 1]))
        : throw new UnanswerableException($"The sweeps of {name} hold too few whole cycles. Record two periods or more.");

    public IEnumerable<Warning> Warnings(string name)
    {
        int missed = Judged.Faults.Count(fault => fault is InvalidReason.MissedEvent or InvalidReason.Pause);
        int extra = Judged.Faults.Count(fault => fault == InvalidReason.ExtraEvent);
        if (missed > 0)
            yield return WarningKind.MissedEvents.Raise($"Too long for a cycle of {name}: {Counted(missed, "interval")}.");
        if (extra > 0)
            yield return WarningKind.ExtraEvents.Raise($"Too short for a cycle of {name}: {Counted(extra, "interval")}.");
        int empty = _clock.Sweeps.Count - Judged.Valid().DistinctBy(k => _clock.SweepAt(_times[k])).Count();
        if (empty > _clock.Sweeps.Count / 10)
        {
            yield return WarningKind.TrialLeftOut.Raise(
                Invariant($"{empty:N0} of the {_clock.Sweeps.Count:N0} sweeps give no cycle of {name}: they are silent, or end ")
                + "too soon after their first event.");
        }
    }

    private double Length(int interval) => _times[interval + 1] - _times[interval];
}
