using System.Collections.Immutable;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Numerics;
using PhaseFit.Forward.Populations.Stepping;

namespace PhaseFit.Forward.Populations;

/// <summary>Simulates a population by the classical Runge-Kutta method, with the noise added after each step.</summary>
public sealed record PopulationSimulator
{
    /// <summary>The order parameter is read at about so many times.</summary>
    private const int Readings = 1000;

    /// <summary>R_n is given up to this n, from about so many readings in the second half.</summary>
    internal const int HighestOrder = 8, HigherReadings = 25;

    /// <summary>The nodes whose phases are kept at each reading.</summary>
    private const int Traced = 18;

    /// <summary>In seconds. Null is 200 times the time that the coupling or the spread of frequencies takes to act.</summary>
    public double? Duration
    {
        get;
        init => field = value is { } given ? Guard.Positive(given) : null;
    }

    /// <summary>In seconds. Null is chosen from the frequencies, the coupling and the delays.</summary>
    public double? Step
    {
        get;
        init => field = value is { } given ? Guard.Positive(given) : null;
    }

    public StartingPhases Start { get; init; }

    public int Seed { get; init; } = 1;

    /// <exception cref="InputException">The run would not fit in memory, or its step is far too long.</exception>
    public PopulationRun Run(
        Population population, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        Run(population, Environment.ProcessorCount, progress, cancellation);

    internal PopulationRun Run(Population population, int threads, IProgress<double>? progress, CancellationToken cancellation)
    {
        var pace = new Pace(population, Duration, Step);
        double[] omegas = population.Omegas(Seed);
        var stepper = new PopulationStepper(population, omegas, Starting(population.Nodes), pace.Step, Seed, threads);
        long stride = Math.Max(1, pace.Steps / Readings), half = pace.Steps / 2;

        // The scheme is of second order for a state that has had half of its step's noise, as the last one has. In the others
        // the second half has lowered R by this factor, and R_n by its power n².
        double regained = Math.Exp(Enumerable.Range(0, population.Network is null ? 1 : population.Nodes)
            .Average(population.DiffusionOf) * pace.Step / 2);
        List<double> times = [0], orders = [stepper.Order()];
        int traced = Math.Min(Traced, population.Nodes);
        int[] nodes = [.. Enumerable.Range(0, traced).Select(k => (int)((k + 0.5) * population.Nodes / traced))];
        List<double[]> traces = [Array.ConvertAll(nodes, stepper.Phase)], higher = [];
        for (long k = 1; k <= pace.Steps; k++)
        {
            stepper.Advance(isCounted: k > half, noiseShare: k < pace.Steps ? 1 : 0.5);
            double gain = k < pace.Steps ? regained : 1;
            if (k > half && (pace.Steps - k) % Math.Max(1, half / HigherReadings) == 0)
                higher.Add([.. stepper.HigherOrders(HighestOrder).Select((r, i) => r * Math.Pow(gain, (i + 2) * (i + 2)))]);
            if (k % stride != 0)
                continue;
            Cancellation.Check(cancellation);
            times.Add(k * pace.Step);
            orders.Add(Math.Min(1, gain * stepper.Order()));
            traces.Add(Array.ConvertAll(nodes, stepper.Phase));
            progress?.Report((double)k / pace.Steps);
        }

        double order = orders.Skip((orders.Count + 1) / 2).Average();
        return new(order, [.. times], [.. orders], [.. omegas], [.. stepper.MeanFrequencies(omegas)],
            [.. stepper.Phases()], pace.Warnings)
        {
            OrderParameters = [order, .. higher[0].Select((_, i) => Math.Min(1, higher.Average(reading => reading[i])))],
            Traces = [.. nodes.Select((node, k) => (node, traces.Select(reading => reading[k]).ToArray()))],
        };
    }

    internal IEnumerable<double> Starting(int nodes)
    {
        // Exactly equal phases would stay so even where that is unstable.
        const double Jitter = 0.01;

        // The disturbance from which Kuramoto and Battogtokh grew their chimera.
        const double BumpHeight = 6, BumpSharpness = 30;
        var random = new RandomStream(Seed);
        return Enumerable.Range(0, nodes).Select(node => (random.Uniform() - 0.5) * Start switch
        {
            StartingPhases.Together => Jitter,
            StartingPhases.Bump => BumpHeight * Math.Exp(-BumpSharpness * Math.Pow((double)node / nodes - 0.5, 2)),
            _ => Math.Tau,
        }).Select(Angle.WrapSigned);
    }
}

/// <summary>How a population starts. Before that its nodes have run free.</summary>
public enum StartingPhases
{
    /// <summary>At random round the circle.</summary>
    Scattered,

    /// <summary>All but equal.</summary>
    Together,

    /// <summary>Equal but for a scattered patch in the middle of the nodes, from which a chimera can grow.</summary>
    Bump,
}

/// <summary>One run of a population.</summary>
public sealed record PopulationRun
{
    internal PopulationRun(
        double orderParameter, ImmutableArray<double> times, ImmutableArray<double> orders, ImmutableArray<double> omegas,
        ImmutableArray<double> frequencies, ImmutableArray<double> phases, IReadOnlyList<Warning> warnings) =>
        (OrderParameter, Times, Orders, Omegas, Frequencies, Phases, Warnings) =
            (orderParameter, times, orders, omegas, frequencies, phases, warnings);

    /// <summary>R = |mean of e^(iθ)|, averaged over the second half of the run.</summary>
    public double OrderParameter { get; }

    /// <summary>R_n = |mean of e^(inθ)| for n = 1 to 8, likewise. R_n alone is large where there are n even clusters.</summary>
    public ImmutableArray<double> OrderParameters { get; internal init; } = [];

    /// <summary>Some nodes' phases at the times below, up to whole turns.</summary>
    internal IReadOnlyList<(int Node, double[] Phases)> Traces { get; init; } = [];

    /// <summary>In seconds.</summary>
    public ImmutableArray<double> Times { get; }

    /// <summary>R at those times.</summary>
    public ImmutableArray<double> Orders { get; }

    /// <summary>Each node's natural frequency, in rad/s.</summary>
    public ImmutableArray<double> Omegas { get; }

    /// <summary>Each node's mean over the second half without its noise, in rad/s.</summary>
    public ImmutableArray<double> Frequencies { get; }

    /// <summary>Each node's at the end, in [0, 2π).</summary>
    public ImmutableArray<double> Phases { get; }

    /// <summary>What limits the result.</summary>
    public IReadOnlyList<Warning> Warnings { get; }
}
