using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Cycles;

/// <summary>What limits a reduction.</summary>
internal static class Caveats
{
    /// <summary>A curve that ranges over less than this share of its natural size is constant but for rounding.</summary>
    private const double Flat = 1e-6;

    /// <summary>A deviation that outlives this many cycles makes "weak" input very weak indeed.</summary>
    private const double SlowRelaxation = 20;

    /// <summary>The share of a curve's range by which straight lines between grid points may miss it.</summary>
    private const double Coarse = 0.05;

    /// <exception cref="UnanswerableException">Z fails its own checks.</exception>
    public static void Require(Rhythm cycle)
    {
        double error = cycle.Findings.Error;
        if (!(error < cycle.Accuracy.Wrong))
        {
            throw new UnanswerableException(Invariant($"The model has a cycle of period {cycle.Period}, but its Z fails the ")
                + Invariant($"check Z·F = ω, by a share of {error}. The rates jump, or the cycle is too sensitive for doubles. ")
                + "Smooth any switch, or bring the model's time scales closer together.");
        }
    }

    /// <summary>What limits a cycle that has passed its checks.</summary>
    public static List<Warning> Of(Rhythm cycle, IReadOnlyList<ReducedVariable> variables, string? leftRest)
    {
        List<Warning> warnings = [];
        double error = cycle.Findings.Error;
        if (error > cycle.Accuracy.Inexact)
        {
            string cause = cycle.Kind == SystemKind.Pattern
                ? "The pattern has fronts that pass within a small part of its period."
                : "The model is very stiff or not smooth.";
            warnings.Add(WarningKind.ReducedAccuracy.Raise(Invariant($"Z meets its checks only to {error}. {cause}")));
        }

        if (leftRest is not null)
        {
            warnings.Add(WarningKind.UnstableRest.Raise("The start leads to an unstable rest state, "
                + $"{leftRest}. This is the cycle that a small push from there reaches."));
        }

        if (cycle.Findings.Exponents is [var leading, ..] && -1 / (leading * cycle.Period) is > SlowRelaxation and var cycles)
        {
            warnings.Add(WarningKind.WeaklyAttracting.Raise(Invariant(
                $"A deviation takes {cycles} cycles to fall by e, so the phase model holds only for very weak input.")));
        }

        warnings.AddRange(cycle is LimitCycle smooth ? OfSmooth(smooth, variables) : cycle.Findings.Warnings);
        if (GridError(cycle, variables) is > Coarse and var missed)
        {
            warnings.Add(WarningKind.CoarseGrid.Raise(
                Invariant($"The curves are right at their {variables[0].Z.Count} phases, but ")
                + $"between them they miss sharp features of up to {Percent(missed)} of their range. Use a finer --grid."));
        }

        return warnings;
    }

    private static List<Warning> OfSmooth(LimitCycle cycle, IReadOnlyList<ReducedVariable> variables)
    {
        List<Warning> warnings = [.. cycle.Remarks];
        if (cycle.Stability.Unresolved > 0)
        {
            warnings.Add(WarningKind.FloquetUnresolved.Raise(Invariant(
                $"The last {cycle.Stability.Unresolved} Floquet exponents are too negative to tell apart; each is their mean.")));
        }

        string origin = variables[cycle.Origin.Variable].Name;
        if (cycle.Origin.Variable > 0)
        {
            warnings.Add(WarningKind.PhaseOrigin.Raise(
                $"{variables[0].Name} is constant on the cycle, so {origin} sets phase 0."));
        }

        if (cycle.Origin.IsTied)
        {
            warnings.Add(
                WarningKind.PhaseOrigin.Raise(
                    $"{origin} marks phase 0 equally well at several points. Put another variable first."));
        }

        return warnings;
    }

    private static double GridError(Rhythm cycle, IReadOnlyList<ReducedVariable> variables)
    {
        int size = cycle.Dimension;
        double[] exact = new double[2 * size], missed = new double[2 * size];
        Extent? extent = null;
        foreach (double phase in cycle.Mesh())
        {
            cycle.State(phase, exact.AsSpan(0, size));
            cycle.Z(phase, exact.AsSpan(size));
            (extent ??= new(exact)).Include(exact);
            if (cycle.JumpPhases.Any(jump => Math.Abs(Angle.WrapSigned(phase - jump)) <= Math.Tau / variables[0].Z.Count))
                continue;
            for (int i = 0; i < exact.Length; i++)
            {
                var curve = i < size ? variables[i].Cycle : variables[i - size].Z;
                missed[i] = Math.Max(missed[i], Math.Abs(exact[i] - Angle.Interpolate(curve.Value.AsSpan(), phase)));
            }
        }

        // The second term keeps a curve that is constant but for rounding from counting.
        // A pattern's curves also ripple as its fronts pass from cell to cell.
        var (sizes, flat) = (cycle.Scales.Sizes, cycle.Kind == SystemKind.Pattern ? cycle.Accuracy.Wrong : Flat);
        return missed.Select((miss, i) => i < size && cycle.Rotates(i) ? 0
            : miss / (extent!.Range(i) + flat * (i < size ? sizes[i] : 1 / sizes[i - size]))).Max();
    }
}
