using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Hybrid;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Delays;

/// <summary>
/// The method of steps: no step is longer than the shortest delay, so each reads only the dense output of those before it.
/// </summary>
internal sealed class DelaySolver : IIntegrator
{
    /// <summary>The stored steps that one step may span. More could miss a narrow spike as it returns.</summary>
    public const int Stride = 4;

    /// <summary>A breakpoint is crossed by one step of this share of its time, in which the jump does no harm.</summary>
    private const double Sliver = 1e-11;

    /// <summary>A jump returns one derivative smoother after each delay. It is followed so far, or to so many times.</summary>
    private const int Echoes = 3, MostEchoes = 40;

    private readonly EventSolver _solver;
    private readonly PriorityQueue<double, double> _breakpoints = new();
    private readonly Func<double, int, double> _history;
    private readonly double[] _delays, _echoes;
    private readonly double _memory;
    private double _clockStart;

    /// <param name="system">
    /// Makes the equations, and their parts that have events, given the function that reads this solver's past.
    /// </param>
    /// <param name="history">A variable at a time before 0.</param>
    /// <param name="tolerance">Of one step.</param>
    /// <param name="delays">They bound the steps, which also stop where a jump returns.</param>
    /// <param name="memory">How far back the solution must stay readable.</param>
    public DelaySolver(
        Func<Func<double, int, double>, (OdeSystem, ModeField[])> system, Func<double, int, double> history, Tolerance tolerance,
        double[] delays, double memory)
    {
        (_history, _delays, _echoes, _memory) = (history, delays, delays, memory);
        for (int echo = 1; echo < Echoes && _echoes.Length * delays.Length <= MostEchoes; echo++)
            _echoes = [.. _echoes.Union(_echoes.SelectMany(time => delays.Select(delay => time + delay)))];
        var (equations, units) = system(At);
        _solver = new(equations, units, tolerance) { KeepsClock = true };
    }

    public Trajectory Path { get; } = new();

    public double Time => _solver.Time;

    public double[] State => _solver.State;

    public double[] Rates => _solver.Rates;

    /// <inheritdoc cref="EventSolver.Crossing"/>
    public Crossing? Crossing => _solver.Crossing;

    /// <inheritdoc cref="EventSolver.PileUp"/>
    public int? PileUp => _solver.PileUp;

    public double At(double time, int variable) => (time += _clockStart) <= 0 || Path.Steps.Count == 0
        ? _history(time, variable)
        : Path.Steps[Path.StepAt(time)].At(time, variable);

    public void Start(double time, ReadOnlySpan<double> state)
    {
        _solver.Start(time, state);
        ExpectEchoes(time);
    }

    public void Resume()
    {
        _clockStart += Time;
        _solver.Resume();
    }

    public bool Kick(int variable, double size)
    {
        ExpectEchoes(Time);
        return _solver.Kick(variable, size);
    }

    /// <summary>Takes over the breakpoints that lie ahead of another solver, whose clock runs slower by a factor.</summary>
    public void ExpectAs(DelaySolver other, double factor)
    {
        foreach (var (time, _) in other._breakpoints.UnorderedItems)
        {
            double ahead = factor * (time - other._clockStart - other.Time);
            _breakpoints.Enqueue(ahead, ahead);
        }
    }

    /// <summary>Makes the steps stop on either side of a time at which the rates may jump.</summary>
    public void Expect(double time)
    {
        foreach (double side in (ReadOnlySpan<double>)[(_clockStart + time) * (1 - Sliver), (_clockStart + time) * (1 + Sliver)])
            _breakpoints.Enqueue(side, side);
    }

    /// <summary>The same wherever a jump returns. The error estimate alone can miss a kink near the end of a step.</summary>
    public void ExpectEchoes(double time)
    {
        foreach (double echo in _echoes)
            Expect(time + echo);
    }

    public bool Step(double limit, Budget? budget = null)
    {
        while (_breakpoints.TryPeek(out double passed, out _) && passed - _clockStart <= Time)
            _breakpoints.Dequeue();
        if (_breakpoints.TryPeek(out double next, out _))
            limit = Math.Min(limit, next - _clockStart);
        foreach (double delay in _delays)
            limit = Math.Min(limit, Reach(delay));
        if (!_solver.Step(limit, budget))
            return false;
        var curve = _solver.Curve;
        Path.Add(curve with { Start = curve.Start + _clockStart });
        Path.Forget(curve.Start + _clockStart - _memory);
        if (Crossing is not null)
            ExpectEchoes(Time);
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

    private double Reach(double delay)
    {
        int last = Path.StepAt(_clockStart + Time - delay) + Stride;
        return last < Path.Steps.Count && Path.Steps[last].Start + delay - _clockStart is var reach && reach > Time
            ? reach
            : Time + delay;
    }
}
