using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Collective;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Equations;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Responses;

namespace PhaseFit.Forward;

/// <summary>
/// A locked network as one oscillator. It solves the adjoint equation of the whole network, so the coupling need not be weak.
/// </summary>
public sealed record LockedNetworkMethod(Ensemble Ensemble)
{
    private const double Tolerance = 1e-11;

    /// <summary>
    /// In radians: the nodes start within this of one another, but not together, where symmetry would hold them.
    /// </summary>
    private const double StartSpread = 0.5;

    /// <summary>
    /// Slips are counted over the second half of so many periods; fewer than so many may be the ends of that span.
    /// </summary>
    private const int WatchedPeriods = 600, FewestSlips = 4;

    private const int AveragePoints = 2048;

    /// <summary>The variable of each node to whose rate an input is added; null is the first.</summary>
    public string? Input { get; init; }

    /// <exception cref="UnanswerableException">The model is not smooth, or the network does not lock.</exception>
    public CollectivePhase Reduce(Reduction reduction, CancellationToken cancellation = default)
    {
        var (unit, grid, input) = (reduction.Cycle, reduction.Grid, reduction.Model.IndexOf(Input));
        var (count, size) = (Ensemble.Members.Count, unit.Dimension);
        Option.Within(count * size, 1, OdeReader.MostVariables, "The number of a network's variables");
        var field = new NetworkField(unit.Orbit.Field, new ResolvedEnsemble(reduction, Ensemble));
        double[] start = unit.StatesAt([.. Enumerable.Range(0, count).Select(k => StartSpread * k * k / (count * count))]);
        var cycle = Lock(field, start, unit, reduction.Budget(cancellation));

        double[] z = cycle.Table(grid, z: true), states = cycle.Table(grid, z: false), weights = new double[count];
        foreach (double phase in Angle.Tabulate(AveragePoints, phase => phase))
        {
            foreach (var (k, (sensitivity, rate)) in cycle.ZAt(phase).Zip(field.RatesAt(cycle.StatesAt(phase))).Index())
                weights[k / size] += sensitivity * rate / (cycle.Omega * AveragePoints);
        }

        CollectiveNode[] nodes = [.. Ensemble.Members.Select(
            (member, k) => new CollectiveNode(member.Name, weights[k], cycle.Column(z, k * size + input)))];
        PeriodicCurve total = new([.. Enumerable.Range(0, grid).Select(i => nodes.Sum(node => node.Z.Value[i]))]);
        return new(reduction.Variables[input].Name, cycle.Omega, total, cycle.Column(states, 0))
        {
            Nodes = nodes,
            Exponent = cycle.Stability.Exponents is [var slowest, ..] ? slowest : null,
        };
    }

    private LimitCycle Lock(NetworkField field, double[] start, LimitCycle unit, Budget budget)
    {
        var (space, tolerance) = (new StateSpace(field, new(), start), Math.Max(Tolerance, field.TightestTolerance));
        try
        {
            RefuseSlips(field, start, unit, budget.Renewed());
            var (orbit, stability) = new CycleSearch(field, space, start, tolerance, budget).Find();
            var cycle = new LimitCycle(orbit, space, stability, new(orbit, stability, tolerance, budget.Renewed()));
            return cycle.Origin.Loops > unit.Origin.Loops
                ? throw new UnanswerableException(
                    Invariant($"It repeats only after {cycle.Origin.Loops} turns of its first node."))
                : cycle.Adjoint.Error < cycle.Accuracy.Wrong ? cycle : throw NoCycle.TooHard(budget);
        }
        catch (UnanswerableException refusal)
        {
            throw new UnanswerableException("The network does not lock, so it has no collective phase. Strengthen the links, "
                + $"connect every node, or bring the frequencies closer. {refusal.Message.Split(". ")[0].TrimEnd('.')}.");
        }
    }

    /// <summary>
    /// Counts each node's maxima, which shows most unlocked networks long before the search would give up. A node that gains a
    /// maximum in every cycle may only have another waveform, and is left to the search.
    /// </summary>
    private void RefuseSlips(NetworkField field, double[] start, LimitCycle unit, Budget budget)
    {
        var solver = new Solver(field, new(1e-7, [.. Ensemble.Members.SelectMany(_ => unit.Scales.Sizes)]));
        var (maxima, rose) = (new int[Ensemble.Members.Count], new bool[Ensemble.Members.Count]);
        for (solver.Start(0, start); solver.Time < WatchedPeriods * unit.Period;)
        {
            if (!budget.Step(solver, solver.Time + unit.Period / 16))
                return;
            for (int k = 0; k < maxima.Length; k++)
            {
                bool rises = solver.Rates[k * unit.Dimension] > 0;
                maxima[k] += rose[k] && !rises && 2 * solver.Time > WatchedPeriods * unit.Period ? 1 : 0;
                rose[k] = rises;
            }
        }

        int node = Array.FindIndex(maxima, count => Math.Abs(count - maxima[0]) is >= FewestSlips and < WatchedPeriods / 4);
        if (node > 0)
        {
            throw new UnanswerableException(Invariant(
                $"{Ensemble.Members[node].Name} makes {maxima[node]} turns while {Ensemble.Members[0].Name} makes {maxima[0]}."));
        }
    }
}

/// <summary>Many oscillators as one: Θ′ = Ω + Z(Θ)·I(t), for an input that reaches them all.</summary>
public sealed record CollectivePhase
{
    internal CollectivePhase(string variable, double omega, PeriodicCurve z, PeriodicCurve waveform) =>
        (Variable, Omega, Z, Waveform) = (variable, omega, z, waveform);

    /// <summary>The variable that the input acts on.</summary>
    public string Variable { get; }

    /// <summary>Ω.</summary>
    public double Omega { get; }

    /// <summary>The collective sensitivity.</summary>
    public PeriodicCurve Z { get; }

    /// <summary>The first variable: of a network's first node, or a population's mean.</summary>
    public PeriodicCurve Waveform { get; }

    /// <summary>Empty for a population.</summary>
    public IReadOnlyList<CollectiveNode> Nodes { get; internal init; } = [];

    /// <summary>A population's density of phases at Θ = 0, which is their mean direction; null for a network.</summary>
    public PeriodicCurve? Density { get; internal init; }

    /// <summary>The slowest Floquet exponent of the whole. The phase model holds for input that is weak beside it.</summary>
    internal double? Exponent { get; init; }

    internal IReadOnlyList<Warning> Warnings { get; init; } = [];

    public PhaseModel ToPhaseModel() => new(Omega, Z);
}

/// <summary>One node of a locked network.</summary>
public sealed record CollectiveNode
{
    internal CollectiveNode(string name, double weight, PeriodicCurve z) => (Name, Weight, Z) = (name, weight, z);

    /// <summary>As in the ensemble.</summary>
    public string Name { get; }

    /// <summary>The share of a small shift of this node's phase that the whole network keeps. They sum to 1.</summary>
    public double Weight { get; }

    /// <summary>The network's advance per unit of a small kick to this node alone.</summary>
    public PeriodicCurve Z { get; }
}
