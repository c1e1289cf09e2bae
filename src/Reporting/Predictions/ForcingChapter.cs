using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Studies;
using PhaseFit.Forward.Predictions.Theory;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Predictions;

/// <summary>Periodic forcing: the locking range, Γ, the tongues, the staircase and the best waveforms.</summary>
internal sealed class ForcingChapter(Topic topic, ForcingStudy study) : PredictionChapter(topic)
{
    private const int SlipPoints = 131;
    private const string FrequencyTitle = "Forcing frequency Ω (rad/s)";

    /// <summary>Enough to tell apart the ends of a range a thousandth of the frequency wide.</summary>
    private const int FrequencyDigits = 5;

    private DetuningRange Range => study.Range;

    /// <summary>The range against the fitted ω, so with that one's error.</summary>
    private DetuningRange Edges => field ??= CircleFlow.Range(study.Drift);

    private double Omega => study.Subject.Model.Omega;

    private (double Detuning, Interval Slip)[] Slips => field ??= !study.CanLock ? [] :
        [.. study.Detunings(SlipPoints)
            .Select(detuning => (detuning, study.Drift.IntervalOf(gamma => CircleFlow.Slip(gamma, detuning))))];

    protected override IReadOnlyList<LockedState> States => study.States;

    protected override IEnumerable<Row> Rows =>
    [
        FrequencyRow("lowestFrequency", "Lowest Ω that locks (rad/s)", Edges.Highest, study.SimulatedRange.Highest),
        FrequencyRow("highestFrequency", "Highest Ω that locks (rad/s)", Edges.Lowest, study.SimulatedRange.Lowest),
        new("lowestDetuning", "Lowest detuning Δ (rad/s)", Range.Lowest, study.SimulatedRange.Lowest),
        new("highestDetuning", "Highest detuning Δ (rad/s)", Range.Highest, study.SimulatedRange.Highest),
        new("width", "Width in Δ (rad/s)", Range.Width, SimulatedWidth),
        new("widestWidth", "1:1 width for the widest waveform (rad/s)", study.WidestWidth, study.SimulatedWidest),
        new("slipFrequency", $"Slip at Ω = {Asked} (rad/s)", study.Slip, SimulatedSlip),
        .. LockedPhase(Enumerable.Range(0, study.Ratio.SourceTurns)
            .Select(k => study.SimulatedRun.Phases.LastOrDefault(double.NaN) + Math.Tau * k / study.Ratio.SourceTurns)),
        .. WaveformRows(),
    ];

    private double SimulatedWidth => study.SimulatedRange.Highest - study.SimulatedRange.Lowest;

    /// <summary>To a ten-thousandth of the range, which is all that a run can tell.</summary>
    private double SimulatedSlip => Math.Round(study.SimulatedRun.Slip / Range.Width.Value, 4) * Range.Width.Value;

    private string Asked => Number(study.Frequency(study.Detuning), FrequencyDigits);

    public override IEnumerable<Answer> Answers()
    {
        if (!study.CanLock)
        {
            yield return Answer(
                $"{Topic.Name} does not lock at {study.Ratio} to {Topic.Input}, to first order.",
                Invariant($"That needs harmonic {study.Ratio.TargetTurns} of the input to meet harmonic ")
                    + Invariant($"{study.Ratio.SourceTurns} of Z, or like multiples of both. ")
                    + "Try another waveform; the staircase shows any weaker lock.",
                Tongues(isHalf: false));
            yield break;
        }

        double lowest = study.Frequency(Range.Highest.Value), highest = study.Frequency(Range.Lowest.Value);
        string check = double.IsFinite(SimulatedWidth) ? Invariant($"; simulating {Simulated} gives {SimulatedWidth}") : "";
        string there = StablePhases(States) is [_, ..] phases
            ? $"it locks at φ = {phases}"
            : $"it slips at {Plots.Text(study.Slip, "rad/s")}";
        yield return Answer(
            $"{Topic.Name} locks {study.Ratio} to {Topic.Input} from {Number(lowest, FrequencyDigits)} to "
                + $"{Number(highest, FrequencyDigits)} rad/s.",
            $"The range of detuning is {Plots.Text(Range.Width, "rad/s")} wide{check}. At Ω = {Asked} rad/s {there}.",
            SlipFigure(),
            new("Frequency without input", $"{Number(Omega, FrequencyDigits)} rad/s"),
            new("Locking periods",
                $"{Number(Math.Tau / highest, FrequencyDigits)} to {TimeUnit.Second.Format(Math.Tau / lowest, FrequencyDigits)}"),
            study.Ratio == Ratio.OneToOne
                ? new("Widest waveform", Gain(study.WidestWidth.Value / Range.Width.Value))
                : new("Width in Ω", Invariant($"{highest - lowest} rad/s")));
    }

