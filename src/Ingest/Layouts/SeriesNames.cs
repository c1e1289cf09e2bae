using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Layouts;

/// <summary>The words by which a heading marks a column that tells series apart.</summary>
internal static class SeriesNames
{
    private static readonly HashSet<string> Trials =
        [.. "sweep trial episode run rep repeat repetition block session segment".Split(' ')];

    private static readonly HashSet<string> Channels =
    [
        .. ("id well channel chan ch kanal series variable signal sensor subject animal mouse participant cell neuron roi track "
        + "particle replicate sample oscillator node unit electrode led ledstate flags").Split(' '),
    ];

    private static readonly HashSet<string> Fillers = [.. "no nr num number index idx name label state".Split(' ')];

    /// <summary>Whether its series followed each other, and so are segments and not channels.</summary>
    public static bool NamesTrials(Column column) =>
        NamesSeries(column) && TimeNames.Words(column.Label.Name).Exists(Trials.Contains);

    /// <summary>True of "Well", "subject_id" and "Sweep number", but not of "cell count" or "Channel 2".</summary>
    public static bool NamesSeries(Column column) =>
        column.Label.Unit == "" && !column.Label.Name.Any(char.IsDigit)
        && TimeNames.Words(column.Label.Name).FindAll(word => !Fillers.Contains(word)) is [_, ..] words
        && (words[^1] == "id" || words.TrueForAll(word => Trials.Contains(word) || Channels.Contains(word)));
}
