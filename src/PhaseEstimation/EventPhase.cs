using PhaseFit.PhaseEstimation.Cycles;

namespace PhaseFit.PhaseEstimation;

/// <summary>A phase that is 0 at each event and grows evenly to the next. Skipped and extra events are left out.</summary>
public sealed record EventPhase
{
    /// <summary>The method's name as the command line spells it.</summary>
    internal string Name { get; } = "events";

    /// <summary>
    /// Whether the events are one sweep among others. Then a single cycle counts: to drop the sweeps that hold few would keep
    /// only the fast ones.
    /// </summary>
    internal bool IsPooled { get; init; }

    /// <exception cref="UnanswerableException">There are too few cycles.</exception>
    public Phase Estimate(EventTimes events)
    {
        ArgumentNullException.ThrowIfNull(events);
        var cycles = new CycleSet(events.Times.ToArray(), period: null, gaps: []);
        var timeline = new Timeline(events.Name, events.Unit, cycles, time => time, IsPooled ? 1 : Timeline.FewestCycles);
        return new(events.Name, timeline.Cycles)
        {
            Invalid = timeline.Invalid,
            Warnings = [.. events.Warnings, .. timeline.Warnings()],
            Account = new() { Method = Name, TimeUnit = events.Unit },
        };
    }
}
