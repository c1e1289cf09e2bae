using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>A table of delimited text whose layout has been worked out from the head of its file.</summary>
internal sealed class Table
{
    public Table(TextFile file, ReadOptions options, bool expectsOneColumn = false)
    {
        File = file;
        Separator = SeparatorFinder.Find(file, options.DecimalMark, expectsOneColumn);
        if (!file.IsDerived)
            Log.Note($"The file is {file.Encoding.WebName} text with {SeparatorFinder.Describe(Separator)}.");
        var rows = HeadRow.Read(file, Separator);
        var block = new DataBlock(rows, Log);
        var header = new Header(block, Separator, Log);
        var labels = file.Labels is { } given ? Align(given, block) : header.Read();
        Settings = new(block.Above);
        if (Settings.Rate is null)
            Settings.Include(file.Settings);
        bool isExport = Settings.Rate is not null || Settings.Named("channeltitle").Any();
        HeaderLines = new(block.Above, header.Rows, isExport, block.Rows[0]);

        // The head ends where the header comes again.
        long end = rows.Find(row => row.Line > block.Rows[0].Line && HeaderLines.Includes(row))?.Line ?? long.MaxValue;
        (Head, FirstLine) = (block.Rows.FindAll(row => row.Line < end), block.FirstLine);
        HasHeader = labels.Count > 0;
        AboveHeader = block.Above.FindLast(row => row.Line < HeaderLines.Names?.Line);
        RefuseCommasForBoth();

        // Cells beyond both the names and a typical row belong to no column, and are refused where they occur.
        int width = Math.Max(labels.Count, block.TypicalCount);
        Columns = [.. Enumerable.Range(0, width).Select(i => Column.Of(Head, i, LabelOf(i, labels)))];
        Settings.AddBeside(Head, Columns);
        Numbers = new(this, options.DecimalMark);
    }

    public TextFile File { get; }

    public ReadLog Log => File.Log;

    public Separator Separator { get; }

    public bool HasHeader { get; }

    public Settings Settings { get; }

    public HeaderLines HeaderLines { get; }

    /// <summary>The row just above the names, which may group the columns.</summary>
    public HeadRow? AboveHeader { get; }

    /// <summary>The first rows of data.</summary>
    public List<HeadRow> Head { get; }

    /// <summary>Where the data start.</summary>
    public long FirstLine { get; }

    public Column[] Columns { get; }

    public NumberReader Numbers { get; }

    public long ExpectedRows => 1 + (long)(File.Length / Head.Average(row => row.Raw.Length + 1));

    /// <summary>A reader whose next row is the first row of data.</summary>
    public DataRows ReadData() => new(File.ReadRows(Separator), FirstLine, HeaderLines);

    /// <summary>The rows may start with an empty cell or a time, for which a dialect's header has no name.</summary>
    private List<ChannelLabel> Align(List<ChannelLabel> labels, DataBlock block)
    {
        int usualWidth = block.Rows.Select(row => row.Width).Order().ElementAt(block.Rows.Count / 2);
        int unnamed = Math.Max(usualWidth, block.ValueColumns[^1] + 1) - labels.Count;
        if (unnamed <= 0)
            return labels;
        return unnamed == 1 && Column.Of(block.Rows, 0) is { Kind: CellKind.Empty } or { MostlyRises: true }
            ? [new("", ""), .. labels]
            : throw Log.Error(Invariant($"Its header names {Counted(labels.Count, "column")}, but ")
                + Invariant($"line {block.FirstLine} has more. Export it again, with decimal points."));
    }

    // In "12 ms 3.3 V" the blanks make each unit a column of its own.
    private ChannelLabel LabelOf(int column, List<ChannelLabel> labels)
    {
        var label = labels.ElementAtOrDefault(column) ?? new("", "");
        string next = Head[0][column + 1];
        bool wordFollows = Head[0].Kind(column) == CellKind.Number && Head[0].Kind(column + 1) == CellKind.Text;
        if (HasHeader || !wordFollows || !Labels.IsUnit(next))
            return label;
        return Head.Find(row => row[column + 1] != next && Labels.IsUnit(row[column + 1])) is { } other
            ? throw Log.Error($"{ReadLog.Place(other.Line, column + 1)}: the unit changes from {next} to {other[column + 1]}. "
                + "Write each column in one unit.")
            : label with { Unit = next };
    }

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
