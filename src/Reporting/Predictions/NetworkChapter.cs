using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Populations;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Predictions;

/// <summary>A population: its order parameter against time and against strength, and its nodes at the end.</summary>
/// <param name="description">Such as "Kuramoto oscillators, coupled all-to-all".</param>
/// <param name="study">The run.</param>
/// <param name="sweep">Null without one.</param>
/// <param name="isDoubtful">Whether any warning bears on the run.</param>
internal sealed class NetworkChapter(string description, PopulationStudy study, StrengthSweep? sweep, bool isDoubtful) : Chapter
{
    /// <summary>A table of more nodes takes longer to write than they take to simulate.</summary>
    private const int MostRows = 10_000;

    private static readonly Scale Order = new("", -0.03, 1.03);

    /// <summary>Whether the phases stand for a model's equations.</summary>
    public bool HasEquations { get; init; }

    /// <summary>The run again on those; null where it was not asked for.</summary>
    public FullPopulation? Full { get; init; }

    private Population Population => study.Population;

    private PopulationRun Run => study.Run;

    private Interval? Threshold => study.Threshold is { Value: < double.PositiveInfinity } finite ? finite : null;

    public override Result AddTo(Result result, int grid) => result with
    {
        Network = new(Run.OrderParameter, study.Expected, Threshold, Population.Nodes)
        {
            OrderParameters = Run.OrderParameters,
            FullOrderParameters = Full?.OrderParameters ?? [],
        },
    };

    public override IEnumerable<Answer> Answers()
    {
        string theory = study.Expected is { } expected
            ? $"The {(study.Flow is { } flow ? flow.Name + " equation" : "mean-field theory")} gives "
                + $"{Number(Math.Round(expected, 4))}."
            : "No theory here gives R for this population.";
        string onset = study.Threshold is null ? ""
            : Threshold is { Upper: 0 } ? " Any positive strength makes incoherence unstable."
            : Threshold is { } threshold ? $" Incoherence turns unstable above K = {Plots.Text(threshold)}."
            : " No positive strength makes incoherence unstable.";
        string memory = sweep?.Bistable is [_, ..] both
            ? $" The two starts end apart at K = {Listed([.. both.Select(each => Number(each))])}: hysteresis, or too "
                + "short a run."
            : "";
        int clusters = study.Clusters;
        string name = clusters > 1 ? Invariant($"R{clusters}") : "R";
        string outcome = clusters == 1
            ? Invariant($"reach R = {Run.OrderParameter} at K = {Population.Strength}")
            : Invariant($"gather in clusters 1/{clusters} of a turn apart at K = {Population.Strength}: {name} = ")
                + Invariant($"{Run.OrderParameters[clusters - 1]}, while R = {Run.OrderParameter}");
        string check = Full is not null
            ? Invariant($" The full equations give {name} = {Full.OrderParameters[clusters - 1]}.")
            : HasEquations ? " Only the phase model was simulated; --dynamics full checks it on the equations." : "";
        yield return new(
            isDoubtful ? Tone.Doubt : Tone.Finding,
            isDoubtful ? "Simulated, with doubts" : "Simulated",
            Invariant($"{Population.Nodes:N0} {description} {outcome}."),
            theory + onset + memory + check,
            sweep is null ? CourseFigure() : SweepFigure(sweep),
            [
                new("Duration", TimeUnit.Second.Format(Run.Times[^1])),
                .. Population.Graph is { } graph
                    ? [new Fact("Mean degree", Number((double)graph.Links / graph.Nodes))]
                    : Array.Empty<Fact>(),
                new("R by chance", Number(1 / Math.Sqrt(Population.Nodes), 2)),
            ]);
    }

    public override IEnumerable<Section> Sections()
    {
        if (sweep is not null)
            yield return new("The run at one strength", [CourseFigure()]);
        yield return new("Traces and clusters", [NodeFigures.Traces(Run), OrdersFigure()]);
        yield return new("The nodes at the end", [.. NodeFigures.Of(study)]);
    }

