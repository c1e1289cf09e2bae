using PhaseFit.Core.Numerics;

namespace PhaseFit.Ingest.Sources;

/// <summary>Cuts what was read down to <see cref="ReadOptions.From"/> and <see cref="ReadOptions.To"/>.</summary>
internal static class TimeWindow
{
    /// <summary>A segment in which a channel keeps fewer than two samples is left out.</summary>
    public static List<Signal[]> Cut(List<Signal[]> segments, ReadOptions? options, ReadLog log)
    {
        if (options is null or { From: null, To: null })
            return segments;
        var (from, to) = Bounds(options, log);
        List<Signal[]> kept =
        [
            .. segments.Select(signals => Array.ConvertAll(signals, signal => signal.Within(from, to)))
                .Where(signals => signals.All(signal => signal is not null))
                .Select(signals => signals.OfType<Signal>().ToArray()),
        ];
        TimeBase[] clocks = [.. segments.SelectMany(signals => signals).Select(signal => signal.Time)];
        return kept.Count > 0
            ? kept
            : throw Outside(options, clocks.Min(clock => clock.Start), clocks.Max(clock => clock.End), clocks[0].Unit, log);
    }

    /// <summary>A window within a silence holds no events, and is no mistake.</summary>
    public static EventTimes Cut(EventTimes events, ReadOptions options, bool mustOverlap, ReadLog log)
    {
        if (options is { From: null, To: null } || events.Times.IsEmpty)
            return events;
        var (from, to) = Bounds(options, log);
        int first = Sorted.LastAtOrBelow(events.Times, Math.BitDecrement(from)) + 1;
        var kept = events.Times[first..(Sorted.LastAtOrBelow(events.Times, to) + 1)];
        return mustOverlap && (from > events.Times[^1] || to < events.Times[0])
            ? throw Outside(options, events.Times[0], events.Times[^1], events.Unit, log)
            : new(events.Name, kept, events.Unit) { Warnings = events.Warnings };
    }

    private static (double From, double To) Bounds(ReadOptions options, ReadLog log)
    {
        double from = options.From ?? double.NegativeInfinity, to = options.To ?? double.PositiveInfinity;
        return from < to
            ? (from, to)
            : throw log.Error(Invariant($"The window from {from} s to {to} s is empty. Give --from a time before that of --to."));
    }

    private static InputException Outside(ReadOptions options, double start, double end, TimeUnit unit, ReadLog log)
    {
        string from = options.From is { } first ? $" from {unit.Format(first, 10)}" : "";
        string to = options.To is { } last ? $" up to {unit.Format(last, 10)}" : "";
        return log.Error($"The window{from}{to} holds nothing of it: it runs from {unit.Format(start, 10)} to "
            + $"{unit.Format(end, 10)}. Give the window on that clock, in seconds or with a unit such as 10d.");
    }
}
