using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;
using PhaseFit.Forward.Responses;

namespace PhaseFit.Forward.Slow;

/// <summary>Follows the generalised phase equation through a slow input, beside the ordinary one and the full model.</summary>
internal sealed class SlowRun(SlowSystem system, CycleFamily family, int input, double duration, CancellationToken cancellation)
{
    private const int Intervals = 100, Starts = 12, FewestStepsInCycle = 8, TablePoints = 1024;
    private const double PhaseTolerance = 1e-7, StateTolerance = 1e-9;

    /// <summary>In radians: phases this near have merged, and the step of the difference that gives the contraction.</summary>
    private const double Merged = 0.01, Difference = 1e-4;

    private readonly double[] _times = [.. Enumerable.Range(0, Intervals + 1).Select(k => duration * k / Intervals)];

    /// <summary>The course from phase 0, and the mean of ∂θ′/∂θ over its second half.</summary>
    public (SlowPoint[] Course, double Exponent) Follow()
    {
        // Each phase is held less the mean rotation, so that its error does not grow with its size.
        double turning = _times.Average(time => family.Omega(system.At(time).Value));
        double[] starts = [.. Angle.Tabulate(Starts, phase => phase), 0];
        double[][] phases = Sample(starts, Ones(Starts + 1), PhaseTolerance, (time, state, rates) =>
        {
            var at = system.At(time);
            for (int k = 0; k < Starts; k++)
                rates[k] = Velocity(state[k] + turning * time, at) - turning;
            double first = state[0] + turning * time;
            rates[Starts] = (Velocity(first + Difference, at) - Velocity(first - Difference, at)) / (2 * Difference);
        });
        double[] generalised = [.. phases.Zip(_times, (row, time) => row[0] + turning * time)];
        var (full, ordinary) = (Full(generalised), Ordinary());
        return (
            [.. _times.Select((time, k) => new SlowPoint(time, system.At(time).Value, generalised[k], ordinary[k], full[k],
                phases[k][..Starts].Max(phase => Math.Abs(Angle.WrapSigned(phase - phases[k][0])))))],
            (phases[^1][Starts] - phases[Intervals / 2][Starts]) / (duration / 2));
    }

    public static bool HaveMerged(SlowPoint point) => point.Spread < Merged;

    private static double[] Ones(int count) => [.. Enumerable.Repeat(1.0, count)];

    private double Velocity(double phase, (double Value, double Rate, double Drive) at) =>
        family.Omega(at.Value) + family.Xi(phase, at.Value) * at.Rate + family.Z(phase, at.Value) * at.Drive;

    /// <summary>
    /// The full model's Θ for the cycle of the moment, with the whole turns that keep it beside the prediction.
    /// </summary>
    private double[] Full(double[] predicted)
    {
        var first = family.CycleAt(system.At(0).Value);
        double[][] states = Sample(first.StatesAt(0), first.Scales.Sizes, StateTolerance, system.Rates);
        double[] phases = Parallelism.Map(_times.Length,
            k => new PhaseFunction(family.CycleAt(system.At(_times[k]).Value)).NewProbe().PhaseOf(states[k]), cancellation);
        double lead = 0;
        return Array.Exists(phases, double.IsNaN)
            ? throw new UnanswerableException(
                "The input drives the full model out of its cycle's basin. Make it slower or weaker.")
            : [.. phases.Zip(predicted, (phase, guess) => guess + (lead += Angle.WrapSigned(phase - guess - lead)))];
    }

    /// <summary>θ′ = ω + Z·(∂F/∂q) (q − q₀) + Z p, on the one cycle in the middle of the range.</summary>
    private double[] Ordinary()
    {
        var (low, high) = system.Range;
        double middle = (low + high) / 2, step = Difference * (high - low);
        var cycle = family.CycleAt(middle);
        double[] above = new double[cycle.Dimension], below = new double[cycle.Dimension];
        double[] z = Angle.Tabulate(TablePoints, phase => cycle.ZAt(phase)[input]), slope = Angle.Tabulate(TablePoints, phase =>
        {
            system.RatesFor(middle + step, cycle.StatesAt(phase), above);
            system.RatesFor(middle - step, cycle.StatesAt(phase), below);
            return (Vectors.Dot(cycle.ZAt(phase), above) - Vectors.Dot(cycle.ZAt(phase), below)) / (2 * step);
        });
        return [.. Sample([0], [1], PhaseTolerance, (time, state, rates) =>
        {
            var (at, phase) = (system.At(time), state[0] + cycle.Omega * time);
            rates[0] = Cubic.Periodic(slope, phase) * (at.Value - middle) + Cubic.Periodic(z, phase) * at.Drive;
        }).Zip(_times, (row, time) => row[0] + cycle.Omega * time)];
    }

    private double[][] Sample(double[] start, double[] sizes, double tolerance, TimedRates rates)
    {
        var (solver, budget) = (new DelegateSystem(sizes, rates).From(start, tolerance), new Budget(cancellation));
        return Array.ConvertAll(_times, time =>
            budget.Advance(solver, time, Math.Tau / family.Omega(system.At(time).Value) / FewestStepsInCycle)
                ? solver.State.ToArray()
                : throw new UnanswerableException(Invariant(
                    $"The model cannot be followed beyond time {solver.Time} within the limit on work. Shorten the duration.")));
    }
}
