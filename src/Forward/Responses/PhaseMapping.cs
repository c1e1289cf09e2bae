using PhaseFit.Forward.Cycles;

namespace PhaseFit.Forward.Responses;

/// <summary>Lays a grid over a plane and finds Θ on it.</summary>
internal static class PhaseMapping
{
    /// <summary>On each side of the cycle, as a share of its range.</summary>
    private const double Margin = 0.25;

    public static PhaseMap Of(Reduction reduction, PhaseGrid grid, CancellationToken cancellation)
    {
        var (model, cycle) = (reduction.Model, reduction.StateCycle);
        int x = grid.X is null && grid.Y is not null && model.IndexOf(grid.Y) == 0 ? 1 : model.IndexOf(grid.X);
        int y = grid.Y is not null ? model.IndexOf(grid.Y) : x == 0 ? 1 : 0;
        if (x == y || cycle.Dimension < 2)
        {
            throw new InputException(
                $"A map of phase needs two different variables. The model has: {string.Join(", ", model.Variables)}.");
        }

        double[] xs = Axis(reduction, x, grid.XRange, grid.Points), ys = Axis(reduction, y, grid.YRange, grid.Points);
        var through = new double[cycle.Dimension];
        cycle.State(grid.ThroughPhase, through);
        double[] phases = new PhaseFunction(cycle).Over(ys.Length, xs.Length, (row, column, state) =>
        {
            through.CopyTo(state, 0);
            (state[x], state[y]) = (xs[column], ys[row]);
        }, cancellation);

        List<Warning> warnings = [];
        if (phases.Count(double.IsNaN) is > 0 and var lost)
        {
            warnings.Add(WarningKind.OutsideBasin.Raise(
                Invariant($"{lost:N0} of {phases.Length:N0} points do not reach the cycle and have no phase.")));
        }

        if (cycle.Dimension > 2)
        {
            warnings.Add(WarningKind.PlaneSlice.Raise(
                Invariant($"The other variables are held at their values at phase {grid.ThroughPhase}. ")
                + "The cycle leaves this plane, so elsewhere it does not cross the isochrons where it seems to."));
        }

        return new(model.Variables[x], model.Variables[y], xs, ys, phases, warnings);
    }

    private static double[] Axis(Reduction reduction, int variable, (double Low, double High)? range, int points)
    {
        var (low, high) = range ?? AroundCycle(reduction, variable);
        if (!(low < high && double.IsFinite(high - low)))
            throw new InputException($"The range of {reduction.Variables[variable].Name} must rise between finite ends.");
        return [.. Enumerable.Range(0, points).Select(k => low + (high - low) * k / (points - 1))];
    }

    private static (double, double) AroundCycle(Reduction reduction, int variable)
    {
        var cycle = reduction.StateCycle;
        if (cycle.Rotates(variable))
            return (0, cycle.Space.Turns[variable]);
        double[][] states = cycle is LimitCycle { Orbit: var orbit }
            ? Array.ConvertAll(orbit.Mesh(perStep: 2), orbit.At)
            : cycle.Waypoints().States;
        double[] values = Array.ConvertAll(states, state => state[variable]);
        double low = values.Min(), high = values.Max(), size = cycle.Scales.Sizes[variable];
        double margin = Margin * (high - low > 1e-6 * size ? high - low : size);
        return (low - margin, high + margin);
    }
}
