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
    /// <summary>Whether its name, or a unit in its cells, says that they are times.</summary>
    public bool IsNamed { get; private init; }

    /// <summary>Whether they go up by one.</summary>
    public bool Counts { get; private init; }

    /// <summary>Null unless the row ends in numbers or stamps that rise.</summary>
    public static RowOfTimes? Of(string[] row)
    {
        int start = Array.FindLastIndex(row, cell => !Heading().IsMatch(cell) && !IsStamp(cell)) + 1;
        if (start == 0 || row.Length - start < 2)
            return null;
        var name = row[..start].Select(Labels.Parse).LastOrDefault(label => TimeNames.Suggests(label.Name));
        string[] cells = row[start..];
        if (Array.TrueForAll(cells, IsStamp))
            return cells.Distinct().Count() < cells.Length ? null : new(name ?? new("Time", ""), start, cells) { IsNamed = true };
        var headings = Array.ConvertAll(cells, cell => Heading().Match(cell));
        var units = headings.SelectMany(heading => heading.Groups["unit"].Captures).Where(unit => unit.Length > 0)
            .Select(unit => TimeUnits.Find(unit.Value)).Distinct().ToList();
        if (units.Contains(null) || !Array.TrueForAll(headings, heading => heading.Success))
            return null;
        // Zeitgeber and circadian time are in hours.
        var unit = units.MinBy(each => each!.Seconds) ?? (headings[0].Groups["mark"].Length == 2 ? TimeUnits.Find("h") : null);
        double[] times = Array.ConvertAll(headings, heading => ValueOf(heading, unit));
        double[] steps = [.. times.Zip(times.Skip(1), (before, next) => next - before)];
        if (!Array.TrueForAll(steps, step => step > 0) || (name is null && unit is null && !IsSteady(steps)))
            return null;
        // Without a name for time, the heading stays one that draws a warning if the unit is a guess.
        var label = unit is null ? name ?? new("time of each column", "") : new("Time", unit.Symbol);
        return new(label, start, Array.ConvertAll(times, time => time.ToString(CultureInfo.InvariantCulture)))
        {
            IsNamed = name is not null || unit is not null,
            Counts = Array.TrueForAll(steps, step => step == 1),
        };
    }

    // Also ZT4, CT 12, t0, X24 (from R), 6h and "1 h 30 min".
    [GeneratedRegex(@"^(?<mark>[ZC]T|T|X|Time)?[ _]?"
        + @"(?:(?<number>-?(?>[0-9]+(?:[.,][0-9]+)?(?:e[-+]?[0-9]+)?)) ?(?<unit>(?>[a-zµ]*)) ?){1,3}$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Heading();

    private static bool IsStamp(string cell) => Stamp.TryParse(Encoding.UTF8.GetBytes(cell), out _);

    /// <summary>Unlike the steps of a series that only grows.</summary>
    private static bool IsSteady(double[] steps) => 2 * steps.Count(step => Math.Abs(step / steps[0] - 1) < 0.02) > steps.Length;

    private static double ValueOf(Match heading, TimeUnit? unit) =>
        heading.Groups["number"].Captures.Zip(heading.Groups["unit"].Captures).Sum(part =>
            double.Parse(part.First.Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            * (part.Second.Length == 0 ? 1 : TimeUnits.Find(part.Second.Value)!.Seconds / unit!.Seconds));
}
