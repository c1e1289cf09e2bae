using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Populations.Stepping;
using PhaseFit.Forward.Populations.Theory;

namespace PhaseFit.Forward.Populations;

/// <summary>
/// The order parameter against the strength, from scattered phases and from equal ones, which shows any hysteresis.
/// </summary>
internal sealed class StrengthSweep
{
    private const int BranchPoints = 121, FlowReadings = 200;

    public StrengthSweep(
        Population population, PopulationSimulator simulator, IReadOnlyList<double> strengths, IProgress<double>? progress)
    {
        var pace = new Pace(population with { Strength = strengths.MaxBy(Math.Abs) }, simulator.Duration, simulator.Step);
        simulator = simulator with { Duration = pace.Duration, Step = pace.Step };
        double[] times = [.. Enumerable.Range(0, FlowReadings + 1).Select(k => pace.Duration * k / FlowReadings)];
        int done = 0, runs = 2 * strengths.Count;
        int together = (int)Math.Clamp(MemoryBudget.Bytes / pace.Bytes, 1, Environment.ProcessorCount);
        var orders = Parallelism.Map(runs, together, k =>
        {
            var each = population with { Strength = strengths[k / 2] };
            var run = (simulator with { Start = k % 2 == 0 ? StartingPhases.Scattered : StartingPhases.Together })
                .Run(each, 1, null, default);
            double[]? course = DensityFlow.Of(each, pace.Duration)?.Follow(run.Orders[0], times).Orders;
            progress?.Report((double)Interlocked.Increment(ref done) / runs);
            return (Simulated: run.OrderParameter, Flow: course is null ? double.NaN : PopulationStudy.SecondHalf(course));
        }, default);
        Points = [.. strengths.Select((strength, k) =>
            new SweptStrength(
                strength, orders[2 * k].Simulated, orders[2 * k + 1].Simulated, orders[2 * k].Flow, orders[2 * k + 1].Flow))];
        Bistable = [.. Points.Where(point => PopulationStudy.AreApart(point.Scattered, point.Together, population.Nodes))
            .Select(point => point.Strength)];
        Warnings = pace.Warnings;

        double lowest = Math.Max(0, strengths.Min()), highest = strengths.Max();
        double[] fine = [.. Enumerable.Range(0, BranchPoints).Select(k => lowest + (highest - lowest) * k / (BranchPoints - 1))];
        Branch = highest > 0 && SelfConsistency.Of(population, simulator.Seed) is { } theory
            ? Parallelism.Map(BranchPoints, k => (fine[k], theory.Solve(fine[k]).Order), default)
            : [];
    }

    public IReadOnlyList<SweptStrength> Points { get; }

    /// <summary>The strengths at which the two starts end apart.</summary>
    public IReadOnlyList<double> Bistable { get; }

    /// <summary>The self-consistent R; empty where that theory does not apply.</summary>
    public IReadOnlyList<(double Strength, double Order)> Branch { get; }

    public IReadOnlyList<Warning> Warnings { get; }
}

/// <summary>R from each start: simulated, and by the Ott-Antonsen or the Fokker-Planck equation, or else NaN.</summary>
internal sealed record SweptStrength(
    double Strength, double Scattered, double Together, double FlowScattered, double FlowTogether);
