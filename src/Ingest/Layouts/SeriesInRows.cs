using System.Text;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Layouts;

/// <summary>Tables in which time runs along the rows, each of which is a series. They are transposed.</summary>
internal static class SeriesInRows
{
    private const int FewestTimes = 8;

    /// <summary>Without a row of times, only a table this many times wider than long is taken so.</summary>
    private const int FlatRatio = 20;

    public static IRecordingSource? Open(TextFile file, List<string> lines, ReadOptions options)
    {
        if (lines.Count == 0 || lines.MaxBy(line => line.Length) is not { Length: > 2 * FewestTimes } longest)
            return null;
        var separator = LooseLine.SeparatorOf(longest) is not Separator.None and var found ? found : Separator.Blanks;
        // A usual table shows itself by many rows that start with a number.
        int numbered = lines.Count(line => LooseLine.StartsWithNumber(line) && 2 * line.Length > longest.Length);
        int width = longest.Count((char)separator) + 1;
        if (width <= FewestTimes || (numbered > 2 && FlatRatio * numbered > width))
            return null;
        var rows = ReadRows(file, separator);
        var blocks = TimedBlocks(rows);
        if (blocks.Count == 0 && Untimed(rows, file.Log) is { } flat)
            blocks.Add(flat);
        if (blocks.Count == 0)
            return null;
        file.Log.Note("Time runs along the rows, so the table is transposed. In messages, lines and columns are swapped.");
        // Blocks of one title are still different reads.
        var tables = blocks.Select((block, i) =>
            (blocks.Count(other => other.Title == block.Title) > 1 ? Invariant($"{block.Title} {i + 1}") : block.Title,
                Transposed(file, block)));
        return TextLayouts.OpenBlocks(tables, options, file.Log);
    }

    private static CellKind KindOf(string cell) => Cell.Classify(Encoding.UTF8.GetBytes(cell));

    private static List<Row> ReadRows(TextFile file, Separator separator)
    {
        using var reader = file.ReadRows(separator);
        List<Row> rows = [];
        while (reader.Next())
        {
            string[] cells = reader.Texts();
            int end = Array.FindLastIndex(cells, cell => cell != "") + 1;
            if (end > 0)
                rows.Add(new(reader.Line, cells[..end]));
        }

        return rows;
    }

    /// <summary>Each row of times, with the named rows of numbers below it.</summary>
    private static List<Block> TimedBlocks(List<Row> rows)
    {
        List<Block> blocks = [];
        for (int i = 0; i < rows.Count - 1; i++)
        {
            if (RowOfTimes.Of(rows[i].Cells) is not { Cells.Length: >= FewestTimes } times)
                continue;
            var series = rows.Skip(i + 1).TakeWhile(row => IsSeries(row, times.Start)).ToList();
            bool timesFollow = RowOfTimes.Of(rows[i + 1].Cells) is { IsNamed: true };
            // Channels may be numbered 1, 2, 3… above rows that start with a word.
            if (series.Count == 0 || timesFollow || !(times.IsNamed || times.Cells.Length > series.Count
                || !times.Counts || series.TrueForAll(row => TimeNames.IsWell(row.Cells[0]))))
            {
                continue;
            }

            int after = blocks.Count == 0 ? 0 : rows.IndexOf(blocks[^1].Series[^1]) + 1;
            string? title = rows[after..i].FindLast(row => row.Cells.Length == 1)?.Cells[0];
            blocks.Add(new(ReadLog.Printable(title ?? Invariant($"block {blocks.Count + 1}")), times, times.Start, series));
            i += series.Count;
        }

        // A row of numbers without a name below them shows that these were only settings.
        return blocks.Count > 0 && rows.Exists(row => row.Line > blocks[^1].Series[^1].Line && row.Cells.Length > FewestTimes
            && KindOf(row.Cells[0]).IsValue()) ? [] : blocks;
    }

    private static bool IsSeries(Row row, int start) =>
        row.Cells.Length > start && start > 0 && row.Cells[..start].Any(cell => cell.Any(char.IsLetter))
        && KindOf(row.Cells[0]) != CellKind.Stamp && !row.Cells[0].Contains(':') && KindOf(row.Cells[start]) is not CellKind.Text
        && 2 * row.Cells.Skip(start).Count(cell => KindOf(cell) is CellKind.Number or CellKind.Missing or CellKind.Empty)
            > row.Cells.Length - start;

    private static Block? Untimed(List<Row> rows, ReadLog log)
    {
        var wide = rows.FindAll(row => row.Cells.Length > FewestTimes && row.Cells[0] is not ['#', ..]);
        int start = wide.TrueForAll(row => KindOf(row.Cells[0]) == CellKind.Text) ? 1 : 0;
        if (wide.Count == 0 || wide.Exists(row => row.Cells.Length < Math.Max(100, FlatRatio * wide.Count)
            || KindOf(row.Cells[start]).IsText() || KindOf(row.Cells[^1]).IsText()))
        {
            return null;
        }

        log.Warn("layout-assumed", $"The table has {Counted(wide.Count, "row")} and far more columns, so it is transposed: time "
            + "is taken to run along the rows. If each row is one sample, put a line of names above them.");
        return new("", null, start, wide);
    }

    private static TextFile Transposed(TextFile file, Block block)
    {
        var log = file.Log;
        var series = block.Series;
        if (series.Count >= Limits.Columns)
            throw log.Error(Invariant($"It has {series.Count:N0} series, and the limit is {Limits.Columns:N0}. Split the file."));
        int samples = series.Max(row => row.Cells.Length) - block.Start;
        if (samples > block.Times?.Cells.Length)
        {
            long line = series.MaxBy(row => row.Cells.Length)!.Line;
            throw log.Error(Invariant($"Line {line} has more values than there are times. Look for a stray separator."));
        }

        var text = file.Rewritten(writer =>
        {
            for (int i = 0; i < samples; i++)
            {
                var values = series.Select(row => row.Cells.ElementAtOrDefault(block.Start + i) is [_, ..] cell ? cell : "NaN");
                writer.WriteLine(string.Join('\t', (block.Times is null ? values : values.Prepend(block.Times.Cells[i]))
                    .Select(ReadLog.Printable)));
            }
        }, labels: null);
        List<ChannelLabel> labels = [.. block.Times is null ? [] : new[] { block.Times.Label }, .. LabelsOf(block)];
        return text.Described(block.Start == 0 ? null : labels, []);
    }

    /// <summary>The first cell names a series or, where that repeats, all the cells before its numbers.</summary>
    private static IEnumerable<ChannelLabel> LabelsOf(Block block)
    {
        bool firstSuffices = block.Series.DistinctBy(row => row.Cells[0]).Count() == block.Series.Count;
        return block.Series.Select(row => Labels.Parse(
            firstSuffices ? row.Cells[0] : string.Join('/', row.Cells[..block.Start].Where(cell => cell != ""))));
    }

    private sealed record Row(long Line, string[] Cells);

    /// <summary>Series whose numbers start at the same cell.</summary>
    private sealed record Block(string Title, RowOfTimes? Times, int Start, List<Row> Series);
}
