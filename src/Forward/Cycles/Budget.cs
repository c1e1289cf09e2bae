using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Cycles;

/// <summary>Bounds a reduction's effort in steps and operations, so that it ends at the same point on every machine.</summary>
/// <param name="cancellation">Heard at each step.</param>
/// <param name="limit">The user's factor on the bounds.</param>
/// <param name="variables">A large model gets more operations.</param>
internal sealed class Budget(CancellationToken cancellation, double limit = 1, int variables = 1)
{
    /// <summary>Some 10,000 cycles of a small model.</summary>
    private const long MostSteps = 600_000;

    /// <summary>A few seconds' worth, for each so many variables.</summary>
    private const double MostWork = 6e9, VariablesPerShare = 25;

    private long _steps;
    private double _work;

    public bool IsSpent => _steps >= limit * MostSteps || _work >= limit * MostWork * Math.Max(1, variables / VariablesPerShare);

    /// <summary>The remedy for a spent budget.</summary>
    public string Raise => NoCycle.RaiseLimit(limit);

    /// <summary>Takes a step and counts it. False where the step fails or the budget is spent.</summary>
    public bool Step(Solver solver, double end)
    {
        Cancellation.Check(cancellation);
        double before = solver.Work;
        bool stepped = !IsSpent && solver.Step(end);
        (_steps, _work) = (_steps + 1, _work + solver.Work - before);
        return stepped;
    }

    /// <summary>Steps to a time, so far at most in one step. False where a step fails or the budget is spent.</summary>
    public bool Advance(Solver solver, double end, double longestStep)
    {
        while (solver.Time < end)
        {
            if (!Step(solver, Math.Min(end, solver.Time + longestStep)))
                return false;
        }

        return true;
    }

    public Budget Renewed() => new(cancellation, limit, variables);
}
