using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Cycles;

/// <summary>
/// A Poincaré section: a variable passes a level, or for an angle any level whole turns from it, in one direction.
/// </summary>
internal sealed record ReturnSection(int Variable, double Level, int Direction, double Turn)
{
    /// <summary>The level that a move passes; null where it passes none.</summary>
    public double? Passed(double from, double to)
    {
        double before = Direction * (from - Level), after = Direction * (to - Level);
        double level = Turn > 0 ? Turn * Math.Floor(after / Turn) : 0;
        return before < level && after >= level ? Level + Direction * level : null;
    }

    /// <summary>The time of a passage in the solver's last step, writing the state there; null where there was none.</summary>
    public double? Passage(Solver solver, Span<double> state)
    {
        if (Passed(solver.Before[Variable], solver.State[Variable]) is not { } level)
            return null;
        var curve = solver.Curve();
        double time = curve.Crossing(Variable, level);
        curve.At(time, state);
        return time;
    }
}
