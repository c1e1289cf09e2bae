using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Summaries;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Rhythms;

/// <summary>Every channel's rhythm, their synchrony, and their entrainment by a drive.</summary>
internal sealed class RhythmsChapter(RhythmTable table) : Chapter
{
    private readonly RhythmFigures _figures = new(table);
    private readonly RhythmRows _rows = new(table);

    public override bool Leads => true;

    private TimeUnit PeriodUnit => _rows.PeriodUnit;

    private string DriveName => $"{table.Drive!.Recorded?.Name ?? "the drive"} ({PeriodUnit.Format(table.Drive.Period, 3)})";

    public override Result AddTo(Result result, int grid) => result with
    {
        Rhythms = new()
        {
            Channels = _rows.Channels,
            Refused = _rows.Refused,
            OrderParameter = table.Synchrony?.Mean,
            Drive = table.Drive?.Recorded?.Name,
            DrivePeriod = table.Drive?.Period,
        },
    };

    public override IEnumerable<Answer> Answers()
    {
        int weak = table.Rhythms.Count(rhythm => WarningKind.WeakRhythm.IsIn(rhythm.Phase.Warnings));
        string[] details = [PeriodDetail(), EntrainmentDetail(), SynchronyDetail(), RefusalDetail(), ChanceDetail()];
        List<Fact> facts =
        [
            new("With a rhythm", Invariant($"{table.Rhythms.Count:N0} of {table.Channels.Count:N0}")),
            new(table.Rhythms.Count > 1 ? "Median period" : "Period", PeriodUnit.Format(table.TypicalPeriod, 3)),
        ];
        if (table.Synchrony is { } synchrony)
            facts.Add(new("Order parameter", Number(synchrony.Mean, 2)));
        if (table.Drive is not null)
            facts.Add(new("Entrained", Invariant($"{WithVerdict(Verdict.Detected).Count:N0} of {table.Rhythms.Count:N0}")));
        yield return new(weak == table.Rhythms.Count || MayBeChance ? Tone.Doubt : Tone.Finding,
            table.Rhythms.Count > 1 ? "Rhythms found" : "Rhythm found", Headline(),
            string.Join(' ', details.Where(detail => detail.Length > 0)), _figures.HeatMap(), facts);
    }

    public override IEnumerable<Section> Sections()
    {
        if (table.Drive is { } drive)
        {
            yield return new("Entrainment", [_figures.DrivePhases(drive), new Paragraph(
                $"The drive's cycle starts at {drive.Recorded?.Account.Origin ?? "time 0"}. The first third of each channel's "
                + "cycles is left to the transient. A channel whose own period equals the drive's looks entrained too.")]);
        }

        yield return new("Periods",
            table.Rhythms.Count > 1 ? [_figures.Periods(), _figures.Spectrogram()] : [_figures.Spectrogram()]);
        if (table.Synchrony is { } synchrony)
            yield return new("Phases", [_figures.Raster(), _figures.OrderParameter(synchrony)]);
        yield return new("Every channel", [.. _rows.Blocks()]);
    }

    public override IEnumerable<OutputFile> Tables(int grid) => [_rows.File()];

    private string Headline()
    {
        int count = table.Rhythms.Count;
        string typical = PeriodUnit.Format(table.TypicalPeriod, 3);
        string all = count == 2 ? "Both channels" : Invariant($"All {count:N0} channels");
        string who = count == table.Channels.Count ? all : Invariant($"{count:N0} of {table.Channels.Count:N0} channels");
        string rhythm = count == 1 ? $"{table.Rhythms[0].Phase.Name} oscillates with a period of {typical}"
            : AreAlike ? $"{who} oscillate, with a median period of {typical}"
            : $"{who} oscillate, with periods from {Format(table.Periods[0])} to {Format(table.Periods[^1])}";
        if (table.Drive is null)
            return rhythm + ".";
        int entrained = WithVerdict(Verdict.Detected).Count;
        if (entrained == 0)
            return $"{rhythm}, and there is no sign of entrainment by {DriveName}.";
        string which = entrained <= 2
            ? Listed(WithVerdict(Verdict.Detected).ConvertAll(each => each.Phase.Name))
            : Invariant($"{entrained:N0}");
        return count == 1
            ? $"{rhythm}, and is entrained by {DriveName}."
            : $"{rhythm}, and {which} {(entrained == 1 ? "is" : "are")} entrained by {DriveName}.";
    }

