using System.Text;
using System.Text.RegularExpressions;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>The words by which a heading marks a column as time, as a row number or as a remark.</summary>
internal static partial class TimeNames
{
    private static readonly string[] OtherScripts = ["время", "час", "χρόνος", "時間", "时间", "時刻", "시간"];

    private static readonly HashSet<string> Times =
    [
        "time", "times", "timestamp", "timestamps", "datetime",
        .. "zeit uhrzeit temps tiempo tempo tijd tid czas čas aika idő zaman timp".Split(' '),
        .. OtherScripts,
    ];

    private static readonly HashSet<string> Hints = [.. "t ts elapsed relative stamp epoch unix date datum".Split(' ')];

    private static readonly HashSet<string> Counters =
        [.. "index idx i n k no nr num number sample samples row frame point points sequence seq scan unnamed".Split(' ')];

    private static readonly HashSet<string> Remarks =
        [.. "comment comments note notes remark remarks label annotation kommentar".Split(' ')];

    /// <summary>Whether the name means time and nothing else, as "Time" and "time_ms" do.</summary>
    public static bool Means(string name) =>
        Words(name) is var words && words.Exists(Times.Contains) && words.TrueForAll(IsAboutTime);

    /// <summary>Whether the name may mean time, as "t", "millis" and "Reaction time" may.</summary>
    public static bool Suggests(string name) =>
        Words(name) is [var first, ..] words && !IsNumberedUnit(name, words)
        && (words.Exists(Times.Contains) || Hints.Contains(first) || words.TrueForAll(IsAboutTime)
            || words is ["x", "value" or "axis"] || OccursInOtherScript(name));

    /// <summary>Whether every word of the name is understood, so that none can be an unknown unit.</summary>
    public static bool IsUnderstood(string name) => Words(name).TrueForAll(IsAboutTime);

    public static bool OccursInOtherScript(string text) =>
        Array.Exists(OtherScripts, word => text.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>The unit beside the name or, failing that, the last one within it.</summary>
    public static TimeUnit? UnitOf(ChannelLabel label) => label.Unit == ""
        ? Words(label.Name).Select(TimeUnits.Find).LastOrDefault(unit => unit is not null)
        : TimeUnits.Find(label.Unit);

    public static bool IsCounter(ChannelLabel label) =>
        label.Unit == ""
            ? label.Name is "#" || (Words(label.Name) is [_, ..] words && words.TrueForAll(Counters.Contains))
            : label.Unit.Length > 1 && Counters.Contains(label.Unit.ToLowerInvariant());

    public static bool HintsAtCounter(string name) =>
        Words(name).Exists(word => Counters.Contains(word) || word is "counter" or "count" or "packet" or "package" or "nseq");

    /// <summary>Whether the name or the size of times shows that a computer's clock gave them.</summary>
    public static bool AreStamps(string name, double first) =>
        first >= 1e9 || name.Contains("stamp", StringComparison.OrdinalIgnoreCase);

    public static bool IsRemark(string name) => Remarks.Contains(name.ToLowerInvariant());

    /// <summary>Whether the name is that of a plate's well, from A1 to P48.</summary>
    public static bool IsWell(string name) => Well().IsMatch(name);

    [GeneratedRegex("^[A-P]:?(?:0?[1-9]|[1-4][0-9])$")]
    private static partial Regex Well();

    // D10, H11 and S2 number a well or a sensor, and do not mean days, hours and seconds.
    private static bool IsNumberedUnit(string name, List<string> words) =>
        words is [{ Length: <= 2 } only] && TimeUnits.Find(only) is not null && char.IsAsciiDigit(name[^1]);

    private static bool IsAboutTime(string word) =>
        Times.Contains(word) || Hints.Contains(word) || TimeUnits.Find(word) is not null;

    /// <summary>The runs of letters in lower case. "elapsedMillis" has two, and "mS" one.</summary>
    public static List<string> Words(string name)
    {
        var spaced = new StringBuilder();
        for (int i = 0; i < name.Length; i++)
        {
            if (i >= 2 && char.IsUpper(name[i]) && char.IsLower(name[i - 1]) && char.IsLetter(name[i - 2]))
                spaced.Append(' ');
            spaced.Append(char.IsLetter(name[i]) ? char.ToLowerInvariant(name[i]) : ' ');
        }

        return [.. spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }
}
