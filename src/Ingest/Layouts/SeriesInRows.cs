using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Layouts;

/// <summary>Tables in which time runs along the rows, each of which is a series. They are transposed.</summary>
internal static class SeriesInRows
{
    private const int FewestTimes = 8;
    private const int LinesSearched = 10;

    /// <summary>Without a row of times, only a table this many times wider than long is taken so.</summary>
    private const int FlatRatio = 20;

    public static IRecordingSource? Open(TextFile file, List<string> lines, ReadOptions options)
    {
        if (lines.Count == 0 || lines.MaxBy(line => line.Length) is not { Length: > 2 * FewestTimes } longest)
            return null;
        var separator = SeparatorFinder.Candidates.FirstOrDefault(
            each => each != Separator.Blanks && longest.Count((char)each) >= FewestTimes - 1, Separator.Blanks);
        if (!MayRunAlongRows(file, [.. WithQuotesClosed(lines)], longest.Count((char)separator) + 1, separator))
            return null;
        var rows = ReadRows(file, separator);
        var blocks = TimedBlocks(rows, file.Log);
        if (blocks.Count == 0 && Untimed(rows, file.Log) is { } flat)
            blocks.Add(flat);
        if (blocks.Count == 0)
            return null;
        file.Log.Note("Time runs along the rows, so the table is transposed.");
        WarnOfRest(rows, blocks, file.Log);
        blocks = blocks.ConvertAll(block => WithoutSummaries(block, file.Log));
        var settings = Settings.Above(file, separator, blocks[0].Series[0].Line - 1).AboutTime;
        // Blocks of one title are still different reads.
        var tables = blocks.Select((block, i) =>
            (blocks.Count(other => other.Title == block.Title) > 1 ? Invariant($"{block.Title} {i + 1}") : block.Title,
                Transposed(file, block, settings)));
        return TextLayouts.OpenBlocks(tables, options, file.Log.Within("transposed"));
    }

    /// <summary>A usual table shows itself by many rows that start with a number, and is not read into memory.</summary>
    private static bool MayRunAlongRows(TextFile file, List<string> lines, int width, Separator separator)
    {
        var byWidth = lines.ToLookup(line => line.Count((char)separator) >= FewestTimes && line.AsSpan().Count('"') % 2 == 0);
        if (!byWidth[true].Any() || byWidth[false].Count(line => LooseLine.StartsWithNumber(line)) > FewestTimes)
            return false;
        // The first lines of a wide table are few, so the file's length tells how many there are.
        double whole = Math.Max(1, (double)file.Length / lines.Sum(line => line.Length + 2));
        double numbered = whole * byWidth[true].Count(line => LooseLine.StartsWithNumber(line));
        return FlatRatio * whole * byWidth[true].Count() <= width || byWidth[true].Take(LinesSearched).Any(line =>
            Filled(RowReader.Split(line, separator, file.Log)) is var cells && RowOfTimes.Of(cells) is { } times
            && (times.Start == 0 ? numbered < width : numbered <= 2 || SeriesNames.IsKind(cells[0])));
    }

    /// <summary>A heading in a spreadsheet may break its line within quotes.</summary>
    private static IEnumerable<string> WithQuotesClosed(List<string> lines)
    {
        for (int i = 0; i < lines.Count; i++)
            yield return IsOpen(i) && IsOpen(i + 1) ? $"{lines[i]} {lines[++i]}" : lines[i];

        bool IsOpen(int i) => i < lines.Count && lines[i].AsSpan().Count('"') % 2 == 1;
    }

    private static Block WithoutSummaries(Block block, ReadLog log)
    {
        var summaries = block.Series.FindAll(row => block.Start > 0 && SeriesNames.IsSummary(row.Cells[0]));
        if (summaries.Count == 0 || block.Series.Count - summaries.Count < 2)
            return block;
        log.Warn(WarningKind.SkippedLines, "Left out for summing up the other rows: "
            + $"{Listed(summaries.ConvertAll(row => ReadLog.Quote(row.Cells[0])))}. If one is a series, give it another name.");
        return block with { Series = [.. block.Series.Except(summaries)] };
    }

    private static string[] Filled(string[] cells) => cells[..(Array.FindLastIndex(cells, cell => cell != "") + 1)];

    private static List<Row> ReadRows(TextFile file, Separator separator)
    {
        using var reader = file.ReadRows(separator);
        List<Row> rows = [];
        while (reader.Next())
        {
            if (Filled(reader.Texts()) is [_, ..] cells)
                rows.Add(new(reader.Line, cells));
        }

        return rows;
    }

