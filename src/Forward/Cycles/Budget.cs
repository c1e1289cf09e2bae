using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Cycles;

/// <summary>Bounds a reduction's effort in steps and operations, so that it ends at the same point on every machine.</summary>
internal sealed class Budget(CancellationToken cancellation)
{
    /// <summary>Some 10,000 cycles of a small model.</summary>
    private const long MostSteps = 600_000;

    /// <summary>A few seconds' worth.</summary>
    private const double MostWork = 6e9;

    private long _steps;
    private double _work;

    public bool IsSpent => _steps >= MostSteps || _work >= MostWork;

    /// <summary>Takes a step and counts it. False where the step fails or the budget is spent.</summary>
    public bool Step(Solver solver, double limit)
    {
        cancellation.ThrowIfCancellationRequested();
        double before = solver.Work;
        bool stepped = !IsSpent && solver.Step(limit);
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

    public Budget Renewed() => new(cancellation);
}
