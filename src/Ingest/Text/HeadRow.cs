using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>One of the first rows of a file, which are kept to work out its layout.</summary>
internal sealed class HeadRow
{
    private const int MostRows = 1000;
    private const int FewestRows = 20;
    private const int MostBytes = 1 << 20;

    private readonly string[] _cells;
    private readonly CellKind[] _kinds;

    public HeadRow(RowReader row)
    {
        IsDelimited = row.Separator is not (Separator.Blanks or Separator.None) && row.Count > 1;
        (Line, Raw, _cells, IsComment) = (row.Line, row.RawText, row.Texts(), Cell.IsComment(row[0]));
        _kinds = new CellKind[row.Count];
        for (int i = 0; i < _kinds.Length; i++)
        {
            _kinds[i] = Cell.Classify(row[i]);
            Values += _kinds[i].IsValue() ? 1 : 0;
            Texts += _kinds[i].IsText() ? 1 : 0;
            Width = _kinds[i] == CellKind.Empty ? Width : i + 1;
        }
    }

    public long Line { get; }

    public string Raw { get; }

    public bool IsComment { get; }

    /// <summary>Whether a separator other than blanks parts the row.</summary>
    public bool IsDelimited { get; }

    public IReadOnlyList<string> Cells => _cells;

    public int Count => _cells.Length;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width { get; }

    /// <summary>How many cells hold a number or a stamp.</summary>
    public int Values { get; }

    public int Texts { get; }

    public string this[int column] => column < Count ? _cells[column] : "";

    /// <summary>Reads the first rows, empty ones too.</summary>
    public static List<HeadRow> Read(TextFile file, Separator separator)
    {
        using var reader = file.ReadRows(separator);
        List<HeadRow> rows = [];
        for (int bytes = 0, read = 0; read < MostRows && (bytes < MostBytes || read < FewestRows) && reader.Next(); read++)
        {
            if (reader.Count > Limits.Columns)
            {
                throw file.Log.Error(Invariant($"Line {reader.Line} has {reader.Count:N0} columns, ")
                    + Invariant($"and the limit is {Limits.Columns:N0}. Write one sample a line, and a column a channel."));
            }

            if (!IsPadding(reader))
                rows.Add(new(reader));
            bytes += reader.Raw.Length;
        }

        return rows;
    }

    /// <summary>Reads the same stretch as lines, without the empty ones.</summary>
    public static List<string> ReadLines(TextFile file)
    {
        using var reader = file.ReadRows(Separator.None);
        List<string> lines = [];
        for (int bytes = 0, read = 0; read < MostRows && (bytes < MostBytes || read < FewestRows) && reader.Next(); read++)
        {
            if (!reader[0].IsEmpty && !IsPadding(reader))
                lines.Add(reader.RawText.Trim());
            bytes += reader.Raw.Length;
        }

        return lines;
    }

    public CellKind Kind(int column) => column < Count ? _kinds[column] : CellKind.Empty;

    /// <summary>A plate reader that was stopped early fills its table with rows of 0:00:00, which show no layout.</summary>
    private static bool IsPadding(RowReader row) =>
        row.Raw.Trim(" \t,;|\""u8) is var cell && cell.Contains((byte)':') && cell.Trim("0:."u8).IsEmpty;
}
