using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Layouts;

/// <summary>A row that gives the times of the series below it.</summary>
/// <param name="Label">For the column that it becomes.</param>
/// <param name="Start">Its first cell with a time.</param>
/// <param name="Cells">The times, as bare numbers or stamps.</param>
internal sealed partial record RowOfTimes(ChannelLabel Label, int Start, string[] Cells)
{
    private const int FewestTimes = 8;

    /// <summary>Whether its name, or a unit in its cells, says that they are times.</summary>
    public bool IsNamed { get; private init; }

    /// <summary>Whether they go up by one.</summary>
    public bool Counts { get; private init; }

    /// <summary>Null unless the row ends in numbers, durations or stamps that rise.</summary>
    public static RowOfTimes? Of(string[] row)
    {
        int start = Array.FindLastIndex(row, cell => !IsStamp(cell) && TimeIn(cell) is null) + 1;
        if (row.Length - start < FewestTimes)
            return null;
        var name = row[..start].Select(Labels.Parse).LastOrDefault(label => TimeNames.Suggests(label.Name));
        string[] cells = row[start..];
        if (Array.TrueForAll(cells, IsStamp))
            return cells.Distinct().Count() < cells.Length ? null : new(name ?? new("Time", ""), start, cells) { IsNamed = true };
        var parsed = Array.ConvertAll(cells, cell => TimeIn(cell) ?? (Value: double.NaN, IsSeconds: false));
        bool areSeconds = parsed[^1].IsSeconds;
        double[] steps = [.. parsed.Zip(parsed.Skip(1), (before, next) => next.Value - before.Value)];
        bool isSteady = 2 * steps.Count(step => Math.Abs(step / steps[0] - 1) < 0.02) > steps.Length;
        // Under a name for time, a fall is a fault of the table, or a mark of thousands, and the table reader tells which.
        bool rises = steps.Count(step => !(step > 0)) <= (name is null ? 0 : steps.Length / 4);
        if (!rises || !(isSteady || areSeconds || name is not null))
            return null;
        var unit = TimeUnits.Find(steps[0] >= 300 ? "h" : "s")!;
        // Without a name for time, the heading is one that draws a warning if the unit is a guess.
        var label = areSeconds ? new("Time", unit.Symbol) : name ?? new("time of each column", "");
        string[] numbers = areSeconds
            ? Array.ConvertAll(parsed, time => (time.Value / unit.Seconds).ToString(CultureInfo.InvariantCulture))
            : Array.ConvertAll(cells, cell => Prefix().Replace(cell, ""));
        return new(label, start, numbers)
        {
            IsNamed = name is not null || areSeconds,
            Counts = Array.TrueForAll(steps, step => step == 1),
        };
    }

    // ZT4 and CT 12, which are in hours; t0; and X24, as R writes it.
    [GeneratedRegex("^(?:([ZC]T)|T|X|Time)[ _]?(?=[0-9])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Prefix();

    private static bool IsStamp(string cell) => Stamp.TryParse(Encoding.UTF8.GetBytes(cell), out _);

    private static (double Value, bool IsSeconds)? TimeIn(string cell)
    {
        var prefix = Prefix().Match(cell);
        string rest = cell[prefix.Length..];
        byte[] bytes = Encoding.UTF8.GetBytes(rest);
        double? grouped = Cell.TryParseLoosely(bytes, '.', out var numeral, out _) ? numeral.Value : null;
        if ((Settings.Parse(rest) ?? grouped) is { } number)
            return prefix.Groups[1].Success ? (3600 * number, true) : (number, false);
        return Durations.Parse(rest) is { } seconds ? (seconds, true) : null;
    }
}
