namespace PhaseFit.PhaseEstimation;

/// <summary>A phase that is 0 at each event and grows evenly to the next.</summary>
public sealed record EventPhase
{
    private const int FewestCycles = 4;

    internal string Name { get; } = "events";

    public Phase Estimate(EventTimes events)
    {
        double[] times = events.Times.ToArray();
        if (times.Length <= FewestCycles)
            throw new UnanswerableException(Invariant($"{events.Name} has {Counted(times.Length, "event")}. Record for longer."));
        return new Phase(events.Name, times.Zip(times.Skip(1), (start, end) => new Cycle(start, end)))
        {
            Account = new() { Method = Name, TimeUnit = events.Unit },
        };
    }
}
