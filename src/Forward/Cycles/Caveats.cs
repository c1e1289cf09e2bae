using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Cycles;

/// <summary>What limits a reduction.</summary>
internal static class Caveats
{
    /// <summary>Errors of Z·F: one that deserves a warning, and one that would show in a figure.</summary>
    private const double Inexact = 1e-6, Wrong = 1e-3;

    /// <summary>A deviation that outlives this many cycles makes "weak" input very weak indeed.</summary>
    private const double SlowRelaxation = 20;

    /// <summary>The share of a curve's range by which straight lines between grid points may miss it.</summary>
    private const double Coarse = 0.05;

    /// <exception cref="UnanswerableException">Z fails its own checks.</exception>
    public static List<Warning> Of(LimitCycle cycle, IReadOnlyList<ReducedVariable> variables, double[]? leftRest)
    {
        double error = cycle.Adjoint.Error;
        if (!(error < Wrong))
        {
            throw new UnanswerableException(Invariant($"The model has a cycle of period {cycle.Period}, but its Z fails the ")
                + Invariant($"check Z·F = ω, by a share of {error}. The rates jump, or the cycle is too sensitive for doubles. ")
                + "Smooth any switch, or bring the model's time scales closer together.");
        }

        List<Warning> warnings = [];
        if (error > Inexact)
        {
            warnings.Add(new(
                "reduced-accuracy", Invariant($"Z meets its checks only to {error}. The model is very stiff or not smooth.")));
        }

        if (leftRest is not null)
        {
            warnings.Add(new("unstable-rest", "The start leads to an unstable rest state, "
                + $"{cycle.Orbit.Field.Describe(leftRest)}. This is the cycle that a small push from there reaches."));
        }

        if (cycle.Stability.Exponents is [var leading, ..] && -1 / (leading * cycle.Period) is > SlowRelaxation and var cycles)
        {
            warnings.Add(new("weakly-attracting", Invariant(
                $"A deviation takes {cycles} cycles to fall by e, so the phase model holds only for very weak input.")));
        }

        if (cycle.Stability.Unresolved > 0)
        {
            warnings.Add(new("floquet-unresolved", Invariant(
                $"The last {cycle.Stability.Unresolved} Floquet exponents are too negative to tell apart; each is their mean.")));
        }

        string origin = variables[cycle.Origin.Variable].Name;
        if (cycle.Origin.Variable > 0)
            warnings.Add(new("phase-origin", $"{variables[0].Name} is constant on the cycle, so {origin} sets phase 0."));
        if (cycle.Origin.IsTied)
        {
            warnings.Add(
                new("phase-origin", $"{origin} marks phase 0 equally well at several points. Put another variable first."));
        }

        if (GridError(cycle, variables) is > Coarse and var missed)
        {
            warnings.Add(new("coarse-grid", Invariant($"The curves are right at their {variables[0].Z.Count} phases, but ")
                + $"between them they miss sharp features of up to {Percent(missed)} of their range. Use a finer --grid."));
        }

        return warnings;
    }

    private static double GridError(LimitCycle cycle, IReadOnlyList<ReducedVariable> variables)
    {
        int size = cycle.Dimension;
        double[] exact = new double[2 * size], missed = new double[2 * size];
        Extent? extent = null;
        foreach (double phase in cycle.Orbit.Mesh(perStep: 1).Select(cycle.PhaseAt))
        {
            cycle.State(phase, exact.AsSpan(0, size));
            cycle.Z(phase, exact.AsSpan(size));
            (extent ??= new(exact)).Include(exact);
            for (int i = 0; i < exact.Length; i++)
            {
                var curve = i < size ? variables[i].Cycle : variables[i - size].Z;
                missed[i] = Math.Max(missed[i], Math.Abs(exact[i] - Angle.Interpolate(curve.Value.AsSpan(), phase)));
            }
        }

        // The second term keeps a curve that is constant but for rounding from counting.
        double[] sizes = cycle.Orbit.Scales.Sizes;
        return missed.Select((miss, i) => i < size && cycle.Rotates(i) ? 0
            : miss / (extent!.Range(i) + Inexact * (i < size ? sizes[i] : 1 / sizes[i - size]))).Max();
    }
}
