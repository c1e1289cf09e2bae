using PhaseFit.PhaseEstimation.Summaries;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Rhythms;

/// <summary>A row for each channel: in the result, on the page and in <c>rhythms.csv</c>.</summary>
internal sealed class RhythmRows(RhythmTable table)
{
    private const int MostRows = 400;

    private const string Header = "channel,unit,period_s,period_lower_s,period_upper_s,cycles,amplitude,damping_per_s,"
        + "damping_lower_per_s,damping_upper_per_s,first_peak_s,lead_rad,evidence,entrainment,channel_turns,drive_turns,"
        + "drive_phase_rad,note";

    private const string Legend = "The amplitude is half the range of the mean waveform. The half-life is that of the amplitude, "
        + "where it clearly falls. The lead is how much earlier than the channels' mean a channel peaks. With an evidence of 3, "
        + "noise shows as clear a rhythm about once in 1,000 recordings, and with 6 once in a million.";

    public IReadOnlyList<ChannelRhythm> Channels => field ??= [.. table.Rhythms.Select(ResultOf)];

    public IReadOnlyList<RefusedChannel> Refused => field ??=
        [.. table.Channels.Where(each => each.Rhythm is null).Select(each => new RefusedChannel(each.Signal.Name, each.Refusal))];

    public TimeUnit PeriodUnit => Clock.For(table.TypicalPeriod);

    private TimeUnit Clock => table.Channels[0].Signal.Time.Unit;

    public static string Spelled(Ratio ratio) => Invariant($"{ratio.TargetTurns}:{ratio.SourceTurns}");

    public string WithMargin(Interval period)
    {
        var unit = Clock.For(period.Value);
        return $"{Number(period.Value / unit.Seconds, 4)} ± {unit.Format(period.Upper - period.Value, 2)}";
    }

    public IEnumerable<Block> Blocks()
    {
        string[] header = ["Channel", "Period", "Cycles", "Amplitude", "Half-life", "First peak", "Lead", "Evidence"];
        yield return new Grid([.. header, .. table.Drive is null ? Array.Empty<string>() : ["Entrained"]],
            [.. table.Rhythms.Zip(Channels, Cells)])
        { MostRows = MostRows };
        yield return new Paragraph(Legend);
        if (Refused.Count > 0)
            yield return new Grid(["Without a rhythm", "Why"], [.. Refused.Select(each => new[] { each.Name, each.Reason })]);
    }

    public OutputFile File() => OutputFile.Table("rhythms.csv", Header, rows =>
    {
        int next = 0;
        foreach (var (signal, rhythm, refusal) in table.Channels)
        {
            var row = rhythm is null ? null : Channels[next++];
            rows.Text(signal.Name).Text(signal.Unit);
            Numbers(rhythm?.Period.Value, rhythm?.Period.Lower, rhythm?.Period.Upper, rhythm?.Phase.Cycles.Count, row?.Amplitude,
                row?.Damping?.Value, row?.Damping?.Lower, row?.Damping?.Upper);
            rows.LongNumber(row?.FirstPeak ?? double.NaN);
            Numbers(row?.Lead, row?.Evidence);
            var locking = row?.Entrainment;
            rows.Text(locking is null ? "" : Spelling.Of(locking.Verdict));
            Numbers(locking?.Ratio.TargetTurns, locking?.Ratio.SourceTurns, locking?.Phase);
            rows.Text(row is null ? refusal : string.Join(' ', row.Warnings)).End();
        }

        void Numbers(params double?[] values) => Array.ForEach(values, value => rows.Number(value ?? double.NaN));
    });

    private ChannelRhythm ResultOf(RhythmSummary rhythm) => new(rhythm.Phase.Name)
    {
        Amplitude = rhythm.Amplitude,
        Damping = rhythm.Damping,
        FirstPeak = rhythm.Peaks[0],
        Lead = table.LeadOf(rhythm),
        Evidence = rhythm.Phase.Account.Evidence.GetValueOrDefault() / Math.Log(10),
        Warnings = [.. rhythm.Phase.Warnings.Select(warning => warning.Code).Distinct()],
        Entrainment = table.LockingOf(rhythm) is not { } locking ? null : new()
        {
            Verdict = locking.Verdict,
            Ratio = locking.Ratio,
            Phase = locking.Verdict == Verdict.Detected ? locking.Phase : null,
            Concentration = double.IsFinite(locking.Concentration) ? locking.Concentration : null,
        },
    };

    private string[] Cells(RhythmSummary rhythm, ChannelRhythm row)
    {
        const double Overwhelming = 12;
        var unit = Clock.For(rhythm.Period.Value);
        string evidence = row.Evidence > Overwhelming ? Invariant($"over {Overwhelming}") : Number(row.Evidence, 2);
        string[] cells =
        [
            row.Name, WithMargin(rhythm.Period), Invariant($"{rhythm.Phase.Cycles.Count:N0}"),
            $"{Number(row.Amplitude, 3)} {rhythm.Phase.Account.SignalUnit}".TrimEnd(),
            row.Damping is { Lower: > 0 } damping ? unit.Format(Math.Log(2) / damping.Value, 2) : "",
            PeriodUnit.Format(row.FirstPeak),
            row.Lead is { } lead ? unit.Format(Math.Round(lead / Math.Tau, 3) * rhythm.Period.Value, 2) : "",
            evidence + (WarningKind.WeakRhythm.IsIn(rhythm.Phase.Warnings) ? ", weak" : ""),
        ];
        return row.Entrainment switch
        {
            null => cells,
            { Phase: { } phase } locking =>
                [.. cells, $"{Spelled(locking.Ratio)}, peak after {unit.Format(phase / Math.Tau * table.Drive!.Period, 2)}"],
            { Verdict: Verdict.None } => [.. cells, "no"],
            _ => [.. cells, "unclear"],
        };
    }
}
