using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Layouts;

/// <summary>Lines that are looked at before their table's separator is known.</summary>
internal static class LooseLine
{
    /// <summary>The first that occurs, in the order of preference. Blanks do not count.</summary>
    public static Separator SeparatorOf(string line) =>
        Array.Find(SeparatorFinder.Candidates, separator => separator != Separator.Blanks && line.Contains((char)separator));

    /// <summary>Without quotes, and without the empty cells that pad the line.</summary>
    public static string[] Cells(string line, ReadLog log)
    {
        string[] cells = line.AsSpan().Count('"') % 2 == 0 ? RowReader.Split(line, SeparatorOf(line), log) : [line.Trim()];
        return cells[..(Array.FindLastIndex(cells, cell => cell != "") + 1)];
    }

    /// <summary>A line that is one cell, without its quotes and padding.</summary>
    public static string Whole(string line) => line.Trim(' ', '\t', ',', ';', '|', '"');

    public static bool StartsWithNumber(ReadOnlySpan<char> line) =>
        line.TrimStart(" \t,;|\"").TrimStart("-+−.") is [>= '0' and <= '9', ..];

    /// <summary>Every line with its number, empty ones too.</summary>
    public static IEnumerable<(long Number, string Text)> All(TextFile file)
    {
        using var reader = file.ReadRows(Separator.None);
        while (reader.Next())
            yield return (reader.Line, reader.RawText);
    }
}
