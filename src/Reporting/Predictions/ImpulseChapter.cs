using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Studies;
using PhaseFit.Forward.Predictions.Theory;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Predictions;

/// <summary>Impulses: the phase map, its fixed points, and Λ where they come at random.</summary>
internal sealed class ImpulseChapter(Topic topic, ImpulseStudy study) : PredictionChapter(topic)
{
    private const int MapPoints = 512;

    protected override IReadOnlyList<LockedState> States => study.FixedPoints;

    protected override IReadOnlyList<ImpulseLock> Locks => study.Locks;

    protected override IEnumerable<Row> Rows =>
    [
        .. LockedPhase(study.Ends),
        new("lyapunovExponent", "Λ under random impulses (1/s)", study.Exponent, study.SimulatedExponent),
        .. study.MergingRate.Upper > 0 ? [new("mergingRate", "Exact mergers (1/s)", study.MergingRate)] : Array.Empty<Row>(),
    ];

    private string Headline
    {
        get
        {
            string train = $"{Topic.Input} every {TimeUnit.Second.Format(study.Interval)}";
            if (StablePhases(States) is [_, ..] phases)
                return $"{Topic.Name} locks to {train}, which meet it at phase {phases}.";
            if (Locks is not [var first, ..])
                return $"{Topic.Name} has no stable lock to {train} that repeats within {ImpulseMap.LongestLock} of them.";
            string chance = first.Chance < Sure ? $", with a chance of {Percent(first.Chance)}" : "";
            return $"{Topic.Name} locks to {train}: {Counted(first.Turns, "turn")} in every "
                + $"{Counted(first.Phases.Length, "impulse")}{chance}.";
        }
    }

    public override IEnumerable<Answer> Answers()
    {
        int repeating = study.Runs.Count(run => ImpulseStudy.Repeat(run) > 0);
        string check = double.IsFinite(study.SimulatedExponent.Value)
            ? $", and {Plots.Text(study.SimulatedExponent)} by simulation"
            : "";
        string mergers = study.MergingRate.Value > 0
            ? $" Once in {TimeUnit.Second.Format(1 / study.MergingRate.Value, 3)} an impulse fires two near copies at once, "
                + Invariant($"and so merges them exactly; Λ counts that as a factor of {PoissonImpulses.LeastFactor}.")
            : "";
        yield return Answer(
            Headline,
            Invariant($"In {repeating} of {ImpulseStudy.Starts} runs of {Simulated} the phases came to repeat. ")
                + $"At random times with that mean interval, the impulses {Effect(study.Exponent)}: "
                + $"Λ = {Plots.Text(study.Exponent, "/s")}{check}.{mergers}",
            MapFigure(),
            new("Own period", TimeUnit.Second.Format(study.Subject.Period, 5)),
            new("Largest shift", Invariant($"{study.Map.Shift.Peak} rad")));
    }

    public override IEnumerable<OutputFile> Tables(int grid) =>
    [
        Plots.Table("shift.csv", "shift_rad", study.Map.Shift, grid),
        Plots.Table("runs.csv", "run,impulse,phase_rad",
            study.Runs.SelectMany((run, k) => run.Select((phase, i) => new[] { k + 1, i, phase }))),
        TableOf(study.Raster),
    ];

    protected override IEnumerable<Section> Details()
    {
        if (Locks.Any(each => each.Phases.Length > 1))
            yield return new("The stable locks", [LockGrid()]);
        yield return new("The response and the runs",
        [
            new Figure("shift", "The response to one impulse",
                Topic.IsFull ? "The lasting shift, within ±π."
                    : study.Subject.Measured is null ? "The area times Z, until it fires the oscillator."
                    : "As it was measured.",
                Scale.Phase,
                new Panel("g (rad)", Plots.Square).Level(Scale.Phase, 0).Theory(study.Map.Shift))
            { IsHalf = true },
            RunsFigure(),
        ]);
        yield return Trials(study.Raster);
    }

    private static string Effect(Interval exponent) =>
        exponent.Upper < 0 ? "bring copies together"
        : exponent.Lower > 0 ? "drive copies apart"
        : "may bring copies together or drive them apart";

    private Grid LockGrid() => new(
        ["Turns : impulses", "Phases met (rad)", "Multiplier", "Runs that repeat so"],
        [.. Locks.Select(each => new[]
        {
            Invariant($"{each.Turns}:{each.Phases.Length}"),
            string.Join(", ", each.Phases.Select(phase => Number(phase))),
            Number(each.Multiplier),
            Number(study.Runs.Count(run => ImpulseStudy.Repeat(run) == each.Phases.Length)),
        })]);

    /// <summary>Lines would hide a run that hops between several phases, so that is drawn as dots.</summary>
    private Figure RunsFigure()
    {
        int last = study.Runs[0].Length - 1;
        var panel = States.Any(state => state.IsStable)
            ? Plots.Runs("Phase θ (rad)", study.Runs, 1, States)
            : new Panel("Phase θ (rad)", Plots.Square) { FixedScale = Scale.Phase }
                .Simulated(study.Runs.SelectMany(run => run.Select((phase, k) => ((double)k, phase))), radius: 1.3)
                .Locks([.. Locks.SelectMany(each => each.Phases)], last);
        return new("runs", "Periodic impulses", $"The phase just before each one, in {Simulated}.",
            new("Impulse", 0, last) { IsCount = true }, panel)
        { IsHalf = true };
    }

    private Figure MapFigure()
    {
        List<(double Phase, double Next)> curve = [];
        for (int k = 0; k <= MapPoints; k++)
        {
            double phase = Math.Tau * k / MapPoints, next = study.Map.Next(phase, study.Interval);
            if (k > 0 && Math.Abs(next - curve[^1].Next) > Math.PI)
                curve.Add((phase, double.NaN));
            curve.Add((phase, next));
        }

        return new("phase-map", "The phase map",
            $"A fixed point lies on the diagonal. The dots are successive impulses in {Simulated}.",
            Scale.Phase with { Title = "Phase at one impulse (rad)" },
            new Panel("Phase at the next (rad)", Plots.Tall) { FixedScale = Scale.Phase }
                .Line([new(0, 0), new(Math.Tau, Math.Tau)], Palette.Grey, 1, dashed: true).Theory(curve)
                .Simulated(study.Runs.SelectMany(run => run.Zip(run.Skip(1))), radius: 2).States(States, phase => phase));
    }
}
