using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Predictions.Direct;

/// <summary>The equations of a pair: two copies of a model, and the factors on the coupling into each.</summary>
internal sealed record PairEquations(Reduction Reduction, string Coupling, double ToFirst, double ToSecond);

/// <summary>Simulates a pair with its true delay, from several phase differences.</summary>
internal static class PairRuns
{
    public const int Starts = 8, Readings = 100;

    private const double PhaseTolerance = 1e-8;

    public static double Start(int run) => Math.Tau * (run + 0.5) / Starts;

    /// <summary>φ at time 0 and after each of the readings, for each start. It is NaN once a state has left its cycle.</summary>
    public static double[][] Run(CoupledPair pair, PairEquations? equations, double duration) => Parallelism.Map(Starts, k =>
    {
        double start = Start(k), interval = duration / Readings;
        var differences = equations is null ? OfPhases(pair, start, interval) : OfStates(pair, equations, start, interval);
        return (double[])[start, .. differences.Take(Readings).Select(Angle.Wrap)];
    }, default);

    private static IEnumerable<double> OfStates(CoupledPair pair, PairEquations equations, double start, double interval)
    {
        double omega = equations.Reduction.Omega;
        var wiring = new CopyWiring(
            equations.Reduction, equations.Coupling, [pair.First.Omega / omega, pair.Second.Omega / omega],
            [[(1, equations.ToFirst)], [(0, equations.ToSecond)]])
        { Delay = pair.Delay };
        return CoupledCopies.Follow(wiring, [start / pair.Ratio.SourceTurns, 0], interval)
            .Select(phases => pair.Ratio.Difference(phases[0], phases[1]));
    }

    /// <summary>The two parts of φ, each less their mean rotation, which keeps them small.</summary>
    private static IEnumerable<double> OfPhases(CoupledPair pair, double start, double interval)
    {
        double half = pair.Detuning / 2;
        double? period = pair.Delay > 0 ? Math.Tau / pair.First.Omega : null;
        var transmission = new Transmission(pair.Delay, interval, period, time => [start + half * time, -half * time]);
        var solver = new DelegateSystem([1, 1], (time, own, rates) =>
        {
            var sources = transmission.Sources(time, own);
            rates[0] = half + pair.Ratio.SourceTurns * (pair.ToFirst?.Gamma.At(own[0] - sources[1] + pair.Lag) ?? 0);
            rates[1] = -half + pair.Ratio.TargetTurns * (pair.ToSecond?.Gamma.At(own[1] - sources[0] + pair.Lag) ?? 0);
        }).From([start, 0], PhaseTolerance);
        while (true)
        {
            for (int step = 0; step < transmission.Steps; step++)
                transmission.Advance(solver, long.MaxValue);
            yield return solver.State[0] - solver.State[1];
        }
    }
}
