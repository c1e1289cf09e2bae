using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Links;

/// <summary>Carries a link over to another channel of its target, whose phase differs only in its origin.</summary>
internal static class Echo
{
    /// <param name="coupling">As fitted.</param>
    /// <param name="target">The other channel.</param>
    /// <param name="lead">Its phase less that of the fitted one, in radians.</param>
    public static Coupling Of(Coupling coupling, string target, double lead)
    {
        var link = coupling.Link;
        double shift = link.Ratio.SourceTurns * lead;
        var moved = link with
        {
            Target = target,
            Gamma = Moved(link.Gamma, shift),
            Modes = [.. link.Modes.Select(mode => Rolled(mode, shift))],
        };
        return coupling with
        {
            Link = moved,
            Reason = $"{target} observes the same oscillator as {link.Target}. {coupling.Reason}",
            Interaction = null,
            Course = coupling.Course is not { } course ? null : new(course.Points, course.TimeScale)
            {
                Stretches = [.. course.Stretches.Select(stretch => stretch with { Gamma = Moved(stretch.Gamma, shift) })],
            },
        };
    }

    private static PeriodicCurve Moved(PeriodicCurve curve, double shift)
    {
        return curve.HasBand ? new(Table([.. curve.Value]), Table([.. curve.Lower]), Table([.. curve.Upper])) : curve;

        double[] Table(double[] values) => Angle.Tabulate(values.Length, phase => Angle.Interpolate(values, phase - shift));
    }

    // By whole points, since a mode's values are stored as whole multiples of one scale.
    private static PeriodicCurve Rolled(PeriodicCurve mode, double shift)
    {
        int points = (int)Math.Round(Angle.Wrap(-shift) / Math.Tau * mode.Count);
        return new([.. mode.Value.Select((_, i) => mode.Value[(i + points) % mode.Count])]);
    }
}
