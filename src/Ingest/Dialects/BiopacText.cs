using System.Text.RegularExpressions;
using PhaseFit.Ingest.Layouts;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Dialects;

/// <summary>
/// Text from AcqKnowledge and Biopac Student Lab: the interval, the number of channels, a line for each one's name and for
/// its unit, and then the table's headings and its counts of samples.
/// </summary>
internal static partial class BiopacText
{
    private const int LinesSearched = 12;
    private const int MostHeaderLines = 500;

    public static IRecordingSource? Open(TextFile file, List<string> lines, ReadOptions options)
    {
        if (!lines.Take(LinesSearched).Any(line => Interval().IsMatch(line)))
            return null;
        var head = LooseLine.All(file).SkipWhile(line => !Interval().IsMatch(line.Text)).Take(MostHeaderLines).ToList();
        if (head.Count < 2 || ChannelCount().Match(head[1].Text) is not { Success: true } counted)
            return null;
        int count = int.Parse(counted.Groups[1].Value, null);
        var rest = head.Skip(2 + 2 * count).Where(line => LooseLine.Whole(line.Text) != "").ToList();
        if (rest.Count == 0)
            throw file.Log.Damaged("Biopac text", "it ends within its header");
        string[] headings = LooseLine.StartsWithNumber(rest[0].Text) ? [] : LooseLine.Cells(rest[0].Text, file.Log);
        long firstLine = rest[0].Number + (headings.Length == 0 ? 0 : 1);
        if (headings.Length > 0 && rest.Count > 1 && CountsOf(rest[1].Text, headings.Length > count, file.Log) is { } counts)
        {
            firstLine = rest[1].Number + 1;
            if (counts.Distinct().Count() > 1)
            {
                file.Log.Warn(WarningKind.RateAssumed,
                    "The channels have different numbers of samples, and so different rates, but each "
                    + "row is read as one moment. If a slower channel ends early, resample it before the export.");
            }
        }

        var labels = Enumerable.Range(0, count).Select(i =>
            new ChannelLabel(Printed(2 + 2 * i), Printed(3 + 2 * i))
            {
                Aliases = headings.Length >= count ? [new(headings[headings.Length - count + i])] : [],
            }).ToList();
        if (headings.Length > count)
            labels.Insert(0, new("Time", headings[0]));
        var interval = Interval().Match(head[0].Text).Groups;
        file.Log.Note("The file is a text export of Biopac, whose header gives the rate, the names and the units.");
        Setting[] settings = [new("Sample interval", [$"{interval[1].Value} {interval[2].Value}"], head[0].Number, 0)];
        return TextLayouts.OpenTable(file.From(firstLine).Described(labels, settings), options);

        string Printed(int line) => ReadLog.Printable(LooseLine.Whole(head[line].Text));
    }

    [GeneratedRegex(@"^""?([0-9][0-9.,eE+-]*) ?(\w+)/sample")]
    private static partial Regex Interval();

    [GeneratedRegex(@"^""?([0-9]{1,3}) channels?")]
    private static partial Regex ChannelCount();

    /// <summary>Null unless the line counts each channel's samples. It has no time, and may say "samples".</summary>
    private static string[]? CountsOf(string line, bool hasTimes, ReadLog log)
    {
        string[] cells = LooseLine.Cells(line, log);
        bool counts = line.Contains("samples", StringComparison.Ordinal)
            || (hasTimes ? cells is ["", ..] : Array.TrueForAll(cells, cell => cell.Length > 1 && cell.All(char.IsAsciiDigit)));
        return counts ? Array.FindAll(cells, cell => cell != "") : null;
    }
}
