using PhaseFit.Ingest;
using PhaseFit.Ingest.EventLists;

namespace PhaseFit.Workflows.Pooling;

/// <summary>One oscillator's events: a file, the kind to take from it, and a name in place of its own.</summary>
internal sealed record Train(string Path, string? Kind = null, string? Name = null)
{
    /// <summary>
    /// For a network. One file gives each of the kinds that the options list; by itself and without any, all that it has.
    /// </summary>
    public static Train[] Several(Train[] files, bool isAlone, ReadOptions reading)
    {
        if (files is not [var only] || !(isAlone || reading.EventName?.Contains(',') == true))
            return files;
        string[] kinds = reading.EventName?.Split(',', StringSplitOptions.TrimEntries) ?? EventFile.TrainsIn(only.Path, reading);
        return kinds.Length > 1 ? [.. kinds.Select(kind => new Train(only.Path, kind))] : files;
    }

    public ReadOptions Options(ReadOptions reading) => reading with { EventName = Kind ?? reading.EventName };

    public EventTimes Named(EventTimes events) => Name is null ? events : events.Renamed(Name);
}

/// <summary>Shares files of events out among trials: by their column of sweeps, or else by their times.</summary>
internal static class EventTrials
{
    /// <param name="segments">The recording's channels in each; none without a recording.</param>
    /// <param name="trains">The events.</param>
    /// <param name="reading">The recording's options.</param>
    public static TrialInput[] Of(IReadOnlyList<IReadOnlyList<Signal>> segments, IReadOnlyList<Train> trains, ReadOptions reading)
    {
        TimeBase[] clocks = [.. segments.Select(signals => signals[0].Time.Whole)];
        var tables = trains.Select(train => EventSweeps.Read(train.Path, train.Options(reading), clocks)).ToList();
        if (tables.Exists(table => table is not null))
        {
            return tables.IndexOf(null) is >= 0 and int plain
                ? throw new InputException($"'{trains[plain].Path}' has no sweeps, unlike the others. Number them in all.")
                : OfSweeps(segments, trains, [.. tables.OfType<IReadOnlyList<EventSweep>>()]);
        }

        EventTimes[] sets = [.. trains.Select(train => train.Named(segments.Count == 0
            ? EventFile.Read(train.Path, train.Options(reading))
            : EventFile.ReadBeside(train.Path, train.Options(reading), clocks)))];
        if (segments.Count <= 1)
        {
            RequireOverlap(sets);
            return [new(1, null, segments.SingleOrDefault() ?? [], sets, [])];
        }

        if (sets.Length > 0 && !SweepNames.FollowEachOther([.. segments.Select(signals => signals[0].Time)]))
        {
            throw new InputException("The segments' clocks overlap, so the events cannot be shared out among them. "
                + "Give them a column 'sweep', or pick the segment that they belong to with --segment N.");
        }

        return [.. segments.Select((signals, i) => new TrialInput(
            i + 1, Invariant($"Segment {i + 1}"), signals, [.. sets.Select(set => Within(set, signals[0].Time))], []))];
    }

    private static TrialInput[] OfSweeps(
        IReadOnlyList<IReadOnlyList<Signal>> segments, IReadOnlyList<Train> trains, IReadOnlyList<EventSweep>[] tables)
    {
        var byName = Array.ConvertAll(tables, table => table.ToDictionary(sweep => sweep.Name, sweep => sweep.Events));
        EventSweep[] sweeps = [.. tables.SelectMany(table => table).DistinctBy(sweep => sweep.Name)];
        return [.. sweeps.Select((sweep, i) => new TrialInput(i + 1, sweeps.Length == 1 ? null : $"Sweep {sweep.Name}",
            segments.ElementAtOrDefault(sweep.Segment) ?? [], [.. trains.Select((_, j) => EventsOf(j, sweep.Name))], [])
        {
            Sweep = sweep.Name,
        })];

        EventTimes EventsOf(int train, string sweep) => trains[train].Named(
            byName[train].GetValueOrDefault(sweep) ?? new(tables[train][0].Events.Name, [], tables[train][0].Events.Unit));
    }

    private static void RequireOverlap(EventTimes[] sets)
    {
        var filled = Array.FindAll(sets, set => set.Times.Length > 1);
        foreach (var set in filled.Length > 1 ? filled : [])
        {
            var others = Array.FindAll(filled, other => other != set);
            if (others.All(other => other.Times[^1] < set.Times[0] || other.Times[0] > set.Times[^1]))
            {
                throw new InputException($"The events do not overlap: {Range(set)}, and {Range(others[0])}. "
                    + "Put all on one clock and in one unit.");
            }
        }

        static string Range(EventTimes set) =>
            $"{set.Name} runs from {set.Unit.Format(set.Times[0], 10)} to {set.Unit.Format(set.Times[^1], 10)}";
    }

    public static EventTimes Within(EventTimes events, TimeBase time) =>
        new(events.Name, [.. events.Times.ToArray().Where(at => at >= time.Start && at <= time.End)], time.Unit)
        {
            Warnings = events.Warnings,
        };
}
