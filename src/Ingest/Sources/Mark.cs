namespace PhaseFit.Ingest.Sources;

/// <summary>One annotation or trigger, in seconds on its recording's clock.</summary>
internal readonly record struct Mark(string Name, double Time)
{
    /// <summary>One list of rising times for each name, in the order in which the names first occur.</summary>
    public static EventTimes[] Gather(IEnumerable<Mark> marks) =>
    [
        .. marks.Where(mark => double.IsFinite(mark.Time))
            .GroupBy(mark => ReadLog.Printable(mark.Name).Trim() is { Length: > 0 } name ? name : "mark", mark => mark.Time)
            .Select(times => new EventTimes(times.Key, [.. times.Distinct().Order()])),
    ];
}
