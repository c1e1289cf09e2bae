using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Amplitude;

/// <summary>Writes the rates of a linear equation whose coefficients are those of a point on the cycle.</summary>
internal delegate void CycleRates(CyclePoint at, ReadOnlySpan<double> state, Span<double> rates);

/// <summary>The solution of a linear equation along a cycle that repeats with it, found by running until it does.</summary>
internal sealed class PeriodicSolution(Trajectory path, double omega, int size)
{
    private const double StepTolerance = 1e-9, Periodic = 1e-7;

    /// <summary>
    /// Errors are relative down to this share of the units, or lower for a mode, which may range over many decades.
    /// </summary>
    private const double UsualFloor = 0.1, LowFloor = 1e-8;

    /// <summary>Besides these passes, a solution gets the time of so many relaxations of the cycle.</summary>
    private const int FewestPasses = 200, Relaxations = 40;

    private const int FewestSteps = 32;

    /// <summary>Null where it does not come to repeat.</summary>
    /// <param name="cycle">The cycle.</param>
    /// <param name="direction">1 where the rates are for forward time, −1 where they are for backward time.</param>
    /// <param name="units">Each component's natural size.</param>
    /// <param name="start">A start for a homogeneous equation; null for one with a source.</param>
    /// <param name="budget">Bounds the effort.</param>
    /// <param name="rates">The equation.</param>
    public static PeriodicSolution? Of(
        LimitCycle cycle, int direction, double[] units, double[]? start, Budget budget, CycleRates rates)
    {
        double floor = start is null ? UsualFloor : LowFloor;
        var (point, omega) = (new CyclePoint(cycle), direction * cycle.Omega);
        var solver = new DelegateSystem(units, (time, state, change) => rates(point.At(omega * time), state, change))
            .From(start ?? new double[units.Length], StepTolerance, floor);
        double decay = cycle.Stability.Exponents is [var leading, ..] ? -leading * cycle.Period : 1;
        for (int pass = 0; pass < FewestPasses + Relaxations / decay; pass++, solver.Resume())
        {
            var (path, before) = (new Trajectory(), solver.State.ToArray());
            for (; solver.Time < cycle.Period; path.Add(solver.Curve()))
            {
                if (!budget.Step(solver, Math.Min(cycle.Period, solver.Time + cycle.Period / FewestSteps)))
                    return null;
            }

            double gap = units.Select((unit, i) => Math.Abs(solver.State[i] - before[i]) / unit).Max();
            if (gap < Periodic * (floor + units.Select((unit, i) => Math.Abs(before[i]) / unit).Max()))
                return new(path, omega, units.Length);
        }

        return null;
    }

    /// <summary>A factor on the solution, for one whose equation leaves its size free.</summary>
    public double Factor { get; set; } = 1;

    public double[] At(double phase)
    {
        var values = new double[size];
        path.At(Angle.Wrap(Math.Sign(omega) * phase) / Math.Abs(omega), values);
        for (int i = 0; i < size; i++)
            values[i] *= Factor;
        return values;
    }

    public PeriodicCurve Curve(int component, int grid) => new(Angle.Tabulate(grid, phase => At(phase)[component]));
}
