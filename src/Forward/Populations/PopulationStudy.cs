using System.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Populations.Theory;

namespace PhaseFit.Forward.Populations;

/// <summary>One run of a population, beside every theory that applies to it.</summary>
internal sealed class PopulationStudy
{
    /// <summary>How far R may be from another value, beyond the 2/√N of chance, and still count as the same.</summary>
    private const double Agreement = 0.05;

    public PopulationStudy(Population population, PopulationSimulator simulator, IProgress<double>? progress)
    {
        (Population, Run) = (population, simulator.Run(population, progress));
        (Threshold, Theory) = (MeanFieldTheory.Threshold(population), SelfConsistency.Of(population, simulator.Seed));
        Steady = Theory?.Solve(population.Strength);
        Flow = simulator.Start == StartingPhases.Bump ? null : DensityFlow.Of(population, Run.Times[^1]);
        (Course, Density) = Flow?.Follow(Run.Orders[0], Run.Times) ?? ([], null);

        // Below the threshold a scattered population stays so, even where a coherent state exists beside it.
        bool staysScattered = simulator.Start == StartingPhases.Scattered && population.Strength < Threshold?.Value;
        Expected = Flow is not null ? SecondHalf(Course) : staysScattered && population.Strength >= 0 ? 0 : Steady?.Order;
        Warnings.AddRange(Run.Warnings);
        double third = Run.Orders.Skip(Run.Orders.Length / 2).Take(Math.Max(1, Run.Orders.Length / 4)).Average();
        double fourth = Run.Orders.TakeLast(Math.Max(1, Run.Orders.Length / 4)).Average();
        if (AreApart(third, fourth, population.Nodes))
        {
            Warnings.Add(WarningKind.NotSettled.Raise(Invariant(
                $"R averages {third} in the third quarter of the run and {fourth} in the last. Lengthen the run.")));
        }
        else if (Expected is { } expected && AreApart(expected, Run.OrderParameter, population.Nodes))
        {
            string cause = population.Graph is not null ? "The run may be too short, or the graph too sparse or clustered."
                : population.Law.IsPulsed ? "The theory averages over a cycle, which needs weak coupling."
                : "The steady state may be unstable, or slow to reach.";
            Warnings.Add(WarningKind.SimulationDisagrees.Raise(Invariant(
                $"The theory gives R = {expected} and the simulation {Run.OrderParameter}. {cause}")));
        }
    }

    public Population Population { get; }

    public PopulationRun Run { get; }

    public Interval? Threshold { get; }

    public SelfConsistency? Theory { get; }

    public SteadyState? Steady { get; }

    public DensityFlow? Flow { get; }

    /// <summary>The flow's R at the run's times; empty without one.</summary>
    public double[] Course { get; }

    /// <summary>The flow's last density, against the mean phase.</summary>
    public PeriodicCurve? Density { get; }

    /// <summary>What the theories expect of this run's order parameter.</summary>
    public double? Expected { get; }

    /// <summary>The least n whose R_n is about the largest; above 1 where the phases gather in clusters 2π/n apart.</summary>
    public int Clusters => 1 + Run.OrderParameters.Index()
        .First(order => !AreApart(order.Item, Run.OrderParameters.Max(), Population.Nodes)).Index;

    public List<Warning> Warnings { get; } = [];

    public static double SecondHalf(double[] course) => course.Skip((course.Length + 1) / 2).Average();

    public static bool AreApart(double one, double other, int nodes) => Math.Abs(one - other) > Agreement + 2 / Math.Sqrt(nodes);

    /// <summary>Each node's last phase in [−π, π), from that of the mean field; on a graph, of the degree-weighted one.</summary>
    public double[] RelativePhases()
    {
        double[]? weights = Population.Graph?.OutDegrees();
        var field = Complex.Zero;
        for (int node = 0; node < Population.Nodes; node++)
            field += Complex.FromPolarCoordinates(weights?[node] ?? 1, Run.Phases[node]);
        double centre = field.Phase;
        return [.. Run.Phases.Select(phase => Angle.WrapSigned(phase - centre))];
    }
}
