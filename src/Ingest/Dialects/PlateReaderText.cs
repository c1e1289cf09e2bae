using PhaseFit.Ingest.Layouts;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Dialects;

/// <summary>
/// Kinetic reads of a plate, as Gen5 and SoftMax Pro export them: a table of times and wells for each kind of read, and other
/// results below.
/// </summary>
internal static class PlateReaderText
{
    /// <summary>A larger file is no plate's, and is not searched to its end.</summary>
    private const long MostBytes = 64 << 20;

    public static IRecordingSource? Open(TextFile file, List<string> lines, ReadOptions options)
    {
        string? header =
            lines.Find(line => !LooseLine.StartsWithNumber(line) && TimeColumnOf(LooseLine.Cells(line, file.Log)) >= 0);
        if (header is null || file.Length > MostBytes)
            return null;
        var (reads, lastFilled) = FindReads(file, LooseLine.SeparatorOf(header));
        // One kind of read with nothing below it is a plain table, which may come in segments.
        if (reads.Count == 0 || (reads.DistinctBy(read => read.Name).Count() == 1 && lastFilled < reads[^1].End))
            return null;
        file.Log.Note("The file is a plate reader's export. Only its tables of wells are read.");
        var settings = Settings.Above(file, LooseLine.SeparatorOf(header), reads[0].First).AboutTime;
        var tables = file.Parts(reads.Select(read => (read.First, read.End)))
            .Zip(reads, (text, read) => (read.Name, text.Described(null, settings)));
        return TextLayouts.OpenBlocks(tables, options, file.Log);
    }

    /// <summary>−1 unless the cells are a header of time and mostly wells.</summary>
    private static int TimeColumnOf(string[] cells) =>
        cells.Count(TimeNames.IsWell) is > 0 and int wells && 2 * wells + 4 >= cells.Length
            ? Array.FindIndex(cells, cell => TimeNames.Means(Labels.Parse(cell).Name))
            : -1;

    /// <summary>A read runs from its header to the last row that starts like its first. The line above it is its name.</summary>
    private static (List<Read> Reads, long LastFilled) FindReads(TextFile file, Separator separator)
    {
        List<Read> reads = [];
        string? title = null;
        long lastFilled = 0;
        int time = -1;
        CellKind? kindOfTime = null;
        using var row = file.ReadRows(separator);
        while (row.Next())
        {
            var kind = time < 0 ? CellKind.Empty : Cell.Classify(row[time]);
            if (kind.IsValue() && kind == (kindOfTime ??= kind))
            {
                reads[^1] = reads[^1] with { End = row.Line + 1 };
                title = null;
            }
            else if (Array.FindAll(row.Texts(), cell => cell != "") is not [var first, ..] filled)
            {
                continue;
            }
            else if (TimeColumnOf(filled) >= 0)
            {
                time = Array.IndexOf(row.Texts(), filled[TimeColumnOf(filled)]);
                kindOfTime = null;
                reads.Add(new(ReadLog.Printable(title ?? reads.LastOrDefault()?.Name ?? "read"), row.Line, row.Line));
            }
            else
            {
                title = first.StartsWith("Plate:", StringComparison.Ordinal) && filled.Length > 1 ? filled[1] : first;
            }

            lastFilled = row.Line;
        }

        return (reads.FindAll(read => read.End > read.First), lastFilled);
    }

    private sealed record Read(string Name, long First, long End);
}
