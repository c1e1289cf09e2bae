using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Cycles;

namespace PhaseFit.PhaseEstimation.Sweeps;

/// <summary>One phase for many sweeps of a few cycles each, on their common clock.</summary>
internal static class SweepPhase
{
    // With more odd intervals, the sweeps share no one rhythm.
    private const double MostOdd = 0.2;

    // Smooth noise also passes a level, but at intervals that spread by over a third. Spikes may be that irregular.
    private const double WidestSpread = 0.25;

    // A sweep shows only the intervals that fit into it, so those of slow noise spread little, but foretell too many events.
    private const double LeastCoverage = 0.85;

    // So many intervals tell those two apart.
    private const int FewestIntervals = 20;

    private const string Together =
        "The sweeps were judged together. A cycle counts only if it starts early enough for a long one to end.";

    /// <exception cref="UnanswerableException">The sweeps share no rhythm.</exception>
    public static Phase OfEvents(string name, SweepClock clock, IReadOnlyList<EventTimes> sweeps)
    {
        double[] times = [.. sweeps.SelectMany((events, i) => events.Times.ToArray().Select(time => time + clock.OffsetOf(i)))];
        var cycles = new SweepCycles(clock, times, unseen: 0);
        RequireRhythm(name, cycles, mustBeSteady: false);
        return new(name, cycles.Valid(name))
        {
            Warnings = [.. sweeps.SelectMany(events => events.Warnings).DistinctBy(each => each.Code), .. cycles.Warnings(name)],
            Account = new() { TimeUnit = sweeps[0].Unit, Conditioning = [Together] },
        };
    }

    /// <param name="clock">The sweeps.</param>
    /// <param name="joined">Their samples on its clock.</param>
    /// <param name="method">Its level, origin and hint at the period count.</param>
    /// <param name="doneBefore">What was done to the samples, a sentence for each step.</param>
    /// <exception cref="UnanswerableException">The sweeps share no rhythm.</exception>
    public static Phase OfWaveform(SweepClock clock, Signal joined, PhaseEstimator method, string[] doneBefore)
    {
        var trace = new SweepTrace(clock, joined);
        var trigger = SweepTrigger.Best(clock, trace, method);
        var (positions, cycles) = (trigger.Positions, trigger.Cycles);
        RequireRhythm(joined.Name, cycles, mustBeSteady: !trigger.IsAllOrNone);
        _ = cycles.Valid(joined.Name);
        string level = $"{Number(trigger.Level, 4)} {joined.Unit}".TrimEnd();
        string origin = $"the {(trigger.Rises ? "rising" : "falling")} edge through {level}";
        double delay = 0;
        if (method.Origin is Landmark.Maximum or Landmark.Minimum)
        {
            // A peak is timed by its edge and a fixed delay, within the same sweep.
            var byEdge = cycles.Judged.MovedTo(positions);
            delay = Angle.WrapSigned(MeanWaveform.Sketch(trace.Values, byEdge).PhaseOf(method.Origin.Value)) / Math.Tau;
            delay *= byEdge.MeanLength();
            positions = [.. positions.Where(at => trace.AreInOneSweep(at, at + delay)).Select(at => at + delay)];
            cycles = trigger.CyclesAt(positions, delay);
            origin = $"the {(method.Origin == Landmark.Maximum ? "maximum" : "minimum")} of the mean waveform";
        }

        var inSamples = cycles.Judged.MovedTo(positions);
        return new(joined.Name, cycles.Valid(joined.Name))
        {
            Waveform = new(Array.ConvertAll(MeanWaveform.Of(trace.Values, inSamples).Levels, trace.ToSignalUnit)),
            Amplitudes = CycleAmplitudes.Of(trace.Values, inSamples),
            Warnings = [.. cycles.Warnings(joined.Name)],
            Account = new()
            {
                Method = new ThresholdPhase().Name,
                Reason = "The sweeps are too short to show a rhythm each, so one trigger was chosen for all.",
                Origin = origin,
                Conditioning = [.. doneBefore, Together],
                SignalUnit = joined.Unit,
                TimeUnit = joined.Time.Unit,
                EventReach = Math.Tau * Math.Max(0, trigger.Reach - delay * trace.Step) / cycles.TypicalLength,
            },
        };
    }

    /// <summary>Each sweep's own cycles on its own clock, by the sweep's index. A sweep without any is left out.</summary>
    public static IEnumerable<(int Sweep, Phase Phase)> Split(Phase joined, SweepClock clock) =>
        from cycle in joined.Cycles
        group cycle by clock.SweepAt(cycle.Start) into sweep
        let offset = clock.OffsetOf(sweep.Key)
        select (sweep.Key, new Phase(joined.Name, sweep.Select(cycle => new Cycle(cycle.Start - offset, cycle.End - offset)))
        {
            Waveform = joined.Waveform,
            Account = joined.Account,
        });

    private static void RequireRhythm(string name, SweepCycles cycles, bool mustBeSteady)
    {
        string? fault = cycles switch
        {
            { Intervals: < FewestIntervals } => $"they hold only {Counted(cycles.Intervals, "whole cycle")}",
            { OddShare: > MostOdd } => $"{Percent(cycles.OddShare)} of their intervals are far too long or too short",
            { Spread: > WidestSpread } when mustBeSteady => $"their intervals vary by {Percent(cycles.Spread)}, as noise's do",
            { Coverage: < LeastCoverage } when mustBeSteady => $"their cycles fill only {Percent(cycles.Coverage)} of the time",
            _ => null,
        };
        if (fault is not null)
            throw new UnanswerableException($"Taken together, the sweeps of {name} show no rhythm: {fault}.");
    }
}