    private bool AreAlike => 4 * table.Population.Count > 3 * table.Rhythms.Count;

    private string PeriodDetail()
    {
        const int MostListed = 4;
        if (table.Rhythms.Count <= MostListed || !AreAlike)
            return Listed([.. table.Rhythms.Select(each => $"{each.Phase.Name} has {_rows.WithMargin(each.Period)}")]) + ".";
        double margin = Statistics.Median([.. table.Rhythms.Select(rhythm => rhythm.Period.Upper - rhythm.Period.Value)]);
        return $"Half of the periods lie between {Format(Statistics.QuantileOfSorted(table.Periods, 0.25))} and "
            + $"{Format(Statistics.QuantileOfSorted(table.Periods, 0.75))}, and each is known to about ± "
            + $"{PeriodUnit.Format(margin, 1)}.";
    }

    private string EntrainmentDetail()
    {
        if (table.Drive is not { } drive)
            return "";
        var groups = WithVerdict(Verdict.Detected).GroupBy(rhythm => table.LockingOf(rhythm)!.Ratio).Select(group =>
        {
            int turns = group.Key.TargetTurns;
            var mean = Synchrony.MeanDirection([.. group.Select(rhythm => turns * table.LockingOf(rhythm)!.Phase)]);
            string[] each = [.. group.Select(rhythm => $"{rhythm.Phase.Name} peaks {After(table.LockingOf(rhythm)!.Phase)}")];
            string peaks = each.Length <= 4
                ? Listed(each)
                : $"{Counted(each.Length, "channel")} peak on average {After(Angle.Wrap(mean.Phase) / turns)}";
            return $"Locked at {RhythmRows.Spelled(group.Key)}, {peaks} after the drive's cycle starts.";
        });
        var unclear = WithVerdict(Verdict.Unidentifiable).ConvertAll(rhythm => rhythm.Phase.Name);
        return string.Join(' ', unclear.Count == 0
            ? groups
            : groups.Append($"For {Listed(unclear)}, the cycles are too few or too uneven to show a lock."));

        string After(double phase) => PeriodUnit.Format(phase / Math.Tau * drive.Period, 2);
    }

    private string SynchronyDetail()
    {
        if (table.Synchrony?.Order.Where(double.IsFinite).ToArray() is not { Length: >= 5 } order || table.Population.Count < 5)
            return "";
        return $"Their order parameter, which is 1 in perfect step, averages {Number(order[..(order.Length / 5)].Average(), 2)} "
            + $"over the first fifth of the time and {Number(order[^(order.Length / 5)..].Average(), 2)} over the last. "
            + $"Its lowest is {Number(order.Min(), 2)}.";
    }

    // Noise passes in up to one channel of a hundred, and seldom in three times as many.
    private bool MayBeChance => table.Rhythms.Count <= 0.03 * table.Channels.Count && table.Rhythms.All(rhythm =>
        rhythm.Phase.Account.Evidence < Math.Log(100.0 * table.Channels.Count));

    private string ChanceDetail() => MayBeChance ? "Among so many channels, noise alone can show as much." : "";

    private string RefusalDetail() => _rows.Refused.Count == 0
        ? ""
        : $"No rhythm stands out in {Listed([.. _rows.Refused.Select(channel => channel.Name)])}.";

    private List<RhythmSummary> WithVerdict(Verdict verdict) =>
        [.. table.Rhythms.Where(rhythm => table.LockingOf(rhythm)!.Verdict == verdict)];

    private string Format(double seconds) => PeriodUnit.For(seconds).Format(seconds, 3);
}
