using System.Text;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>Finds the separator as the one that leaves the fewest broken numbers. The decimal mark is found later.</summary>
internal static class SeparatorFinder
{
    private const int LinesTried = 25;

    /// <summary>In order of preference: the later ones also occur within cells.</summary>
    public static readonly Separator[] Candidates =
        [Separator.Tab, Separator.Semicolon, Separator.Bar, Separator.Comma, Separator.Blanks, Separator.None];

    public static Separator Find(TextFile file, DecimalMark? mark, bool expectsOneColumn)
    {
        var lines = HeadRow.ReadLines(file);
        var numeric = lines.FindAll(line => line[0] is not ('#' or '%') && line.AsSpan().ContainsAnyInRange('0', '9'));

        // The last lines lie below any preamble. In a short file, those that are mostly digits do.
        var tried = numeric.TakeLast(LinesTried).ToList();
        if (tried.FindAll(line => line.Count(char.IsAsciiDigit) > line.Count(char.IsLetter)) is { Count: > 0 } digital
            && lines.Count < 4 * LinesTried)
        {
            tried = digital;
        }

        var (best, fewest) = (Separator.None, int.MaxValue);
        foreach (var candidate in Candidates)
        {
            if (fewest > 0 && BrokenCells(tried, candidate, file.Log) is { } broken && broken < fewest)
                (best, fewest) = (candidate, broken);
        }

        if (best is Separator.Comma or Separator.None && lines.Exists(line => line.Contains('\t')) && StartsWithEmptyColumn(file))
            return Separator.Tab;
        return best is Separator.Comma or Separator.None && CommaPairs.Find(lines) is { } pairs
            ? pairs.AreDecimals(mark, expectsOneColumn, file.Log) ? Separator.None : Separator.Comma
            : best;
    }

    public static string Describe(Separator separator) => separator switch
    {
        Separator.None => "one column",
        Separator.Tab => "columns separated by tabs",
        Separator.Blanks => "columns separated by blanks",
        Separator.Comma => "columns separated by commas",
        Separator.Semicolon => "columns separated by semicolons",
        _ => "columns separated by vertical bars",
    };

    // A column of times that is left empty puts a tab before a lone column of numbers.
    private static bool StartsWithEmptyColumn(TextFile file)
    {
        var rows = HeadRow.Read(file, Separator.Tab).FindAll(row => row is { Values: > 0, Texts: 0 });
        return rows.Count > 0 && rows.TakeLast(LinesTried).All(row => row[0] == "");
    }

    /// <summary>Null where the separator does not part most lines into cells with a value among them.</summary>
    private static int? BrokenCells(List<string> lines, Separator separator, ReadLog log)
    {
        int parted = 0, broken = 0;
        foreach (string line in lines)
        {
            bool occurs = separator == Separator.None || line.Contains((char)separator)
                || (separator == Separator.Blanks && line.Contains('\t'));
            string[] cells = occurs ? RowReader.Split(line, separator, log) : [line];
            bool hasValue = false;
            foreach (string cell in cells)
            {
                var kind = Cell.Classify(Encoding.UTF8.GetBytes(cell));
                hasValue |= kind.IsValue();
                broken += kind == CellKind.Garbled ? 1 : 0;
            }

            parted += hasValue && (cells.Length > 1 || separator == Separator.None) ? 1 : 0;
        }

        return parted > 0 && 2 * parted >= lines.Count ? broken : null;
    }
}
