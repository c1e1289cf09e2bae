using System.Globalization;
using System.Text;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>Finds where the rows of numbers begin, below any title, settings and header.</summary>
internal sealed class DataBlock
{
    private readonly HeadRow _model;

    public DataBlock(List<HeadRow> head, ReadLog log)
    {
        var filled = head.FindAll(row => row.Width > 0);
        var (runStart, run) = BestRun(filled);
        if (run.Count == 0)
            throw log.Error(NoNumbers(filled));
        _model = run[0];
        ValueColumns = [.. Enumerable.Range(0, run.Max(row => row.Width)).Where(i => run.Exists(row => row.Kind(i).IsValue()))];

        int timeHeader = filled.FindIndex(0, runStart, row => NamesTime(row) && ValueColumns.All(i => !row.Kind(i).IsValue()));
        int start = filled.FindIndex(timeHeader + 1, IsLikeModel);
        while (start > 0 && (CouldBeData(filled[start - 1]) || IsNumberWithWords(filled, start - 1)))
            start--;
        bool named = start > 0 && filled[start - 1] is { IsComment: false, Texts: > 1 };
        if (!named && start + 1 < filled.Count && NumbersItsColumns(filled[start], filled[start + 1]))
        {
            log.Warn(WarningKind.HeaderAssumed, Invariant($"Line {filled[start].Line} counts 0, 1, 2…, so it is taken as names. ")
                + "If it is a sample, put a line of names above it.");
            start++;
        }

        (Above, FirstLine) = (filled[..start], filled[start].Line);
        Rows = filled[start..].FindAll(row => !row.IsComment && (row.Values > 0 || row.Texts == 0));
        TypicalCount = Math.Max(ValueColumns[0] + 1, Rows.Select(row => row.Count).Order().ElementAt(Rows.Count / 2));
        ValueColumns = Array.FindAll(ValueColumns, i => i < TypicalCount);

        // The second line of an Axon text file counts its settings and its columns.
        if (Above.Find(row => row.Line < filled[Math.Max(0, timeHeader)].Line && row.Texts == 0 && IsLikeModel(row)) is { } stray
            && !(filled[0][0] == "ATF" && stray == filled[1]))
        {
            log.Warn(WarningKind.SkippedLines,
                Invariant($"Numbers above the header are not read, from line {stray.Line}. Move the header above them."));
        }
    }

    /// <summary>The median number of cells in a row of data.</summary>
    public int TypicalCount { get; }

    /// <summary>The columns that hold numbers or stamps in a typical row.</summary>
    public int[] ValueColumns { get; }

    /// <summary>The rows above the data, without empty ones.</summary>
    public List<HeadRow> Above { get; }

    public long FirstLine { get; }

    /// <summary>The head's rows of data, without lines of words.</summary>
    public List<HeadRow> Rows { get; }

    /// <summary>Whether a row starts like "Range=" or "Operator:".</summary>
    public static bool IsSetting(HeadRow row) => row[0] is [.., '=' or ':'];

    /// <summary>The run of rows with text in the same places that holds the most numbers and the least text.</summary>
    private static (int Start, List<HeadRow> Rows) BestRun(List<HeadRow> rows)
    {
        var (best, bestScore) = (0..0, 0.0);
        for (int start = 0, end; start < rows.Count; start = Math.Max(end, start + 1))
        {
            double score = 0;
            for (end = start; end < rows.Count && rows[end] is { Values: > 0, IsComment: false } row; end++)
            {
                bool firstIsOdd = end == start + 1 && row.Count != rows[start].Count;
                if (firstIsOdd || !SameText(row, rows[start], Math.Max(row.Width, rows[start].Width)))
                    break;
                score += row.Values / Math.Pow(1 + row.Texts, 2);
            }

            if (score > 0 && score >= bestScore)
                (best, bestScore) = (start..end, score);
        }

        return (best.Start.Value, rows[best]);
    }

