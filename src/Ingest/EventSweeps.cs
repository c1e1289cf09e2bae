using PhaseFit.Ingest.EventLists;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest;

/// <summary>The events of one sweep, and the index of its recording's segment.</summary>
internal sealed record EventSweep(string Name, int Segment, EventTimes Events);

/// <summary>Reads a table of sweep and time, in which each sweep has a clock of its own.</summary>
internal static class EventSweeps
{
    /// <summary>Null for any other file of events.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">As for <see cref="EventFile"/>. The segment picks one sweep.</param>
    /// <param name="segments">The recording's: one for each sweep, one that all share, or none.</param>
    public static IReadOnlyList<EventSweep>? Read(string path, ReadOptions options, IReadOnlyList<TimeBase> segments)
    {
        options = segments.Count == 0 ? options : options with { TimeUnit = null, Sheet = null };
        var log = new ReadLog(path);
        if (EventFile.WithTable(path, options, log, table => table.ReadSweeps(options.EventName)) is not { } lists)
            return null;
        EventFile.RefuseDoubts(log);
        string[] names = [.. lists.Keys];
        int[] places = SweepNames.Among(names, segments.Count > 1 ? segments.Count : names.Length, path);
        var order = Enumerable.Range(0, names.Length).OrderBy(i => places[i]).ToList();
        if (options.Segment is { } wanted)
        {
            order = wanted >= 1 && wanted <= order.Count
                ? [order[wanted - 1]]
                : throw log.Error(Invariant($"There is no sweep {wanted}. Give --segment a number from 1 to {order.Count}."));
        }

        var sweeps = order.ConvertAll(i => Place(names[i], lists[names[i]], segments.Count > 1 ? places[i] : 0));
        if (segments.Count == 0)
        {
            double[] all = EventKinds.Merge(sweeps.Select(sweep => sweep.Events.Times.ToArray()));
            _ = TimeWindow.Cut(new EventTimes(names[0], all, sweeps[0].Events.Unit), options, mustOverlap: true, log);
        }

        return sweeps.ConvertAll(sweep => sweep with { Events = TimeWindow.Cut(sweep.Events, options, mustOverlap: false, log) });

        // Where the segments share one clock, a sweep's times count as they would in the first.
        EventSweep Place(string sweep, EventList list, int segment)
        {
            string name = list.Name ?? EventFile.NameOf(path);
            if (list.Values.Length == 0)
                return new(sweep, segment, new(name, [], list.Unit ?? options.TimeUnit));
            double delay = segments.Count > 1 && SweepNames.FollowEachOther(segments)
                ? segments[segment].Start - segments[0].Start
                : 0;
            TimeBase[] clock = segments.Count == 0 ? [] : [segments[segment].Delayed(-delay)];
            var events = new EventClock(options, clock, log.Within($"sweep {sweep}")).Place(list, name);
            double[] times = [.. events.Times.ToArray().Select(time => time + delay)];
            return new(sweep, segment, new(name, times, events.Unit) { Warnings = events.Warnings });
        }
    }
}
