using PhaseFit.Core.Numerics;

namespace PhaseFit.PhaseEstimation.Summaries;

/// <summary>A channel of a table of rhythms.</summary>
/// <param name="Signal">Its samples.</param>
/// <param name="Rhythm">Null where it has none.</param>
/// <param name="Refusal">Why it has none.</param>
internal sealed record TableChannel(Signal Signal, RhythmSummary? Rhythm, string Refusal);

/// <summary>
/// The channels of a recording, each by itself, and how those of like period keep step with one another and a drive.
/// </summary>
internal sealed class RhythmTable
{
    // Periods within this factor of the median are one population's.
    private const double Alike = 1.25;

    private readonly Dictionary<RhythmSummary, DriveLocking> _lockings;

    /// <param name="channels">At least one has a rhythm.</param>
    /// <param name="drive">Null where there is none.</param>
    public RhythmTable(IReadOnlyList<TableChannel> channels, PeriodicDrive? drive)
    {
        Channels = channels;
        Drive = drive;
        Rhythms = [.. channels.Select(channel => channel.Rhythm).OfType<RhythmSummary>()];
        Periods = [.. Rhythms.Select(rhythm => rhythm.Period.Value).Order()];
        Population = [.. Rhythms.Where(IsOfPopulation)];
        Synchrony = Population.Count > 1 && new Synchrony(Population) is { Mean: >= 0 } synchrony ? synchrony : null;
        _lockings = drive is null ? [] : Rhythms.ToDictionary(rhythm => rhythm, rhythm => DriveLocking.Of(rhythm, drive));
    }

    public IReadOnlyList<TableChannel> Channels { get; }

    public IReadOnlyList<RhythmSummary> Rhythms { get; }

    /// <summary>In seconds, shortest first.</summary>
    public double[] Periods { get; }

    /// <summary>Of two middle periods the shorter, so that it is some channel's.</summary>
    public double TypicalPeriod => Periods[(Periods.Length - 1) / 2];

    /// <summary>The rhythms near the typical period.</summary>
    public IReadOnlyList<RhythmSummary> Population { get; }

    /// <summary>Null where no two of the population have a phase at once.</summary>
    public Synchrony? Synchrony { get; }

    public PeriodicDrive? Drive { get; }

    public bool IsOfPopulation(RhythmSummary rhythm) => Math.Abs(Math.Log(rhythm.Period.Value / TypicalPeriod)) < Math.Log(Alike);

    public DriveLocking? LockingOf(RhythmSummary rhythm) => _lockings.GetValueOrDefault(rhythm);

    /// <summary>In radians; null outside the population.</summary>
    public double? LeadOf(RhythmSummary rhythm) =>
        IsOfPopulation(rhythm) && Synchrony?.LeadOf(rhythm) is { } lead && double.IsFinite(lead) ? lead : null;

    /// <summary>
    /// The median over the population of the length of the cycle at a time; NaN where fewer than half have one.
    /// </summary>
    public double PeriodAt(double time)
    {
        double[] lengths = [.. Population.Select(rhythm => rhythm.Phase.LengthAt(time)).Where(double.IsFinite)];
        return 2 * lengths.Length >= Population.Count ? Statistics.Median(lengths) : double.NaN;
    }
}
