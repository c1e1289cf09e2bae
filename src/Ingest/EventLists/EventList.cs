using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.EventLists;

/// <summary>The numbers of one kind of event as their file has them, and the heading that says what they are.</summary>
/// <param name="Heading">Of their column or vector.</param>
/// <param name="Values">Rising, unless they are intervals.</param>
internal sealed record EventList(ChannelLabel Heading, double[] Values)
{
    /// <summary>What a file may say where its events do not rise.</summary>
    public const string OrderRemedy =
        "Sort them, one file a trial; if they are intervals, name them 'interval (ms)' or the like.";

    /// <summary>Of the kind or the heading; null where that says no more than "time".</summary>
    public string? Name { get; init; } = EventNames.IsGeneric(Heading.Name) ? null : Heading.Name;

    /// <summary>Whether they are a recording's own annotations, in seconds.</summary>
    public bool AreMarks { get; init; }

    /// <summary>Where the heading, or else the settings, give one.</summary>
    public TimeUnit? Unit { get; init; } = TimeNames.UnitOf(Heading);

    /// <summary>Where the file gives the rate of its sample numbers.</summary>
    public double? RateHz { get; init; }
}
