using OxyPlot;
using PhaseFit.Core.Numerics;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Validation;

namespace PhaseFit.Reporting.Figures;

/// <summary>The phase transition curve of strong pulses, and their shift g(θ).</summary>
internal static class ResettingFigure
{
    public static Figure Of(CheckedResponse response, PhaseResetting resetting, string suffix)
    {
        var transition = new Panel("New phase (rad)", 240) { FixedScale = Scale.Phase }
            .Line([new(0, 0), new(Math.Tau, Math.Tau)], Palette.Grey, 1, dashed: true)
            .Key("No shift", KeyShape.Dashes, Palette.Grey)
            .Key("One pulse", KeyShape.Dot, Palette.Vermilion.Faded(0.7))
            .Key("Local mean", KeyShape.Line, Palette.Blue);
        var shift = new Panel("Shift g (rad)", 160).Level(Scale.Phase, 0);
        Draw(transition, resetting, (old, moved) => Angle.Wrap(old + moved));
        Draw(shift, resetting, (_, moved) => Angle.WrapSigned(moved));
        return new("resetting" + suffix, "The phase transition curve",
            $"The phase after each of {Counted(resetting.Pulses, "pulse")} of {Number(resetting.Area / response.ZScale)} "
            + $"{response.AreaUnit}, against the phase that it met. Under resetting of type 1 the curve rises by a whole turn, "
            + "and under type 0 by none.", Scale.Phase, transition, shift);
    }

    // The line breaks where it wraps round.
    private static void Draw(Panel panel, PhaseResetting resetting, Func<double, double, double> height)
    {
        panel.Dots([.. resetting.Transitions.Select(each => new DataPoint(each.Old, height(each.Old, each.New - each.Old)))],
            Palette.Vermilion.Faded(0.45));
        var curve = resetting.Shift;
        DataPoint[] points =
            [.. curve.Value.Select((moved, i) => new DataPoint(curve.PhaseOf(i), height(curve.PhaseOf(i), moved)))];
        for (int first = 0, end = 1; end <= points.Length; end++)
        {
            if (end < points.Length && Math.Abs(points[end].Y - points[end - 1].Y) < Math.PI)
                continue;
            panel.Line(points[first..end], Palette.Blue);
            first = end;
        }
    }
}
