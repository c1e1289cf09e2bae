using OxyPlot;
using OxyPlot.Series;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Populations;
using PhaseFit.Forward.Predictions.Direct;
using PhaseFit.Reporting.Figures;

namespace PhaseFit.Reporting.Predictions;

/// <summary>A population's last phases and mean frequencies, against what tells its nodes apart.</summary>
internal static class NodeFigures
{
    private const int MostDots = 1000, MostCells = 48, CurvePoints = 200;

    /// <summary>
    /// This share of the frequencies is left out at either end, since a Lorentzian's tails would fill the axis.
    /// </summary>
    private const double Tail = 0.05;

    /// <summary>
    /// The axes span this many radians, and this share of the frequency, so that rounding error looks like none.
    /// </summary>
    private const double LeastPhase = 0.5, LeastShare = 1e-3;

    private const double Radius = 1.6;

    /// <summary>Evenly spaced nodes, so many at most.</summary>
    public static IEnumerable<int> Sample(int nodes, int most) =>
        Enumerable.Range(0, Math.Min(nodes, most)).Select(k => (int)((long)k * nodes / Math.Min(nodes, most)));

    public static IEnumerable<Figure> Of(PopulationStudy study)
    {
        var (population, run) = (study.Population, study.Run);
        double[] phases = study.RelativePhases();
        int[] nodes = [.. Sample(population.Nodes, MostDots)];
        var phase = new Panel("Phase from the mean (rad)", Plots.Square).Include(-LeastPhase).Include(LeastPhase);
        if (population.IsAllToAll && population.Frequencies.Spread == 0)
        {
            var density = new Panel("Density (1/rad)", Plots.Square).Include(0);
            yield return new("density", "The phases", "Their density, from the mean phase.", Scale.Phase,
                (study.Density is { } theory ? density.Theory(theory, "Fokker-Planck") : density)
                    .Simulated(Plots.AtPhases(CrowdRuns.Density(phases))));
            yield break;
        }

        Func<int, double> place = node => node + 1;
        string title = "Node";
        if (population.IsAllToAll)
        {
            (place, title) = (node => run.Omegas[node], "Natural frequency (rad/s)");
            nodes = [.. nodes.OrderBy(place).Skip((int)(Tail * nodes.Length)).SkipLast((int)(Tail * nodes.Length))];
        }
        else if (population.Graph is { Side: 0 } graph)
        {
            (place, title) = (graph.Degree, "Degree");
        }

        var across = Plots.Over(title, nodes.Select(place));
        phase.Simulated(nodes.Select(node => (place(node), phases[node])), radius: Radius)
            .Theory(Locked(study, across), "Mean field");
        yield return population.Graph is { Side: > 0 } lattice && lattice.Side < lattice.Nodes
            ? Map(run, lattice.Side)
            : new("phases", "The phases", "At the last step. Locked nodes lie on a curve, and drifting ones are scattered.",
                across, phase)
            { IsHalf = true };
        double usual = run.Frequencies[nodes[nodes.Length / 2]], margin = LeastShare * (Math.Abs(usual) + 1 / run.Times[^1]);
        yield return new("frequencies", "The mean frequencies",
            "Over the second half of the run. Locked nodes share one.", across,
            new Panel("Frequency (rad/s)", Plots.Square).Include(usual - margin).Include(usual + margin)
                .Simulated(nodes.Select(node => (place(node), run.Frequencies[node])), radius: Radius))
        { IsHalf = true };
    }

    /// <summary>The first readings of some nodes, in the frame that turns with the median node.</summary>
    public static Figure Traces(PopulationRun run)
    {
        const int Share = 3;
        int count = Math.Max(2, run.Times.Length / Share);
        double frequency = Statistics.Median([.. run.Traces.Select(trace => run.Frequencies[trace.Node])]);

        // A locked node gains less than half a turn in the second half of the run.
        var phases = run.Traces.ToLookup(
            trace => Math.Abs(run.Frequencies[trace.Node] - frequency) * run.Times[^1] < Math.Tau,
            trace => trace.Phases.Take(count).Select((phase, k) => Angle.Wrap(phase - frequency * run.Times[k])).ToArray());
        var panel = new Panel("θ − Ωt (rad)", Plots.Square) { FixedScale = Scale.Phase }
            .Courses(phases[false], run.Times[1], Palette.Grey.Faded(0.35)).Courses(phases[true], run.Times[1], Palette.Vermilion)
            .Key("Locked", KeyShape.Line, Palette.Vermilion).Key("Drifting", KeyShape.Line, Palette.Grey);
        return new("traces", "Relative phases",
            $"{Counted(run.Traces.Count, "node")} early in the run. Ω is their median frequency.",
            Scale.Time(TimeUnit.Second, 0, run.Times[count - 1]), panel)
        { IsHalf = true };
    }

    private static IEnumerable<(double, double)> Locked(PopulationStudy study, Scale across)
    {
        var population = study.Population;
        if (study is not { Theory: { } theory, Steady: { Field: > 0 } state }
            || (!population.IsAllToAll && population.Frequencies.Spread > 0))
        {
            return [];
        }

        return Enumerable.Range(0, CurvePoints + 1)
            .Select(k => double.Lerp(across.Minimum, across.Maximum, (double)k / CurvePoints)).Select(x => (x,
            population.IsAllToAll
                ? theory.LockedPhase(state, population.Strength, 1, x - population.Frequencies.Centre)
                : theory.LockedPhase(state, population.Strength, population.DividesByDegree ? 1 : x, 0)));
    }

    private static Figure Map(PopulationRun run, int side)
    {
        int[] lines = [.. Sample(side, MostCells)];
        double size = (double)side / lines.Length;
        RectangleBarItem[] cells = [.. lines.SelectMany((row, y) => lines.Select((column, x) =>
            new RectangleBarItem(x * size, y * size, (x + 1) * size, (y + 1) * size)
            {
                Color = OxyColor.Interpolate(
                    OxyColors.White, Palette.Blue, Math.Abs(Angle.WrapSigned(run.Phases[row * side + column])) / Math.PI),
            }))];
        return new("phases", "The phases", "At the last step, from white at 0 to blue at π and back.", new("Column", 0, side),
            new Panel("Row", Plots.Tall) { FixedScale = new("", 0, side) }.Cells(cells))
        { IsHalf = true };
    }
}
