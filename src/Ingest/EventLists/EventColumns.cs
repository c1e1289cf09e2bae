using PhaseFit.Ingest.Layouts;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.EventLists;

/// <summary>Which columns of a table hold its events, and which tells their kinds apart.</summary>
/// <param name="Times">One column, or one for each kind.</param>
/// <param name="Kind">Null where no column names kinds.</param>
internal sealed record EventColumns(Column[] Times, Column? Kind)
{
    /// <summary>The column that numbers sweeps or trials, if there is one.</summary>
    public static Column? SweepsOf(Table table) => Array.Find(table.Columns, column =>
        column.FirstFilled is not null && (column.IsWhole || column.Kind == CellKind.Text) && SeriesNames.NamesTrials(column));

    /// <summary>These columns once another has been found to number sweeps, and so tells no kinds apart.</summary>
    public EventColumns Beside(Column sweeps, Table table) =>
        Times is [var time] ? new(Times, FindKind(table, time, sweeps)) : this;

    public static EventColumns Of(Table table)
    {
        var numeric = Array.FindAll(table.Columns, column => column.Kind == CellKind.Number);
        var named = Array.FindAll(table.Columns, column => table.HasHeader && TimeNames.Means(column.Label.Name));
        if (named is [{ Kind: CellKind.Text, FirstFilled: { } first } worded] && first[worded.Index].Any(char.IsDigit))
        {
            throw table.Log.Error($"{ReadLog.Place(first.Line, worded.Index)}: {ReadLog.Quote(first[worded.Index])} is not a "
                + "time. Write bare numbers, and their unit in the header, as in 'time (ms)'.");
        }

        var time = table.HasHeader ? ByName(table, numeric) : ByContent(table, numeric);
        bool hasStamps = Array.Exists(table.Columns, column => column.Kind == CellKind.Stamp);
        if (numeric is [var only] && (!hasStamps || EventNames.AreIntervals(only.Label)))
            time = only;
        if (time is not null)
            return new([time], FindKind(table, time));
        if (table.HasHeader && !hasStamps && numeric.Length > 1 && table.Head.Count > 1
            && Array.TrueForAll(numeric, column => column.NeverFalls && !column.RisesEvenly))
        {
            return new(numeric, null);
        }

        throw table.Log.Error(hasStamps
            ? "Its times are clock stamps. Write each as the seconds since the first row of its recording."
            : Invariant($"It has {numeric.Length} columns of numbers. Write one time a line, or name one column 'time'."));
    }

    private static Column? ByName(Table table, Column[] numeric)
    {
        if (Array.Find(numeric, column => EventNames.AreOnsets(column.Label) && !EventNames.AreSamples(column.Label)) is { } onset
            && !Array.Exists(numeric, column => TimeNames.Means(column.Label.Name)))
        {
            return onset;
        }

        var named = Array.FindAll(numeric, column => TimeNames.Suggests(column.Label.Name));
        if (named is [var time])
        {
            bool hasChannel = Array.Exists(numeric, column =>
                column != time && !column.Counts && !(column.IsWhole && EventNames.RankAsKind(column.Label.Name) is not null));
            return time.RisesEvenly && table.Head.Count > 2 && hasChannel
                ? throw table.Log.Error("It has evenly spaced times beside other numbers, like a recording. Give events alone.")
                : time;
        }

        if (named.Length > 0)
            return null;
        if (numeric is [{ Counts: true } counter, var other] && (counter.Label.Name == "" || TimeNames.IsCounter(counter.Label)))
            return other;
        return Array.Find(numeric, column => EventNames.AreSamples(column.Label) && !column.Counts)
            ?? Array.Find(numeric, column => EventNames.AreIntervals(column.Label));
    }

    private static Column? ByContent(Table table, Column[] numeric)
    {
        // Audacity writes a label's start, its end and its text, with tabs between.
        bool hasLabels = table.Columns.ElementAtOrDefault(2) is { } third
            && (third.Kind == CellKind.Text || table.Separator == Separator.Tab);
        if (hasLabels && numeric.Length <= 3 && numeric is [{ Index: 0 } start, { Index: 1 }, ..]
            && start.NeverFalls && !table.Head.Exists(row => Settings.Parse(row[0]) > Settings.Parse(row[1])))
        {
            return start;
        }

        // Spike sorters and simulators write a unit's number beside each time.
        return numeric.Length == 2 && Array.FindAll(numeric, column => !column.IsWhole) is [{ RisesEvenly: false } time]
            ? time
            : null;
    }

    private static Column? FindKind(Table table, Column time, Column? sweeps = null)
    {
        var named = table.Columns.Where(column => column != time && column != sweeps && column.FirstFilled is not null)
            .Where(column => column.Kind == CellKind.Text
                || (column.IsWhole && !column.Counts && (table.HasHeader
                    ? EventNames.RankAsKind(column.Label.Name) is not null
                    : column.Index == 2 || table.Columns.Length == 2)))
            .OrderBy(column => EventNames.RankAsKind(column.Label.Name) ?? int.MaxValue).ToList();
        // A long file may hold one kind after another, so a column may vary only beyond the head.
        return named.Find(column => column.Cells.Distinct().Skip(1).Any()) ?? named.FirstOrDefault();
    }
}
