using System.Text;

namespace PhaseFit.Ingest.Text;

/// <summary>Knows the lines above a table, so that it can tell where they come again.</summary>
internal sealed class HeaderLines
{
    /// <summary>A line is known by its first cell or, where only blanks part it, by all of it.</summary>
    private readonly HashSet<string> _keys;
    private readonly HashSet<string> _firstWords;
    private readonly byte[][] _firstCells;

    /// <param name="above">The rows above the data.</param>
    /// <param name="names">The rows of names and units among them.</param>
    /// <param name="isExport">Whether the others are an instrument's settings, and not a title or a status message.</param>
    /// <param name="firstRow">The first row of data.</param>
    public HeaderLines(List<HeadRow> above, List<HeadRow> names, bool isExport, HeadRow firstRow)
    {
        Names = names.FirstOrDefault();
        var rows = (isExport ? above : names).FindAll(row => row.Kind(0) == CellKind.Text && row[0] != firstRow[0]);
        _keys = [.. rows.Select(KeyOf).Where(key => key.Any(char.IsLetter))];
        _firstCells = [.. rows.Select(row => row[0]).Distinct().Select(Encoding.UTF8.GetBytes)];
        _firstWords = [.. above.Select(row => FirstWord(row.Raw)).Where(word => word.Any(char.IsLetter))];
    }

    public HeadRow? Names { get; }

    public bool Includes(HeadRow row) => _keys.Contains(KeyOf(row));

    /// <summary>The reader's row, if it is one of the header's. A row of data costs no allocation.</summary>
    public HeadRow? Match(RowReader reader)
    {
        var first = reader[0];
        foreach (byte[] known in first.IsEmpty ? [] : _firstCells)
        {
            if (first.SequenceEqual(known))
                return new HeadRow(reader) is var row && Includes(row) ? row : null;
        }

        return null;
    }

    /// <summary>Whether a line of words starts like one above the table, as a banner or the title of a run does.</summary>
    public bool Resembles(string line) => _firstWords.Contains(FirstWord(line));

    private static string KeyOf(HeadRow row) => row.IsDelimited || row.Count == 1 ? row[0] : row.Raw.Trim();

    private static string FirstWord(string line) => line.Trim().Split([' ', '\t', ',', ';'], 2)[0];
}
