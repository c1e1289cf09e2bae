using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Layouts;

/// <summary>The words by which a heading marks a column that tells series apart.</summary>
internal static class SeriesNames
{
    private static readonly string[] Trials = "sweep trial episode run rep repeat repetition block session segment".Split(' ');

    private static readonly string[] Channels =
        ("id well channel chan ch kanal series variable subject animal mouse participant cell neuron roi track particle "
        + "replicate oscillator node unit electrode").Split(' ');

    /// <summary>A column of such a name may as well hold a signal or count samples.</summary>
    private static readonly string[] Doubtful = ["signal", "sensor", "sample", "led", "ledstate", "flags"];

    private static readonly string[] Fillers = ["no", "nr", "num", "number", "index", "idx", "name", "label", "state"];

    private static readonly string[] Summaries =
        "total totals sum subtotal mean average avg median sd std stdev stddev sem summe gesamt mittelwert moyenne".Split(' ');

    /// <summary>True of "Total" and "Grand mean", but not of "Total protein" or "SD1".</summary>
    public static bool IsSummary(string name) => !name.Any(char.IsDigit)
        && TimeNames.Words(name) is [.. [] or ["grand" or "overall"], var word] && Summaries.Contains(word);

    /// <summary>Whether its series followed each other, and so are segments and not channels.</summary>
    public static bool NamesTrials(Column column) => NamesSeries(column) && Words(column.Label.Name).Exists(Trials.Contains);

    /// <summary>True of "Sweep 3".</summary>
    public static bool NamesOneTrial(Column column) => Words(column.Label.Name) is [var only] && Trials.Contains(only);

    /// <summary>True of "Well", "subject_id" and "Sweep number", but not of "cell count" or "Channel 2".</summary>
    public static bool NamesSeries(Column column) => IsPlain(column) && IsKind(column.Label.Name);

    public static bool MayNameSeries(Column column) =>
        NamesSeries(column) || (IsPlain(column) && Words(column.Label.Name) is [var only] && Doubtful.Contains(only));

    /// <summary>Whether a name, without any number in it, is that of a kind of series.</summary>
    public static bool IsKind(string name) => Words(name) is [.., var last] words
        && (last == "id" || words.TrueForAll(word => Trials.Contains(word) || Channels.Contains(word)));

    private static bool IsPlain(Column column) => column.Label.Unit == "" && !column.Label.Name.Any(char.IsDigit);

    private static List<string> Words(string name) => TimeNames.Words(name).FindAll(word => !Fillers.Contains(word));
}
