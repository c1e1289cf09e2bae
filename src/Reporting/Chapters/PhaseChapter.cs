using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;
using PhaseFit.Reporting.Tables;

namespace PhaseFit.Reporting.Chapters;

/// <summary>The oscillators: their recordings, their rhythms and how their phases were found.</summary>
internal sealed class PhaseChapter(IReadOnlyList<Oscillator> oscillators) : Chapter
{
    /// <summary>The oscillators that get figures of their own.</summary>
    public int Shown { get; init; } = MostShown;

    /// <summary>Whether several oscillators get a table here, which another chapter may have already.</summary>
    public bool HasOverview { get; init; } = true;

    public override Result AddTo(Result result, int grid) => result with
    {
        Oscillators = [.. oscillators.Select(oscillator => new OscillatorResult
        {
            Name = oscillator.Name,
            Unit = oscillator.Account.SignalUnit,
            Omega = Math.Tau / oscillator.Period,
            Period = oscillator.PeriodInterval,
            Cycles = oscillator.Cycles,
            Method = oscillator.Account.Method,
            Reason = oscillator.Account.Reason,
            Origin = oscillator.Account.Origin,
            Waveform = oscillator.Waveform?.Resample(grid),
        })],
    };

    public override IEnumerable<Answer> Answers() => [oscillators is [var only] ? AnswerFor(only) : AnswerForSeveral()];

    public override IEnumerable<Section> Sections()
    {
        if (oscillators.Count > 1 && HasOverview)
            yield return new("The oscillators", Overview());
        for (int i = 0; i < Math.Min(oscillators.Count, Shown); i++)
        {
            var oscillator = oscillators[i];
            string suffix = Suffix(i, oscillators.Count);
            yield return new(oscillators.Count == 1 ? "The recording" : $"The recording of {oscillator.Name}",
                [.. RecordingFigures.Of(oscillator, suffix)]);
            yield return new(oscillators.Count == 1 ? "The phase" : $"The phase of {oscillator.Name}",
                [.. PhaseFigures.Of(oscillator, suffix), MethodOf(oscillator)]);
        }
    }

    public override IEnumerable<OutputFile> Tables(int grid) => PhaseTables.Of(oscillators, grid);

    /// <summary>The figures that head any answer about one oscillator.</summary>
    public static Fact[] KeyFacts(Oscillator oscillator) =>
    [
        new("Period", oscillator.PeriodUnit.Format(oscillator.Period)),
        new("Cycles", Invariant($"{oscillator.Cycles:N0}")
            + (oscillator.Trials.Count > 1 ? Invariant($" in {oscillator.Trials.Count:N0} trials") : "")),
        new("Spread of cycle lengths", Percent(oscillator.Spread / oscillator.Period)),
    ];

    private static Answer AnswerFor(Oscillator oscillator)
    {
        var unit = oscillator.PeriodUnit;
        string frequency = unit.Seconds <= 1
            ? $"{Number(1 / oscillator.Period, 4)} Hz"
            : $"{Number(unit.Seconds / oscillator.Period, 4)} per {unit.Symbol}";
        return new(Tone.Finding, "Phase found", $"The period of {oscillator.Called} is {unit.Format(oscillator.Period)}.",
            $"Its 95% interval is ± {unit.Format(oscillator.PeriodInterval.Upper - oscillator.Period, 2)}. It comes from "
            + $"{Counted(oscillator.Cycles, "valid cycle")}, whose lengths have a standard deviation of "
            + $"{unit.Format(oscillator.Spread, 2)}. Phase 0 is {oscillator.Account.Origin}.",
            PhaseFigures.Rhythm(oscillator), [.. KeyFacts(oscillator), new("Frequency", frequency)]);
    }

    private Answer AnswerForSeveral()
    {
        var unit = oscillators[0].PeriodUnit;
        string shortest = unit.Format(oscillators.Min(oscillator => oscillator.Period));
        string longest = unit.Format(oscillators.Max(oscillator => oscillator.Period));
        string[] periods = [.. oscillators.Select(oscillator => $"{oscillator.Name} has {unit.Format(oscillator.Period)}")];
        return new(Tone.Finding, "Phases found",
            Invariant($"{oscillators.Count} channels oscillate, with periods from {shortest} to {longest}."),
            $"{Listed(periods)}. Whether they drive one another was not examined.",
            PhaseFigures.Periods(oscillators), []);
    }

    private Block[] Overview()
    {
        var grid = new Grid(["Channel", "Period", "Spread", "Cycles", "Method"], [.. oscillators.Select(oscillator => new[]
        {
            oscillator.Name, oscillator.PeriodUnit.Format(oscillator.Period), Percent(oscillator.Spread / oscillator.Period),
            Invariant($"{oscillator.Cycles:N0}"), oscillator.Account.Method,
        })]);
        return oscillators.Count <= Shown
            ? [grid]
            : [grid, new Paragraph(Invariant($"The first {Shown} are drawn below. To see another, run 'phasefit phase' on it."))];
    }

    private static FactList MethodOf(Oscillator oscillator)
    {
        var account = oscillator.Account;
        var invalid = oscillator.Trials.SelectMany(trial => trial.Phase.Invalid).GroupBy(span => span.Reason)
            .Select(spans => $"{oscillator.TimeUnit.Format(spans.Sum(span => span.End - span.Start), 3)} {Where(spans.Key)}");
        return new(
        [
            new("Method", $"{PlainText.Capitalised(account.Method)}. {account.Reason}"),
            new("Phase 0", PlainText.Capitalised(account.Origin) + "."),
            new("Preparation", string.Join(' ', account.Conditioning)),
            new("Without a phase", string.Join("; ", invalid)),
        ]);
    }

    private static string Where(InvalidReason reason) => reason switch
    {
        InvalidReason.Edge => "at the ends",
        InvalidReason.Gap => "in gaps",
        InvalidReason.Pause => "in pauses",
        InvalidReason.MissedEvent => "around missed events",
        _ => "around extra events",
    };
}
