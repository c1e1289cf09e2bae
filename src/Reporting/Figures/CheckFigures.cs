using OxyPlot;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Validation;
using PhaseFit.Validation.Checks;

namespace PhaseFit.Reporting.Figures;

/// <summary>The figures behind a fit's checks.</summary>
internal static class CheckFigures
{
    public static IEnumerable<Figure> Of(CheckedResponse response, string suffix)
    {
        if (response.Fit.Verdict == Verdict.Unidentifiable)
            yield break;
        var colour = response.Fit.Verdict == Verdict.Detected ? Palette.Blue : Palette.Slate;
        if (response.Validation.HeldOut.Count > 0)
            yield return HeldOut(response.Validation.HeldOut, response.Oscillator.TimeUnit, colour, suffix);
        if (response.Validation.ResidualAutocorrelation.Count > 0)
            yield return Residuals(response.Validation, colour, suffix);
    }

    public static Figure HeldOut(IReadOnlyList<HeldOutCycle> cycles, TimeUnit unit, OxyColor colour, string suffix)
    {
        var points = new DataPoint[cycles.Count];
        var panel = new Panel(Scale.Titled("Observed change", unit.Symbol), 230);
        for (int k = 0; k < points.Length; k++)
        {
            var cycle = cycles[k];
            points[k] = new((cycle.Predicted - cycle.Constant) / unit.Seconds, (cycle.Observed - cycle.Constant) / unit.Seconds);
            panel.Include(points[k].X).Include(points[k].Y);
        }

        var across = panel.Scale with { Title = Scale.Titled("Predicted change", unit.Symbol) };
        panel.Line([new(across.Minimum, across.Minimum), new(across.Maximum, across.Maximum)], Palette.Grey, 1, dashed: true)
            .Dots(points, colour.Faded(0.45), 2)
            .Key("One cycle", KeyShape.Dot, colour).Key("Perfect prediction", KeyShape.Dashes, Palette.Grey);
        return new("held-out" + suffix, "Held-out cycles",
            "Each cycle's length less that at a constant frequency, against the prediction of a fit that never saw it.",
            across, panel)
        { IsHalf = true };
    }

    private static Figure Residuals(ResponseValidation validation, OxyColor colour, string suffix)
    {
        var correlations = validation.ResidualAutocorrelation;
        var across = new Scale("Lag (cycles)", 0.4, correlations.Count + 0.6) { IsCount = true };
        List<DataPoint> tips = [], stems = [];
        for (int lag = 1; lag <= correlations.Count; lag++)
        {
            tips.Add(new(lag, correlations[lag - 1]));
            stems.AddRange([new(lag, 0), tips[^1], DataPoint.Undefined]);
        }

        double bound = validation.AutocorrelationBound;
        var grey = Palette.Grey.Faded(0.25);
        var panel = new Panel("Autocorrelation", 230).Include(2 * bound).Include(-2 * bound)
            .Area(Edge(-bound), Edge(bound), grey)
            .Level(across, 0).Line([.. stems], colour, 1.5).Dots(tips, colour, 3)
            .Key("95% of white noise", KeyShape.Patch, grey);
        return new("residuals" + suffix, "Residuals",
            "What the model leaves unexplained should not carry over from one cycle to later ones.", across, panel)
        { IsHalf = true };

        DataPoint[] Edge(double level) => [new(across.Minimum, level), new(across.Maximum, level)];
    }
}
