using System.Text;
using System.Text.RegularExpressions;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>
/// Rewrites a terminal's log as a table, line for line. Its lines label their values ("x:1.5, y:2") or follow the
/// terminal's own stamp ("12:00:01.250 -> 1.5,2").
/// </summary>
internal static partial class SerialLog
{
    private const int LinesTried = 25;

    /// <summary>The file itself, unless its first lines show such a log.</summary>
    public static TextFile AsTable(TextFile file, List<string> lines)
    {
        if (!lines.TakeLast(LinesTried).Any(line => line.AsSpan().ContainsAny(':', '=')))
            return file;
        var tried = lines.TakeLast(LinesTried).Select(Part).ToList();
        var labelled = tried.Select(line => Pairs(line.Body)).Where(pairs => pairs.Count > 0).ToList();
        bool stamped = 2 * tried.Count(line => line.Stamp != "") > tried.Count;

        // Settings also label their values, but each name comes once.
        ChannelLabel[] labels = 2 * labelled.Count <= tried.Count || tried.Count(line => IsNumbers(line.Body)) > 1 ? [] :
        [
            .. lines.SelectMany(line => Pairs(Part(line).Body)).CountBy(pair => pair.Label)
                .Where(label => label.Value > Math.Max(2, lines.Count / 20)).Select(label => label.Key),
        ];
        if (labels.Length == 0 && !(stamped && 2 * tried.Count(line => IsNumbers(line.Body)) > tried.Count))
            return file;
        if (labels.Length > 1 && labelled.TrueForAll(pairs => pairs.Count < labels.Length))
            throw file.Log.Error("Each sample is spread over several lines. Print all the values of a sample on one line.");
        file.Log.Note($"The file is a log whose lines {(labels.Length > 0 ? "label their values" : "start with a stamp")}.");
        return file.Rewritten(writer => Write(file, writer, labels, stamped),
            labels.Length == 0 ? null : stamped ? [new("time", ""), .. labels] : [.. labels]);
    }

    private static void Write(TextFile file, TextWriter writer, ChannelLabel[] labels, bool stamped)
    {
        using var row = file.ReadRows(Separator.None);
        bool hasData = false;
        while (row.Next())
        {
            var (stamp, body) = Part(row.RawText.Trim());
            var pairs = labels.Length > 0 ? Pairs(body) : [];
            string[] cells = labels.Length == 0 ? IsNumbers(body) ? Gaps().Split(body.TrimEnd(',', ';')) : []
                : pairs.Count > 0 && pairs.TrueForAll(pair => labels.Contains(pair.Label))
                    && pairs.DistinctBy(pair => pair.Label).Count() == pairs.Count
                    ? Array.ConvertAll(labels, label => pairs.Find(pair => pair.Label == label).Value ?? "NaN")
                    : [];
            hasData |= cells.Length > 0;
            writer.Write(cells.Length > 0 ? string.Join('\t', stamped ? [stamp, .. cells] : cells)
                : !hasData && labels.Length == 0 && body.AsSpan().ContainsAny(',', '\t') ? "time\t" + body.Replace(',', '\t')
                : ReadLog.Printable(body).Replace('"', '\''));
            if (!row.LacksLineBreak)
                writer.Write('\n');
        }
    }

    private static (string Stamp, string Body) Part(string line) =>
        Prefix().Match(line) is { Success: true } match
            && Stamp.TryParse(Encoding.UTF8.GetBytes(match.Groups["stamp"].Value), out _)
            ? (match.Groups["stamp"].Value, line[match.Length..])
            : ("", line);

    private static bool IsNumbers(string text) =>
        text != "" && Gaps().Split(text.TrimEnd(',', ';')).All(cell => Value().Match(cell).Length == cell.Length);

    /// <summary>
    /// Empty unless the whole line is pairs. Between two colons stand a value, perhaps its unit, and the next name.
    /// </summary>
    private static List<(ChannelLabel Label, string Value)> Pairs(string line)
    {
        string[] pieces = line.Split([':', '='], StringSplitOptions.TrimEntries);
        List<(ChannelLabel, string)> pairs = [];
        string name = pieces[0].TrimStart('>');
        for (int i = 1; i < pieces.Length; i++)
        {
            if (name == "" || !char.IsLetter(name[0]) || name.AsSpan().ContainsAny(",;\t")
                || Value().Match(pieces[i]) is not { Success: true } value)
            {
                return [];
            }

            string[] words = Gaps().Split(pieces[i][value.Length..].Trim(' ', '\t', ',', ';', '|'));
            bool last = i == pieces.Length - 1, hasUnit = words.Length > (last ? 0 : 1) && Labels.IsUnit(words[0]);
            var label = Labels.Parse(name);
            pairs.Add((hasUnit ? label with { Unit = words[0] } : label, value.Value));
            name = string.Join(' ', words[(hasUnit ? 1 : 0)..]);
        }

        return name == "" ? pairs : [];
    }

    [GeneratedRegex(@"^(?:\[(?<stamp>[0-9][^\]]{4,40})\]|(?<stamp>[0-9][-0-9:./ T]{4,40}?) ?->)\s*")]
    private static partial Regex Prefix();

    [GeneratedRegex(@"^[-+]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|(?i:nan|inf|ovf)\b)")]
    private static partial Regex Value();

    [GeneratedRegex(@"\s*[,;|]\s*|\s+")]
    private static partial Regex Gaps();
}