    private static bool SameText(HeadRow one, HeadRow other, int columns)
    {
        for (int i = 0; i < columns; i++)
        {
            if (one.Kind(i).IsText() != other.Kind(i).IsText())
                return false;
        }

        return true;
    }

    // pandas heads unnamed columns 0, 1, 2…, after an empty cell where it writes the row index.
    private static bool NumbersItsColumns(HeadRow row, HeadRow next)
    {
        int skip = row[0] == "" ? 1 : 0;
        var columns = Enumerable.Range(skip, row.Width - skip);
        return columns.All(i => row[i] == (i - skip).ToString(CultureInfo.InvariantCulture))
            && (skip == 1 ? next[0] != "" : row.Width >= 3 && columns.Any(i => !next[i].TrimStart('-').All(char.IsAsciiDigit)));
    }

    private static string NoNumbers(List<HeadRow> rows) => rows.Count == 0
        ? "It starts with nothing but empty lines. Check that the export or the copy finished."
        : Invariant($"No row of numbers was found, down to line {rows[^1].Line}: {ReadLog.Quote(rows[^1].Raw)}. ")
            + "Export a table with one sample a line and bare numbers in its cells. A list of trials goes to --trials.";

    private static bool StartsWithDecimal(ReadOnlySpan<char> cell) =>
        cell.TrimStart("\"-+") is [>= '0' and <= '9', .. var rest]
        && rest.TrimStart("0123456789") is ['.' or ',', >= '0' and <= '9', ..];

    private bool NamesTime(HeadRow row) => ValueColumns.Any(i => TimeNames.Means(Labels.Parse(row[i]).Name));

    private bool IsLikeModel(HeadRow row) =>
        row is { Values: > 0, IsComment: false } && row.Count >= Math.Min(_model.Count, ValueColumns[^1] + 1)
        && SameText(row, _model, ValueColumns[^1] + 1)
        && ValueColumns.All(i => !row.Kind(i).IsValue() || !_model.Kind(i).IsValue() || row.Kind(i) == _model.Kind(i));

    // In a lone column, "about 1.5" is a damaged sample where "Channel 1" is a name.
    private bool IsNumberWithWords(List<HeadRow> rows, int index)
    {
        var row = rows[index];
        if (_model.Count > 1 || row.IsComment || row.Raw.AsSpan().ContainsAny(":=(["))
            return false;
        bool belowHeader = index > 0 && Labels.Parse(rows[index - 1][0]) is var label
            && (Labels.IsUnit(label.Unit) || TimeNames.Means(label.Name));
        return row[0].Split(' ').Any(word => Cell.Classify(Encoding.UTF8.GetBytes(word)) == CellKind.Number
            && (belowHeader || word.AsSpan().ContainsAny('.', ',')));
    }

    // A damaged first row counts as data, so that it is refused and never mistaken for a header.
    private bool CouldBeData(HeadRow row)
    {
        int lead = ValueColumns[0];
        if (lead == 0 && StartsWithDecimal(row[lead]) && row.Kind(lead) != CellKind.Stamp && !NamesTime(row))
            return true;
        if (row.IsComment || IsSetting(row))
            return false;
        int texts = ValueColumns.Count(i => row.Kind(i) == CellKind.Text);
        int figures = ValueColumns.Count(i => row.Kind(i) is CellKind.Number or CellKind.Garbled or CellKind.Missing
            || (row.Kind(i) == CellKind.Stamp && _model.Kind(i) == CellKind.Stamp));
        bool full = row.Count > ValueColumns[^1];
        if (texts == 0)
            return figures > 0 && (full || row.Texts == 0);
        var first = Labels.Parse(row[lead]);
        bool numeric = row.Values > 0 || ValueColumns.Any(i => row.Kind(i) == CellKind.Missing && row[i].Any(char.IsLetter));
        return full && numeric && !NamesTime(row) && !TimeNames.Suggests(first.Name) && !TimeNames.IsCounter(first)
            && (figures >= Math.Max(texts, row.Texts - _model.Texts) || row.Kind(lead).IsValue());
    }
}
