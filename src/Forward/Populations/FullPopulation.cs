using System.Numerics;
using PhaseFit.Forward.Predictions.Direct;

namespace PhaseFit.Forward.Populations;

/// <summary>A population's run again on the full equations, with the same frequencies, links and starting phases.</summary>
internal sealed class FullPopulation
{
    /// <summary>The Jacobian is stored whole, so memory grows as the square of this.</summary>
    private const int MostVariables = 1000;

    private const int Readings = 40;

    /// <summary>The runs share their nodes, so their R may differ by less than chance would allow.</summary>
    private const double Agreement = 0.1;

    /// <param name="study">The run of the phases.</param>
    /// <param name="simulator">Its start and seed.</param>
    /// <param name="wiring">From <see cref="Wire"/>.</param>
    /// <param name="progress">Hears the share that is done.</param>
    public FullPopulation(PopulationStudy study, PopulationSimulator simulator, CopyWiring wiring, IProgress<double>? progress)
    {
        double interval = study.Run.Times[^1] / Readings;
        double[] starts = [.. simulator.Starting(study.Population.Nodes)];
        List<double[]> orders = [OrdersOf(starts)];
        foreach (double[] phases in CoupledCopies.Follow(wiring, starts, interval).Take(Readings))
        {
            orders.Add(!phases.Any(double.IsNaN) ? OrdersOf(phases) : throw new UnanswerableException(
                "In the full equations a node leaves its cycle for good, so it has no phase. Weaken the coupling or the noise."));
            progress?.Report((orders.Count - 1.0) / Readings);
        }

        Course = [.. orders.Select((reading, k) => (k * interval, reading[0]))];
        OrderParameters = [.. orders[0].Select((_, i) => PopulationStudy.SecondHalf([.. orders.Select(reading => reading[i])]))];
        double full = OrderParameters[study.Clusters - 1], reduced = study.Run.OrderParameters[study.Clusters - 1];
        Warnings = Math.Abs(full - reduced) <= Agreement ? [] :
        [
            WarningKind.SimulationDisagrees.Raise(
                Invariant($"The phases reach R{study.Clusters} = {reduced} and the full equations ")
                + Invariant($"{full}. Weaken the coupling, lengthen the run, or go by the full equations.")),
        ];
    }

    /// <summary>R against time.</summary>
    public IReadOnlyList<(double Time, double Order)> Course { get; }

    /// <inheritdoc cref="PopulationRun.OrderParameters"/>
    public IReadOnlyList<double> OrderParameters { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>A population as copies of a model. Its noise goes to the input, with the amplitude that gives its D.</summary>
    /// <exception cref="InputException">The population is too large, or has what copies cannot.</exception>
    public static CopyWiring Wire(Population population, Reduction reduction, string coupling, int input, int seed)
    {
        double[] speeds = Array.ConvertAll(population.Omegas(seed), omega => omega / reduction.Omega);
        int most = MostVariables / reduction.Variables.Count;
        string? obstacle = !reduction.Rhythm.HasFullDynamics ? "A medium is simulated only as its phase model"
            : population.Nodes > most ? Invariant($"The full equations of this model allow {most} nodes. Give fewer with --nodes")
            : speeds.Min() <= 0 ? "The full equations need every frequency above zero. Narrow the frequencies"
            : population.Graph?.Delays.Length > 0 ? "The full equations take one delay for all links. Give it with --delay"
            : null;
        if (obstacle is not null)
            throw new InputException($"{obstacle}; leave out --dynamics for the phases alone.");
        double noise = population.Diffusion > 0 ? Math.Sqrt(2 * population.Diffusion) / reduction.Variables[input].Z.Rms : 0;
        var links = population.IsAllToAll ? null : Enumerable.Range(0, population.Nodes).Select(LinksInto).ToArray();
        return new(reduction, coupling, speeds, links)
        {
            Strength = population.Strength,
            Delay = population.Delay,
            Noise = (input, noise, seed),
        };

        (int, double)[] LinksInto(int node) => population.Graph is { } graph
            ? OnGraph(graph, node, population.DividesByDegree)
            : OnRing(population.Nodes, node, population.Decay!.Value);
    }

    private static (int, double)[] OnGraph(Topology graph, int node, bool isDivided)
    {
        double degree = graph.Degree(node), factor = !isDivided ? 1 : degree == 0 ? 0 : 1 / degree;
        return [.. Enumerable.Range(graph.Offsets[node], graph.Offsets[node + 1] - graph.Offsets[node])
            .Select(link => (graph.Sources[link], factor * (graph.Weights is [] ? 1 : graph.Weights[link])))];
    }

    private static (int, double)[] OnRing(int nodes, int node, double decay)
    {
        double[] weights = [.. Enumerable.Range(0, nodes)
            .Select(source => Math.Exp(-decay * Math.Abs(Math.IEEERemainder(source - node, nodes)) / nodes))];
        double total = weights.Sum();
        return [.. weights.Select((weight, source) => (source, weight / total))];
    }

    private static double[] OrdersOf(double[] phases) => [.. Enumerable.Range(1, PopulationSimulator.HighestOrder).Select(n =>
        phases.Select(phase => Complex.FromPolarCoordinates(1, n * phase)).Aggregate(Complex.Add).Magnitude / phases.Length)];
}
