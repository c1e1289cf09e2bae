using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Delays;

/// <summary>
/// Follows a <see cref="DelayLinearisation"/> through the cycle's events. Forwards y₊ = R′y₋ + w Σ weight · y(cause). The adjoint
/// is its transpose: Z₋ = R′ᵀZ₊ at the event, and Z gains weight · w·Z₊ on passing back through each cause.
/// </summary>
internal sealed class DelayDeviation
{
    /// <summary>As a share of the time: far enough before a jump to read that side of it.</summary>
    private const double Aside = 1e-12;

    private readonly DelayOrbit _orbit;
    private readonly bool _adjoint;
    private readonly Impulse[] _impulses;
    private long _made;

    /// <param name="orbit">The cycle.</param>
    /// <param name="moments">Its events.</param>
    /// <param name="adjoint">Whether to run the adjoint, in the time −t.</param>
    /// <param name="history">A variable at a time before 0.</param>
    /// <param name="start">The state at time 0.</param>
    /// <param name="tolerance">Of one step.</param>
    public DelayDeviation(
        DelayOrbit orbit, Moment[] moments, bool adjoint, Func<double, int, double> history, double[] start, Tolerance tolerance)
    {
        (_orbit, _adjoint) = (orbit, adjoint);
        var causes = moments.SelectMany(moment => moment.Causes.Select(cause => (Moment: moment, Cause: cause)))
            .ToLookup(entry => adjoint ? entry.Cause.Time : entry.Moment.Time);
        _impulses = [.. moments.Select(moment => moment.Time).Union(causes.Select(group => group.Key))
            .Select(time => new Impulse(adjoint ? orbit.Period - time : time,
                Array.Find(moments, moment => moment.Time == time)?.Carry, [.. causes[time]]))
            .OrderBy(impulse => impulse.Time)];
        Solver = new(past => (new DelayLinearisation(orbit, past, adjoint), []), history, tolerance, orbit.Equations.Delays,
            Memory(orbit, moments) + 2 * orbit.Period);
        Solver.Start(0, start);
        Expect();
    }

    public DelaySolver Solver { get; }

    private double NextTime => _impulses.Length == 0 ? double.PositiveInfinity
        : _made / _impulses.Length * _orbit.Period + _impulses[_made % _impulses.Length].Time;

    /// <summary>How long a deviation goes on acting.</summary>
    public static double Memory(DelayOrbit orbit, Moment[] moments) =>
        moments.SelectMany(moment => moment.Causes).Select(cause => cause.Ago).Append(orbit.Equations.Longest).Max();

    /// <exception cref="UnanswerableException">The budget is spent, or a step fails.</exception>
    public void Advance(double end, Budget budget)
    {
        for (int direction = _adjoint ? -1 : 1; Solver.Time < end;)
        {
            double reach = Solver.Time + Math.Max(_orbit.Stride(direction * Solver.Time, direction), Aside * Solver.Time);
            if (!Solver.Step(Math.Min(Math.Min(end, NextTime), reach), budget))
                throw NoCycle.TooHard(budget);
            for (; Solver.Time >= NextTime; Expect())
                Solver.Start(Solver.Time, After(_impulses[_made++ % _impulses.Length]));
        }
    }

    private void Expect()
    {
        if (_impulses.Length > 0)
            Solver.Expect(NextTime);
    }

    private double[] After(Impulse impulse)
    {
        double[] state = impulse.Carry is not { } carry ? [.. Solver.State]
            : _adjoint ? SmallMatrix.Overlaps(carry, [Solver.State])[0]
            : SmallMatrix.Product(carry, [Solver.State])[0];
        foreach (var (moment, (_, ago, variable, weight)) in impulse.Causes)
        {
            double time = Solver.Time - ago - Aside * (Solver.Time + ago + _orbit.Period);
            for (int i = 0; i < state.Length; i++)
                state[_adjoint ? variable : i] += weight * moment.Lateness[i] * Solver.At(time, _adjoint ? i : variable);
        }

        return state;
    }

    /// <summary>All that happens at one time of the first period, on the solver's clock.</summary>
    private sealed record Impulse(double Time, double[][]? Carry, (Moment Moment, Cause Cause)[] Causes);
}
