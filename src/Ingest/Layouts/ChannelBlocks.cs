using System.Text.RegularExpressions;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Layouts;

/// <summary>Blocks one below another that hold different channels. Blocks of the same channels are the table reader's.</summary>
internal static partial class ChannelBlocks
{
    /// <summary>A larger file is searched for further blocks only if a line above its first names the channel.</summary>
    private const long MostBytesSearched = 32 << 20;

    public static IRecordingSource? Open(TextFile file, List<string> lines, ReadOptions options)
    {
        var log = file.Log;
        var above = lines.TakeWhile(line => !LooseLine.StartsWithNumber(line)).ToList();
        string? title = above.Find(line => TitleOf(line) is not null);
        string? first = title ?? above.FindLast(line => HeadingsOf(line, log) is not null);
        if (first is null || (title is null && file.Length > MostBytesSearched))
            return null;
        string word = FirstWord().Match(first).Value;
        if (word == "" || !file.HoldsTwice(word))
            return null;
        var blocks = FindBlocks(file, line => !line.Contains(word, StringComparison.Ordinal) ? null
            : title is null ? HeadingsOf(line, log) : TitleOf(line));
        if (blocks.DistinctBy(block => block.Name).Count() < 2)
        {
            WarnOfTitles([.. blocks.Select(block => block.LineAbove)], log);
            return null;
        }

        log.Note($"The file has {Counted(blocks.Count, "block")} of different channels, which are taken as recorded together.");
        var starts = blocks.ConvertAll(block => block.First);
        var texts = file.Parts(starts.Zip(starts.Skip(1).Append(long.MaxValue))).ToList();
        // A rate at the top of the file holds for the later blocks too.
        var shared = new Table(texts[0].LoggedIn(log.Aside()), options).Settings.AboutTime.ToList();
        return TextLayouts.OpenBlocks(blocks.Zip(texts, (block, text) => (block.Name, text.Described(null, shared))), options,
            log);
    }

    // "#CHANNEL:CH1", "Source,CH2" or "Channel A".
    [GeneratedRegex(@"^[#%/\s""]*(?:(?:channel|kanal|source)(?: ?name)?""?\s*[:=,;\t|][\s""]*(?<name>[^,;\t|""]+)"
        + @"|(?<name>(?:channel |kanal |ch ?)\w{1,2}))[\s,;|""]*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Title();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex FirstWord();

    private static string? TitleOf(string line) =>
        Title().Match(line) is { Success: true } match ? ReadLog.Printable(match.Groups["name"].Value.Trim()) : null;

    /// <summary>Titles that differ in more than their numbers may name conditions, or channels.</summary>
    private static void WarnOfTitles(string[] titles, ReadLog log)
    {
        if (!titles.Contains("") && titles.DistinctBy(title => string.Concat(title.Where(char.IsLetter))).Count() > 1)
        {
            log.Warn(WarningKind.LayoutAssumed,
                $"The blocks {Listed([.. titles.Select(ReadLog.Quote)])} are taken as trials of the same "
                + "channels. If each is a channel of its own, write 'Channel: NAME' above it.");
        }
    }

    /// <summary>The names after the times in a header; null for another line.</summary>
    private static string? HeadingsOf(string line, ReadLog log)
    {
        string[] cells = LooseLine.Cells(line, log);
        return cells.Length > 1 && Labels.Parse(cells[0]).Name is var first && (first == "t" || TimeNames.Means(first))
            && !LooseLine.StartsWithNumber(cells[1])
            ? string.Join('+', cells[1..].Select(cell => Labels.Parse(cell).Name))
            : null;
    }

    /// <summary>A block starts below the last row of numbers before the line that names it.</summary>
    private static List<Block> FindBlocks(TextFile file, Func<string, string?> nameOf)
    {
        List<Block> blocks = [];
        string above = "";
        long lastRow = file.LinesBefore;
        foreach (var (number, line) in LooseLine.All(file))
        {
            bool isRow = LooseLine.StartsWithNumber(line);
            if (isRow)
                lastRow = number;
            else if ((blocks.Count == 0 || lastRow >= blocks[^1].First) && nameOf(line) is { } name)
                blocks.Add(new(lastRow + 1, name, above));
            above = isRow || line.Contains('=') ? "" : LooseLine.Whole(line) is [_, ..] words ? words : above;
            file.Log.CheckSegments(blocks.Count);
        }

        return blocks;
    }

    private sealed record Block(long First, string Name, string LineAbove);
}
