using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Responses;

/// <summary>g(θ; I) = Θ(X(θ) + I) − θ.</summary>
internal static class Kicks
{
    public static KickResponse Of(Reduction reduction, int variable, double size, CancellationToken cancellation)
    {
        int grid = reduction.Grid;
        double[] phases = reduction.Rhythm.PhasesAfterKicks(variable, size, Angle.Tabulate(grid, phase => phase), cancellation);
        int lost = phases.Count(double.IsNaN);
        Warning[] warnings = lost == 0 ? [] : [WarningKind.KickEscapes.Raise(Invariant(
            $"After a kick of {size} at {lost} of {grid} phases the model does not return to its cycle. Those have no shift."))];
        return new(
            reduction.Variables[variable].Name, size,
            [.. phases.Select((phase, k) => Angle.WrapSigned(phase - Math.Tau * k / grid))], warnings);
    }
}
