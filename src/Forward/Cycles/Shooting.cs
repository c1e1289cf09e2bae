using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Cycles;

/// <summary>Closes an orbit that nearly closes, by Newton's method on the return map.</summary>
internal sealed class Shooting(
    VectorField field, StateSpace space, ReturnSection section, Scales scales, double tolerance, Budget budget)
{
    private const int MostIterations = 12;

    /// <summary>Newton's matrix need only be rough; its error sets the rate of convergence, not the result.</summary>
    private const double MatrixTolerance = 1e-8;

    /// <summary>A gap that shrinks by less than this factor calls for a new matrix.</summary>
    private const double FastConvergence = 0.01;

    /// <summary>In ranges. A longer way could end at a rest state, or on a cycle that the start does not lead to.</summary>
    private const double FurthestMove = 0.3;

    /// <summary>A loop that returns this near to the start, in ranges, is the whole cycle.</summary>
    private const double SameState = 1e-7;

    private readonly Solver _solver = new(field, scales.Tolerance(tolerance));

    /// <summary>The best-closing orbit that it reaches, which the caller must judge; null where none returns.</summary>
    /// <param name="guess">A state on the section.</param>
    /// <param name="passages">How often the cycle passes the section.</param>
    /// <param name="period">About how long that takes.</param>
    public Orbit? Close(double[] guess, int passages, double period)
    {
        double[] start = guess;
        double[]? monodromy = null;
        Orbit? best = null;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            if (Follow(start, ref passages, 2 * period) is not { } orbit || !(orbit.Closure < (best?.Closure ?? double.MaxValue)))
                break;
            if (orbit.Closure <= tolerance)
                return orbit;
            bool isLarge = MonodromyAction.IsNeeded([orbit]);
            if (!isLarge && (monodromy is null || orbit.Closure > Math.Max(FastConvergence * best!.Closure, 100 * tolerance)))
                monodromy = Linearisation.Propagators(orbit, [0, orbit.Period], MatrixTolerance, budget)?[0];
            bool isStalled = orbit.Closure > best?.Closure / 2;
            best = orbit;
            if (budget.IsSpent || (monodromy is null && !isLarge))
                break;

            double[] change = isLarge ? Correct(orbit, shift: 1).Change : Change(orbit, monodromy!);
            double[] next = Moved(start, i => change[i] * scales.Unit(i, start[i]));
            bool isNear = space.Distance(next, guess, scales.Ranges) < FurthestMove;
            if (isStalled && (isLarge || !isNear))
                break;
            start = isNear ? next : Moved(start, i => orbit.Gap[i]);
        }

        return best;
    }

    /// <summary>A step for <see cref="SlowDrift"/>; null where the state does not return.</summary>
    public Correction? Correct(double[] start, int passages, double period, double shift) =>
        Follow(start, ref passages, 2 * period) is { } orbit
            ? Correct(orbit, shift) with { Delay = orbit.Period - period }
            : null;

    private Correction Correct(Orbit orbit, double shift) => new MonodromyAction(orbit, budget).Correct(
        scales.InUnits(orbit.Gap, orbit.At(0)), [.. orbit.Gap.Select((_, i) => i == section.Variable ? 1.0 : 0)], shift);

    /// <summary>Solves (I − M) δx − F δT = gap, where δT takes the place of the section's own variable.</summary>
    private double[] Change(Orbit orbit, double[] monodromy)
    {
        double[] flow = orbit.Flow(orbit.Period);
        return LuFactors.Solve(
            (i, j) => j == section.Variable ? -flow[i] : (i == j ? 1 : 0) - monodromy[j * flow.Length + i],
            scales.InUnits(orbit.Gap, orbit.At(0)));
    }

    private double[] Moved(double[] start, Func<int, double> change) =>
        [.. start.Select((value, i) => i == section.Variable ? value : value + change(i))];

    private Orbit? Follow(double[] start, ref int passages, double longest)
    {
        var path = new Trajectory();
        var end = new double[start.Length];
        _solver.Start(0, start);
        for (int passed = 0; _solver.Time < longest && budget.Step(_solver, _solver.Time + space.LongestStep(_solver.Rates));)
        {
            path.Add(_solver.Curve());
            if (section.Passage(_solver, end) is not { } time)
                continue;
            if (++passed < passages && space.Distance(end, start, scales.Ranges) > SameState)
                continue;
            passages = passed;
            double[] gap = [.. start.Select((value, i) => space.Difference(i, end[i], value))];
            return new(field, scales, path, time, gap) { IsStiff = _solver.WasStiff };
        }

        return null;
    }
}
