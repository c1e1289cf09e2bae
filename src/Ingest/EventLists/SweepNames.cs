using System.Globalization;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.EventLists;

/// <summary>What a table of times calls its sweeps, and which of a recording's segments they are.</summary>
internal static class SweepNames
{
    /// <summary>A row's sweep. A number is written plainly, so that 3.0 in one file is 3 in another.</summary>
    public static string Of(RowReader row, Column column, ReadLog log) => ReadLog.Printable(row.Text(column.Index)) switch
    {
        "" => throw log.Error($"{ReadLog.Place(row.Line, column.Index)} names no sweep. Give it on every line."),
        var text when NumberIn(text) is { } number => Invariant($"{number}"),
        var text when column.Kind == CellKind.Text => text,
        _ => throw log.Error($"{row.Cite(column.Index)} is not a sweep's number. Correct it, or delete the line."),
    };

    /// <summary>Each sweep's index among so many segments: in their order if they are as many, else by their numbers.</summary>
    /// <exception cref="InputException">Neither fits.</exception>
    public static int[] Among(IReadOnlyList<string> sweeps, int segments, string path)
    {
        int?[] numbers = [.. sweeps.Select(NumberIn)];
        if (sweeps.Count == segments)
        {
            int[] order = [.. Enumerable.Range(0, segments).OrderBy(i => numbers.Contains(null) ? i : numbers[i])];
            return [.. Enumerable.Range(0, segments).Select(i => Array.IndexOf(order, i))];
        }

        int first = numbers.Contains(0) ? 0 : 1;
        return numbers.All(number => number >= first && number < first + segments)
            ? [.. numbers.Select(number => number!.Value - first)]
            : throw new ReadLog(path).Error($"It has {Counted(sweeps.Count, "sweep")}, from {ReadLog.Quote(sweeps[0])} to "
                + $"{ReadLog.Quote(sweeps[^1])}, and the recording has {Counted(segments, "segment")}. Number the sweeps as the "
                + "segments are, from 1.");
    }

    /// <summary>Whether segments share one clock, on which each ends before the next starts.</summary>
    public static bool FollowEachOther(IReadOnlyList<TimeBase> segments) =>
        segments.Zip(segments.Skip(1)).All(pair => pair.First.End < pair.Second.Start);

    private static int? NumberIn(string text) =>
        int.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out int number) ? number : null;
}

/// <summary>Follows a table's rows. A sweep in which nothing happened may have one row without a time, and no other.</summary>
internal sealed class SilentSweeps(ReadLog log)
{
    private readonly HashSet<string> _seen = [];
    private readonly Dictionary<string, string> _timeless = [];

    /// <exception cref="InputException">A time is missing in a sweep that has others.</exception>
    public bool IsOne(string sweep, RowReader row, Column time)
    {
        bool isSilent = Cell.IsMissing(row[time.Index]);
        if (isSilent)
            _timeless.TryAdd(sweep, row.Cite(time.Index));
        return !_seen.Add(sweep) && _timeless.TryGetValue(sweep, out string? cell)
            ? throw log.Error($"{cell} is not a time. Write a bare number, or delete the line.")
            : isSilent;
    }
}
