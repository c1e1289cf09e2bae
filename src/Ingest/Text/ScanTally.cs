using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>Counts the rows and cells that gave no sample, so that none is passed over in silence.</summary>
internal sealed class ScanTally(Column[] wanted)
{
    private const int MostChannelsNamed = 5;

    public long Comments { get; set; }

    public Occurrences Empty { get; } = new();

    public Occurrences Padding { get; } = new();

    public Occurrences Text { get; } = new();

    public Occurrences Short { get; } = new();

    public Occurrences CutOff { get; } = new();

    /// <summary>For each wanted column.</summary>
    public Occurrences[] Missing { get; } = Array.ConvertAll(wanted, _ => new Occurrences());

    public void Report(ReadLog log, string[] names)
    {
        if (Comments > 0)
            log.Note($"Passed over {Counted(Comments, "comment line")} among the data.");
        if (Empty.Count > 0)
            log.Note(Invariant($"Passed over {Counted(Empty.Count, "empty row")}, from line {Empty.FirstLine}."));
        if (Padding.Count > 0)
            log.Note(Invariant($"Passed over {Counted(Padding.Count, "row")} of padding, from line {Padding.FirstLine}."));
        if (Text.Count > 0)
        {
            log.Warn(WarningKind.SkippedLines, Invariant($"Passed over {Counted(Text.Count, "line")} without numbers, from line ")
                + Invariant($"{Text.FirstLine}: {Text.FirstText}. If such a line stands for a sample, write NaN in its cells."));
        }

        if (Short.Count > 0)
        {
            log.Warn(WarningKind.ShortRows,
                Invariant($"Cells are absent in {Counted(Short.Count, "row")}, from line {Short.FirstLine}. ")
                + "They are taken to be the last ones and read as missing; check that the others are in their columns.");
        }

        if (CutOff.Count > 0)
        {
            log.Warn(WarningKind.CutOff,
                Invariant($"The file stops in the middle of line {CutOff.FirstLine}, {CutOff.FirstText}, ")
                + "which is left out. Check that the export or the copy finished.");
        }

        List<string> gaps = [];
        for (int i = 0; i < names.Length; i++)
        {
            if (Missing[i].Count > 0)
                gaps.Add(Invariant($"{Missing[i].Count:N0} in {ReadLog.Quote(names[i])}, from line {Missing[i].FirstLine}"));
        }

        if (gaps.Count > 0)
        {
            int more = gaps.Count - MostChannelsNamed;
            log.Warn(WarningKind.MissingSamples, $"Samples are missing: {string.Join("; ", gaps.Take(MostChannelsNamed))}"
                + (more > 0 ? $"; and some in {Counted(more, "more channel")}." : "."));
        }
    }
}

/// <summary>How often something occurred in a file, and where first.</summary>
internal sealed class Occurrences
{
    public long Count { get; private set; }

    public long FirstLine { get; private set; }

    /// <summary>In quotes.</summary>
    public string FirstText { get; private set; } = "";

    public void Add(long line, string text = "", long count = 1)
    {
        if (Count == 0)
            (FirstLine, FirstText) = (line, ReadLog.Quote(text));
        Count += count;
    }
}
