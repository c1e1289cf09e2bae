using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.EventLists;

/// <summary>Chooses among the kinds of event in one file.</summary>
internal static class EventKinds
{
    /// <summary>
    /// Kinds fill each other's gaps if, together, their intervals vary by less than this share of the largest's.
    /// </summary>
    private const double ClearlySteadier = 0.7;

    public static EventList OfMarks(EventTimes[] kinds, string? wanted, ReadLog log)
    {
        var chosen = Choose([.. kinds.Select(kind => kind.Name)], wanted, "", log).Select(i => kinds[i]).ToList();
        return new(new("time", "s"), Merge(chosen.Select(kind => kind.Times.ToArray())))
        {
            Name = string.Join('+', chosen.Select(kind => kind.Name)),
            AreMarks = true,
        };
    }

    /// <summary>The only kind, or those that a word names: one by its name or number, or several joined by +.</summary>
    /// <param name="names">Of all kinds.</param>
    /// <param name="wanted">The user's word.</param>
    /// <param name="cause">A sentence, with its final blank, that says where the kinds come from.</param>
    /// <param name="log">Where errors are made.</param>
    public static int[] Choose(string[] names, string? wanted, string cause, ReadLog log)
    {
        if (wanted is null && names.Length == 1)
            return [0];
        try
        {
            string word = wanted ?? throw new InputException("No name is given.");
            string[] words = names.Contains(word.Trim(), StringComparer.OrdinalIgnoreCase) ? [word] : word.Split('+');
            return [.. words.Select(each => ChannelNames.Find(names, each)).Distinct()];
        }
        catch (InputException mistake)
        {
            throw log.Error($"{cause}Say which events to take, with --event-name NAME (ReadOptions.EventName), or A+B for "
                + $"several: {ChannelNames.List(names)}.", mistake);
        }
    }

    public static double[] Merge(IEnumerable<IEnumerable<double>> kinds) =>
        [.. kinds.SelectMany(times => times).Distinct().Order()];

    /// <summary>Whether each kind ends before the next starts, as the stages of an experiment do.</summary>
    public static bool FollowEachOther(IReadOnlyList<List<double>> kinds) =>
        kinds.Zip(kinds.Skip(1)).All(pair => pair.First[^1] < pair.Second[0]);

    /// <summary>
    /// Whether the kinds are classes of one train, such as normal and ectopic beats, and not trains of their own.
    /// </summary>
    public static bool FillEachOthersGaps(IReadOnlyList<List<double>> kinds)
    {
        var largest = kinds.MaxBy(times => times.Count)!;
        return largest.Count < 3 || Variation(Merge(kinds)) < ClearlySteadier * Variation([.. largest]);
    }

    /// <summary>The intervals' standard deviation over their mean.</summary>
    private static double Variation(double[] times)
    {
        double mean = (times[^1] - times[0]) / (times.Length - 1);
        return Math.Sqrt(times.Zip(times.Skip(1)).Average(pair => Math.Pow((pair.Second - pair.First) / mean - 1, 2)));
    }
}