    public override IEnumerable<OutputFile> Tables(int grid)
    {
        const double None = double.NaN;
        var predicted = Slips.Select(
            point => new[] { study.Frequency(point.Detuning), point.Slip.Value, point.Slip.Lower, point.Slip.Upper, None });
        var simulated = study.SimulatedSlips.Select(run => new[] { study.Frequency(run.Detuning), None, None, None, run.Slip });
        var tongues = study.Tongues.Select(each => new[]
        {
            each.Ratio.TargetTurns, each.Ratio.SourceTurns,
            Edge(each.Ratio, each.Range.Highest), Edge(each.Ratio, each.Range.Lowest),
        });
        return
        [
            Plots.Table("gamma.csv", "gamma_rad_per_s", study.Gamma.Banded(), grid),
            Plots.Table("slip.csv", "frequency_rad_per_s,slip_rad_per_s,lower,upper,simulated", predicted.Concat(simulated)),
            Plots.Table("tongues.csv", "oscillator_turns,forcing_periods,lowest_rad_per_s,highest_rad_per_s", tongues),
            Plots.Table("staircase.csv", "frequency_rad_per_s,turns_per_period", study.Staircase),
            .. WaveformFigures.Tables(study),
        ];
    }

    protected override IEnumerable<Section> Details()
    {
        if (study.CanLock)
            yield return new("Why it locks", [GammaFigure(), TongueFigure()]);
        if (study.SimulatedRun is { Phases: [_, ..] run, Spacing: var spacing })
        {
            yield return new("A run", [new Figure("run", "The phase difference", $"At Ω = {Asked} rad/s, in {Simulated}.",
                Scale.Time(TimeUnit.Second, 0, spacing * (run.Length - 1)), Plots.Runs("φ (rad)", [run], spacing, States))]);
        }

        var stairs = Plots.Over("Ω/ω", [0, ForcingStudy.StairSpan], 0);
        yield return new("Other resonances",
        [
            .. study.CanLock ? [Tongues(isHalf: true)] : Array.Empty<Block>(),
            new Figure("staircase", "The devil's staircase",
                "The phase model, simulated without averaging. Each level step is a lock.", stairs,
                new Panel("Turns per forcing period", Plots.Square)
                    .Simulated(study.Staircase.Select(step => (step.Frequency / Omega, step.Turns)), radius: 1))
            { IsHalf = study.CanLock },
        ]);
        yield return new("The best waveforms", [.. WaveformFigures.Figures(study)]);
    }

    private IEnumerable<Row> WaveformRows()
    {
        if (study.Waveforms is not { } best)
            yield break;
        if (best.Fastest is not null)
            yield return new("fastestRate", "Fastest rate of locking (1/s)", best.FastestRate, best.SimulatedFastestRate);
        string frequency = Number(study.Frequency(best.LeastDetuning), FrequencyDigits);
        yield return new("leastRms", $"Least RMS that locks at Ω = {frequency}", best.LeastRms, best.SimulatedLeastRms);
    }

    private static string Gain(double factor) => factor < 1.005 ? "the given one" : Invariant($"{factor} times as wide");