    /// <summary>Each row of times, with the named rows of numbers below it.</summary>
    private static List<Block> TimedBlocks(List<Row> rows, ReadLog log)
    {
        List<Block> blocks = [];
        for (int i = 0; i < rows.Count - 1; i++)
        {
            if (RowOfTimes.Of(rows[i].Cells) is not { } times || (times.Start == 0 && (i > 0 || times.Counts)))
                continue;
            bool mayBeNumbered = times.Start == 0 || SeriesNames.IsKind(rows[i].Cells[0]);
            var series = rows.Skip(i + 1).TakeWhile(row => IsSeries(row, times.Start, mayBeNumbered)).ToList();
            if (series.Count == 0 || RowOfTimes.Of(series[0].Cells) is { IsNamed: true } || !ShowsTime(times, series))
                continue;
            RefuseLostTime(rows[i], times.Start - 1, series, log);
            int after = blocks.Count == 0 ? 0 : rows.IndexOf(blocks[^1].Series[^1]) + 1;
            string? title = rows[after..i].FindLast(row => row.Cells.Length == 1)?.Cells[0];
            blocks.Add(new(ReadLog.Printable(title ?? Invariant($"block {blocks.Count + 1}")), times, times.Start, series));
            i += series.Count;
        }

        // A row of numbers without a name below them shows that these were only settings.
        return blocks.Count > 0 && rows.Exists(row => row.Line > blocks[^1].Series[^1].Line && row.Cells.Length > FewestTimes
            && Cell.Classify(row.Cells[0]).IsValue()) ? [] : blocks;
    }

    /// <summary>
    /// The cell before the times may head numbers that describe the series, such as a dose, if it is a plain name.
    /// </summary>
    private static void RefuseLostTime(Row times, int cell, List<Row> series, ReadLog log)
    {
        if (cell > 0 && series.TrueForAll(row => Cell.Classify(row.Cells[cell]) == CellKind.Number)
            && (Cell.Classify(times.Cells[cell]) != CellKind.Text || times.Cells[cell].Any(char.IsDigit)))
        {
            throw log.Error($"{ReadLog.Place(times.Line, cell)}: {ReadLog.Quote(times.Cells[cell])} is no time, though time runs "
                + "along the rows. Write a bare number.");
        }
    }

    /// <summary>Channels too may be numbered 1, 2, 3… above rows that start with a word.</summary>
    private static bool ShowsTime(RowOfTimes times, List<Row> series) => times.IsNamed || times.Cells.Length > series.Count
        || (times.Start > 0
            && (!times.Counts || series.TrueForAll(row => TimeNames.IsWell(row.Cells[0]) || SeriesNames.IsKind(row.Cells[0]))));

    private static bool IsSeries(Row row, int start, bool mayBeNumbered) =>
        row.Cells.Length > start && (mayBeNumbered || row.Cells[..start].Any(cell => cell.Any(char.IsLetter)))
        && Cell.Classify(row.Cells[0]) != CellKind.Stamp && !row.Cells[0].Contains(':')
        && Cell.Classify(row.Cells[start]) is not CellKind.Text
        && 2 * row.Cells.Skip(start).Count(cell => Cell.Classify(cell) is CellKind.Number or CellKind.Missing or CellKind.Empty)
            > row.Cells.Length - start;

    private static Block? Untimed(List<Row> rows, ReadLog log)
    {
        var wide = rows.FindAll(row => row.Cells.Length > FewestTimes && row.Cells[0] is not ['#', ..]);
        int start = wide.TrueForAll(row => Cell.Classify(row.Cells[0]) == CellKind.Text) ? 1 : 0;
        if (wide.Count == 0 || wide.Exists(row => row.Cells.Length < Math.Max(100, FlatRatio * wide.Count)
            || Cell.Classify(row.Cells[start]).IsText() || Cell.Classify(row.Cells[^1]).IsText()))
        {
            return null;
        }

        double?[] firsts = [.. wide.Select(row => Settings.Parse(row.Cells[0]))];
        if (firsts is [var a, var b, _, ..] && b > a
            && firsts.Zip(firsts.Skip(1)).All(pair => (pair.Second - pair.First) / (b - a) is > 0.9 and < 1.1))
        {
            return null; // The first column is time after all.
        }

        log.Warn(WarningKind.LayoutAssumed,
            $"The table has {Counted(wide.Count, "row")} and far more columns, so it is transposed: time "
            + "is taken to run along the rows. If each row is one sample, put a line of names above them.");
        return new("", null, start, wide);
    }

    private static void WarnOfRest(List<Row> rows, List<Block> blocks, ReadLog log)
    {
        var rest = rows.Where(row => row.Line > blocks[0].Series[0].Line).Except(blocks.SelectMany(block => block.Series));
        if (rest.FirstOrDefault(row => row.Cells.Length > FewestTimes && RowOfTimes.Of(row.Cells) is null) is { } unread)
        {
            log.Warn(WarningKind.SkippedLines, Invariant($"From line {unread.Line}, rows are not read. ")
                + "If they are series, give each a plain name and bare numbers.");
        }
    }

    private static TextFile Transposed(TextFile file, Block block, IEnumerable<Setting> settings)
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
        return text.Described(labels, settings);
    }

    /// <summary>The first cell names a series or, where that repeats, all the cells before its numbers.</summary>
    private static IEnumerable<ChannelLabel> LabelsOf(Block block)
    {
        bool firstSuffices = block.Start > 0 && block.Series.DistinctBy(row => row.Cells[0]).Count() == block.Series.Count;
        return block.Series.Select(row => Labels.Parse(
            firstSuffices ? row.Cells[0] : string.Join('/', row.Cells[..block.Start].Where(cell => cell != ""))));
    }

    private sealed record Row(long Line, string[] Cells);

    /// <summary>Series whose numbers start at the same cell.</summary>
    private sealed record Block(string Title, RowOfTimes? Times, int Start, List<Row> Series);
}
