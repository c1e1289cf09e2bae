using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Delays;

/// <summary>
/// The method of steps: no step is longer than the shortest delay, so each reads only the dense output of those before it.
/// </summary>
internal sealed class DelaySolver : IIntegrator
{
    /// <summary>A breakpoint is crossed by one step of this share of its time, in which the jump does no harm.</summary>
    private const double Sliver = 1e-10;

    /// <summary>A jump returns one derivative smoother after each delay. It is followed so far, or to so many times.</summary>
    private const int Echoes = 4, MostBreakpoints = 200;

    private readonly Solver _solver;
    private readonly Queue<double> _breakpoints;
    private readonly Func<double, int, double> _history;
    private readonly double _longestStep, _memory;
    private double _clockStart;

    /// <param name="system">Makes the equations, given the function that reads this solver's past.</param>
    /// <param name="history">A variable at a time before 0.</param>
    /// <param name="tolerance">Of one step.</param>
    /// <param name="delays">They bound the steps, which also stop where the jump at time 0 returns.</param>
    /// <param name="memory">How far back the solution must stay readable.</param>
    public DelaySolver(
        Func<Func<double, int, double>, OdeSystem> system, Func<double, int, double> history, Tolerance tolerance,
        double[] delays, double memory)
    {
        (_history, _longestStep, _memory) = (history, delays.Min(), memory);
        double[] times = [0];
        for (int echo = 0; echo < Echoes && times.Length * delays.Length <= MostBreakpoints; echo++)
            times = [.. times.Union(times.SelectMany(time => delays.Select(delay => time + delay)))];
        _breakpoints = new(times.Skip(1).SelectMany(time => new[] { time * (1 - Sliver), time * (1 + Sliver) }).Order());
        _solver = new(system(At), tolerance);
    }

    public Trajectory Path { get; } = new();

    public double Time => _solver.Time;

    public double[] State => _solver.State;

    public double At(double time, int variable) => (time += _clockStart) <= 0 || Path.Steps.Count == 0
        ? _history(time, variable)
        : Path.Steps[Path.StepAt(time)].At(time, variable);

    public void Start(double time, ReadOnlySpan<double> state) => _solver.Start(time, state);

    public void Resume()
    {
        _clockStart += Time;
        _solver.Resume();
    }

    public bool Step(double limit, Budget? budget = null)
    {
        while (_breakpoints.TryPeek(out double passed) && passed - _clockStart <= Time)
            _breakpoints.Dequeue();
        double stop = _breakpoints.TryPeek(out double next) ? next - _clockStart : limit;
        limit = Math.Min(Math.Min(limit, stop), Time + _longestStep);
        if (!(budget?.Step(_solver, limit) ?? _solver.Step(limit)))
            return false;
        var curve = _solver.Curve();
        Path.Add(curve with { Start = curve.Start + _clockStart });
        Path.Forget(curve.Start + _clockStart - _memory);
        return true;
    }

    public bool Advance(double end, long mostSteps)
    {
        for (long taken = 0; Time < end; taken++)
        {
            if (taken == mostSteps || !Step(end))
                return false;
        }

        return true;
    }

    /// <exception cref="UnanswerableException">The budget is spent, or a step fails.</exception>
    public void Advance(double end, Budget budget)
    {
        while (Time < end)
        {
            if (!Step(end, budget))
                throw NoCycle.TooHard();
        }
    }
}
