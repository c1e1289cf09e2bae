using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Studies;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Predictions;

/// <summary>Impulses: the phase map, its fixed points, and Λ where they come at random.</summary>
internal sealed class ImpulseChapter(Topic topic, ImpulseStudy study) : PredictionChapter(topic)
{
    private const int MapPoints = 512;

    protected override IReadOnlyList<LockedState> States => study.FixedPoints;

    protected override IEnumerable<Row> Rows =>
    [
        .. LockedPhase(study.Ends),
        new("lyapunovExponent", "Λ under random impulses (1/s)", study.Exponent, study.SimulatedExponent),
    ];

    public override IEnumerable<Answer> Answers()
    {
        string train = $"{Topic.Input} every {TimeUnit.Second.Format(study.Interval)}";
        yield return Answer(
            StablePhases(States) is [_, ..] phases
                ? $"{Topic.Name} locks to {train}, which meet it at phase {phases}."
                : $"{Topic.Name} has no stable one-impulse lock to {train}.",
            Invariant($"In {study.Ends.Count()} of {ImpulseStudy.Starts} runs of {Simulated} the phase came to rest. ")
                + $"At random times with that mean interval, the impulses {CommonNoiseChapter.Effect(study.Exponent)}: "
                + $"Λ = {Plots.Text(study.Exponent, "/s")}"
                + (double.IsFinite(study.SimulatedExponent.Value)
                    ? $", and {Plots.Text(study.SimulatedExponent)} by simulation."
                    : "."),
            MapFigure(),
            new("Own period", TimeUnit.Second.Format(study.Subject.Period, 5)),
            new("Largest shift", Invariant($"{study.Map.Response.Mean.Peak} rad")));
    }

    public override IEnumerable<OutputFile> Tables(int grid) =>
    [
        Plots.Table("shift.csv", "shift_rad", study.Map.Shift, grid),
        Plots.Table("runs.csv", "run,impulse,phase_rad",
            study.Runs.SelectMany((run, k) => run.Select((phase, i) => new[] { k + 1, i, phase }))),
    ];

    protected override IEnumerable<Section> Details() =>
    [
        new("The response and the runs",
        [
            new Figure("shift", "The response to one impulse",
                Topic.IsFull ? "The lasting shift, within ±π." : "The area times Z.", Scale.Phase,
                new Panel("g (rad)", Plots.Square).Level(Scale.Phase, 0).Theory(study.Map.Shift))
            { IsHalf = true },
            new Figure("runs", "Periodic impulses", $"The phase just before each one, in {Simulated}.",
                new("Impulse", 0, study.Runs[0].Length - 1) { IsCount = true },
                Plots.Runs("Phase θ (rad)", study.Runs, 1, States))
            { IsHalf = true },
        ]),
    ];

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
