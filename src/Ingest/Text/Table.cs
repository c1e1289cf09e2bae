using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>A table of delimited text whose layout has been worked out from the head of its file.</summary>
internal sealed class Table
{
    public Table(TextFile file, ReadOptions options, bool expectsOneColumn = false)
    {
        File = file;
        Separator = SeparatorFinder.Find(file, options.DecimalMark, expectsOneColumn);
        Log.Note($"The file is {file.Encoding.WebName} text with {SeparatorFinder.Describe(Separator)}.");
        var block = new DataBlock(HeadRow.Read(file, Separator), Log);
        Head = block.Rows;
        var labels = new Header(block, Separator, Log).Read();
        HasHeader = labels.Count > 0;
        RefuseCommasForBoth();

        // Cells beyond both the names and a typical row belong to no column, and are refused where they occur.
        int typical = Head.Select(row => row.Count).Order().ElementAt(Head.Count / 2);
        int width = Math.Max(labels.Count, Math.Max(typical, block.ValueColumns[^1] + 1));
        Columns = [.. Enumerable.Range(0, width).Select(i => Column.Of(Head, i, labels.ElementAtOrDefault(i)))];
        Numbers = new(this, options.DecimalMark);
    }

    public TextFile File { get; }

    public ReadLog Log => File.Log;

    public Separator Separator { get; }

    public bool HasHeader { get; }

    /// <summary>The first rows of data.</summary>
    public List<HeadRow> Head { get; }

    public Column[] Columns { get; }

    public NumberReader Numbers { get; }

    public long ExpectedRows => 1 + (long)(File.Length / Head.Average(row => row.Raw.Length + 1));

    /// <summary>A reader whose next row is the first row of data.</summary>
    public DataRows ReadData() => new(File.ReadRows(Separator), Head[0].Line);

    // Without a header to count the columns, only "whole numbers" such as -0 and 05 give this away.
    private void RefuseCommasForBoth()
    {
        if (HasHeader || Separator != Separator.Comma || Head.Exists(row => row.Raw.Contains('.') || row.Texts > 0))
            return;
        string[] cells = [.. Head.SelectMany(row => row.Cells)];
        if (cells.Contains("-0") && cells.Any(cell => cell is ['0', _, ..] && cell.All(char.IsAsciiDigit)))
        {
            throw Log.Error("Commas seem to be both the separator and the decimal mark, as in -0,05. "
                + "Export with semicolons or decimal points.");
        }
    }
}

/// <summary>The rows of a table from its first row of data, without comment lines.</summary>
internal sealed class DataRows(RowReader reader, long firstLine) : IDisposable
{
    public RowReader Row => reader;

    public long Comments { get; private set; }

    public bool Next()
    {
        while (reader.Next())
        {
            if (reader.Line < firstLine)
                continue;
            if (reader.Raw is [>= (byte)'0', ..] || !Cell.IsComment(reader[0]))
                return true;
            Comments++;
        }

        return false;
    }

    public void Dispose() => reader.Dispose();
}
