using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Direct;
using PhaseFit.Forward.Predictions.Studies;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Predictions;

/// <summary>A coupled pair: Γ_a, its locked states, and the detuning that they tolerate.</summary>
internal sealed class PairChapter(Topic topic, PairStudy study) : PredictionChapter(topic)
{
    private CoupledPair Pair => study.Pair;

    private double Spacing => study.Duration / PairRuns.Readings;

    protected override IReadOnlyList<LockedState> States => study.States;

    protected override IEnumerable<Row> Rows =>
    [
        .. LockedPhase(study.Ends),
        new("lowestDetuning", "Lowest detuning that locks (rad/s)", study.Range.Lowest),
        new("highestDetuning", "Highest detuning that locks (rad/s)", study.Range.Highest),
        new("width", "Width (rad/s)", study.Range.Width),
        new("slipFrequency", "Slip (rad/s)", study.Slip, study.SimulatedSlip),
    ];

    /// <summary>What a pair does, after its names.</summary>
    public static string Outcome(CoupledPair pair) => pair.IsNeutral ? "prefer no phase difference, to first order"
        : StablePhases(pair.LockedStates) is [_, ..] phases ? $"lock{At(pair)} at a phase difference of {phases}"
        : $"do not lock{At(pair)}, and slip at {Plots.Text(pair.SlipFrequency, "rad/s")}";

    public static string Tolerance(CoupledPair pair) => pair.LockingRange is var range && pair.IsNeutral
        ? ""
        : $"A lock needs a detuning between {Plots.Text(range.Lowest)} and {Plots.Text(range.Highest)} rad/s, "
            + Invariant($"and theirs is {pair.Detuning}.");

    public override IEnumerable<Answer> Answers() =>
    [
        Answer(
            $"{Topic.Name} {Outcome(Pair)}.",
            $"{Topic.Input} {Tolerance(Pair)}".Trim(),
            new("gamma", "The rate of the phase difference",
                $"φ = {Times(Pair.Ratio.SourceTurns)}θ({Pair.First.Name}) − {Times(Pair.Ratio.TargetTurns)}θ({Pair.Second.Name}) "
                + $"obeys φ′ = Δ + Γₐ(φ); the dashes are −Δ. The dots are rates from {Simulated}.", Plots.Difference,
                new Panel("Γₐ (rad/s)", Plots.Tall).Level(Scale.Phase, -Pair.Detuning, dashed: true).Theory(Pair.Gamma)
                    .Simulated(study.Runs.SelectMany(Rates), radius: 1.8).States(States, _ => -Pair.Detuning))),
    ];

    public override IEnumerable<OutputFile> Tables(int grid) =>
    [
        Plots.Table("gamma.csv", "gamma_a_rad_per_s", Pair.Gamma, grid),
        Plots.Table("runs.csv", "run,time_s,difference_rad",
            study.Runs.SelectMany((run, k) => run.Select((phase, i) => new[] { k + 1, i * Spacing, phase }))),
    ];

    protected override IEnumerable<Section> Details() =>
    [
        new("The runs",
        [
            new Figure("runs", "The phase difference",
                Invariant($"{PairRuns.Starts} runs of {Simulated}, with any delay as a true one."),
                Scale.Time(TimeUnit.Second, 0, study.Duration), Plots.Runs("φ (rad)", study.Runs, Spacing, States)),
        ]),
    ];

    private static string At(CoupledPair pair) => pair.Ratio == Ratio.OneToOne ? "" : $" {pair.Ratio}";

    private static string Times(int factor) => factor == 1 ? "" : Number(factor);

    private IEnumerable<(double, double)> Rates(double[] run) => run.Zip(run.Skip(1), (before, after) =>
    {
        double change = Angle.WrapSigned(after - before);
        return (Angle.Wrap(before + change / 2), change / Spacing - Pair.Detuning);
    });
}