    private Row FrequencyRow(string key, string label, Interval detuning, double simulated)
    {
        Interval predicted =
            new(study.Frequency(detuning.Value), study.Frequency(detuning.Upper), study.Frequency(detuning.Lower));
        return new(key, label, predicted, study.Frequency(simulated)) { Digits = FrequencyDigits };
    }

    private double Edge(Ratio ratio, Interval detuning) => (Omega - detuning.Value) / Entrainment.Turns(ratio);

    private Figure SlipFigure()
    {
        var across = Plots.Over(FrequencyTitle, Slips.Select(point => study.Frequency(point.Detuning)));
        var panel = new Panel("Slip frequency (rad/s)", Plots.Tall).Level(across, 0);
        if (study.Gamma.Modes.Count > 0)
            panel.Area(Plots.Points(Line(slip => slip.Lower)), Plots.Points(Line(slip => slip.Upper)), Palette.Blue.Faded(0.2));
        panel.Theory(Line(slip => slip.Value))
            .Simulated(study.SimulatedSlips.Select(run => (study.Frequency(run.Detuning), run.Slip)))
            .Marked([(study.Frequency(study.SimulatedRange.Lowest), 0), (study.Frequency(study.SimulatedRange.Highest), 0)],
                "Simulated edges", Palette.Ink, 3);
        return new("slip", "The locking range", $"The mean rate of φ, which is zero in a lock. The dots come from {Simulated}.",
            across, panel);

        IEnumerable<(double, double)> Line(Func<Interval, double> part) =>
            Slips.Select(point => (study.Frequency(point.Detuning), part(point.Slip)));
    }

    private Figure GammaFigure() => new(
        "gamma", "The averaged forcing", $"φ′ = Δ + Γ(φ). The dashes are −Δ at Ω = {Asked} rad/s; the dots are simulated drifts.",
        Plots.Difference,
        new Panel("Γ (rad/s)", Plots.Square).Level(Scale.Phase, -study.Detuning, dashed: true).Theory(study.Gamma.Banded())
            .Simulated(study.SimulatedGamma, radius: 2.2).States(States, _ => -study.Detuning))
    { IsHalf = true };

    private Figure TongueFigure()
    {
        (double, double)[] edges =
            [(study.Frequency(Range.Highest.Value), 1), (study.Frequency(0), 0), (study.Frequency(Range.Lowest.Value), 1)];
        (double, double)[] dots = [.. At(study.SimulatedRange, 1), .. At(study.SimulatedAtHalf, 0.5)];
        return new(
            "tongue", $"The {study.Ratio} tongue",
            "Its edges are straight to first order, so the theory's error falls with the amplitude.",
            Plots.Over(FrequencyTitle, edges.Concat(dots).Select(point => point.Item1).Where(double.IsFinite), 0.1),
            new Panel("Share of the amplitude", Plots.Square).Theory(edges).Simulated(dots))
        { IsHalf = true };

        (double, double)[] At((double Lowest, double Highest) range, double share) =>
            [(study.Frequency(range.Lowest), share), (study.Frequency(range.Highest), share)];
    }

    private Figure Tongues(bool isHalf)
    {
        var panel = new Panel("Share of the amplitude", Plots.Square).Key("Theory", KeyShape.Patch, Palette.Blue.Faded(0.5));
        foreach (var (ratio, range) in study.Tongues)
        {
            double tip = 1 / Entrainment.Turns(ratio);
            panel.Area([new(tip, 0), new(Edge(ratio, range.Highest) / Omega, 1)],
                [new(tip, 0), new(Edge(ratio, range.Lowest) / Omega, 1)],
                Palette.Blue.Faded(0.5), outlined: true);
        }

        string ratios = Listed([.. study.Tongues.OrderByDescending(tongue => Entrainment.Turns(tongue.Ratio))
            .Select(tongue => $"{tongue.Ratio}")], 8);
        return new("tongues", "Arnold tongues", $"From the left, {ratios}. A bare line has no width to first order.",
            Plots.Over("Ω/ω", [0, ForcingStudy.StairSpan], 0), panel)
        { IsHalf = isHalf };
    }
}
