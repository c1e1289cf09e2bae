using System.Globalization;
using System.Text.RegularExpressions;

namespace PhaseFit.Ingest.Text;

/// <summary>
/// A column of durations that spell out their parts, as in "1 h 30 min" and "1d 2h 30m", or that are d:hh:mm:ss.
/// </summary>
internal sealed partial class Durations(Column column) : ITimeColumn
{
    private static readonly double[] ClockUnits = [86400, 3600, 60, 1];

    public TimeUnit StatedUnit => TimeUnit.Second;

    public int Wraps => 0;

    public double Wrapped => 0;

    public double Resolution => 0;

    /// <summary>Four parts may also be hours down to video frames, unless the second runs to 23 and then carries.</summary>
    public static bool Fill(Column column)
    {
        string[] cells = [.. column.Cells];
        if (2 * cells.Count(Clock().IsMatch) > cells.Length)
            return cells.Select(cell => cell.Split(':')[0]).Distinct().Count() > 1;
        return 2 * cells.Count(cell => Parse(cell) is not null) > cells.Length
            && Array.Exists(cells, cell => PartsOf(cell).Count > 1);
    }

    /// <summary>In seconds; null unless each of its numbers has a unit of time.</summary>
    public static double? Parse(string cell)
    {
        var match = Spelled().Match(cell);
        // Beside other parts, a lone m is a minute.
        var units = match.Groups["unit"].Captures.Select(unit => TimeUnits.Find(unit.Value == "m" ? "min" : unit.Value)).ToList();
        return match.Success && !units.Contains(null)
            ? match.Groups["number"].Captures.Zip(units).Sum(part => NumberOf(part.First.Value) * part.Second!.Seconds)
            : null;
    }

    public bool TryRead(RowReader row, out double time)
    {
        string cell = row.Text(column.Index);
        double? seconds = Clock().IsMatch(cell)
            ? cell.Split(':').Zip(ClockUnits).Sum(part => NumberOf(part.First) * part.Second)
            : Parse(cell);
        time = seconds ?? double.NaN;
        return seconds is not null || Cell.IsMissing(row[column.Index]);
    }

    public string Fault(RowReader row) => $"{row.Cite(column.Index)} is not a duration like those above it. Mend the cell.";

    public void Rewind()
    {
        // A row's time does not depend on the rows before it.
    }

    [GeneratedRegex(@"^(?:(?<number>[0-9]+(?:[.,][0-9]+)?)\s?(?<unit>(?>\p{L}+)),?\s?){1,4}$")]
    private static partial Regex Spelled();

    [GeneratedRegex("^[0-9]{1,4}:(?:[01]?[0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]$")]
    private static partial Regex Clock();

    private static CaptureCollection PartsOf(string cell) => Spelled().Match(cell).Groups["number"].Captures;

    private static double NumberOf(string digits) => double.Parse(digits.Replace(',', '.'), CultureInfo.InvariantCulture);
}