    public override IEnumerable<OutputFile> Tables(int grid)
    {
        yield return Plots.Table("order.csv", "time_s,order_parameter,theory", Run.Times.Select((time, k) =>
            new[] { time, Run.Orders[k], study.Course.Length > 0 ? study.Course[k] : double.NaN }));
        yield return Plots.Table("traces.csv", "node,time_s,phase_rad", Run.Traces.SelectMany(
            trace => trace.Phases.Select((phase, k) => new[] { trace.Node + 1, Run.Times[k], Angle.Wrap(phase) })));
        var names = Population.Network?.Nodes.Select(node => node.Name).ToList() ?? Population.Graph?.Names ?? [];
        yield return OutputFile.Table(
            "nodes.csv", "node,degree,omega_rad_per_s,mean_frequency_rad_per_s,phase_rad",
            NodeFigures.Sample(Population.Nodes, MostRows),
            (cells, node) => (names.Count > 0 ? cells.Text(names[node]) : cells.Number(node + 1))
                .Number(Population.Graph?.Degree(node) ?? double.NaN)
                .Number(Run.Omegas[node]).Number(Run.Frequencies[node]).Number(Run.Phases[node]));
        if (study.Density is { } density)
            yield return Plots.Table("density.csv", "density_per_rad", density, grid);
        if (sweep is null)
            yield break;
        yield return Plots.Table("sweep.csv", "strength,from_scattered,from_together,theory_from_scattered,theory_from_together",
            sweep.Points.Select(
                point => new[] { point.Strength, point.Scattered, point.Together, point.FlowScattered, point.FlowTogether }));
        if (sweep.Branch.Count > 0)
            yield return Plots.Table("branch.csv", "strength,order_parameter", sweep.Branch);
    }

    private Figure CourseFigure()
    {
        var across = Scale.Time(TimeUnit.Second, 0, Run.Times[^1]);
        var panel = new Panel("Order parameter R", Plots.Tall) { FixedScale = Order };
        if (study.Steady is { Order: > 0 } steady)
            panel.Level(across, steady.Order, dashed: true).Key("Self-consistent", KeyShape.Dashes, Palette.Grey);
        panel.Theory(Run.Times.Zip(study.Course), study.Flow?.Name ?? "")
            .Line(Plots.Points(Run.Times.Zip(Run.Orders)), Palette.Vermilion, 1.3)
            .Key("Simulation", KeyShape.Line, Palette.Vermilion).Marked(Full?.Course ?? [], "Full equations", Palette.Ink, 2.6);
        return new("order", "The order parameter",
            "R is 1 where all phases are equal. The answer is its mean over the second half.", across, panel);
    }

    private Figure OrdersFigure()
    {
        var panel = new Panel("Order parameter Rₙ", Plots.Square) { FixedScale = Order }
            .Marked(ByHarmonic(Full?.OrderParameters ?? []), "Full equations", Palette.Ink, 5)
            .Simulated(ByHarmonic(Run.OrderParameters), radius: 3.5);
        return new("orders", "Higher order parameters", "Rₙ = |mean of e^(inθ)|. It stands out where there are n even clusters.",
            new("n", 0.5, Run.OrderParameters.Length + 0.5) { IsCount = true }, panel)
        { IsHalf = true };

        static IEnumerable<(double, double)> ByHarmonic(IReadOnlyList<double> orders) => orders.Select((r, i) => (i + 1.0, r));
    }

    private Figure SweepFigure(StrengthSweep swept)
    {
        var points = swept.Points;
        var across = Plots.Over("Strength K", points.Select(point => point.Strength));
        var panel = new Panel("Order parameter R", Plots.Tall) { FixedScale = Order }.Theory(swept.Branch, "Self-consistent");
        if (Threshold is { } threshold)
            panel.Upright(threshold.Value, Palette.Grey).Key("Threshold", KeyShape.Dashes, Palette.Grey);
        if (points.Any(point => double.IsFinite(point.FlowScattered)))
        {
            var scattered = Plots.Points(points.Select(point => (point.Strength, point.FlowScattered)));
            var together = Plots.Points(points.Select(point => (point.Strength, point.FlowTogether)));
            panel.Line(scattered, Palette.Green, 1.5, dashed: true).Line(together, Palette.Green, 1.5, dashed: true)
                .Key(Population.Diffusion > 0 ? "Fokker-Planck" : "Ott-Antonsen", KeyShape.Dashes, Palette.Green);
        }

        panel.Marked(points.Select(point => (point.Strength, point.Together)), "From together", Palette.Ink, 4)
            .Simulated(points.Select(point => (point.Strength, point.Scattered)), "From scattered", 2.6);
        return new("sweep", "The onset of synchrony", "Each strength is simulated from scattered phases and from equal ones.",
            across, panel);
    }
}
