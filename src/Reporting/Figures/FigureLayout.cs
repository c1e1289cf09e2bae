using OxyPlot;
using OxyPlot.Axes;

namespace PhaseFit.Reporting.Figures;

/// <summary>Draws a figure with OxyPlot: a legend, then the panels with their edges in line. Lengths are in pixels.</summary>
internal static class FigureLayout
{
    private const double FontSize = 13, LetterWidth = 7.2, TitleLine = 16;
    private const int LegendRow = 22, Above = 8, Between = 10, Below = 46, KeyWidth = 26, TickSpacing = 42;

    public static string Draw(string title, Scale across, Panel[] panels, int width)
    {
        double left = 18 + TitleLine * panels.Max(panel => TitleLines(panel).Length)
            + LetterWidth * Math.Max(3, panels.Max(panel => panel.Scale.LabelLength(StepOf(panel))));
        var legend = PlaceKeys(panels.SelectMany(panel => panel.Keys), left, width);
        int top = legend.Count == 0 ? 0 : (legend[^1].Row + 1) * LegendRow;
        var canvas = new SvgCanvas(width, top + panels.Sum(panel => Above + panel.Height + Between) - Between + Below, title);
        foreach (var placed in legend)
            DrawKey(canvas, placed.Key, placed.Left, (placed.Row + 0.5) * LegendRow);

        double labelWidth = LetterWidth * across.LabelLength(across.Step((width - left) / 70));
        double right = Math.Max(16, labelWidth / 2 + 2);
        double step = across.Step((width - left - right) / Math.Max(70, labelWidth + 24));
        foreach (var panel in panels)
        {
            bool isLast = panel == panels[^1];
            int below = isLast ? Below : Between;
            var model = new PlotModel
            {
                Padding = new(0),
                TitlePadding = 0,
                PlotMargins = new(left, Above, right, below),
                PlotAreaBorderThickness = new(0),
            };
            model.Axes.Add(Horizontal(across, step, isLast));
            model.Axes.Add(Vertical(panel));
            foreach (var series in panel.Series())
                model.Series.Add(series);

            ((IPlotModel)model).Update(updateData: true);
            ((IPlotModel)model).Render(canvas, new OxyRect(0, top, width, Above + panel.Height + below));
            if (model.GetLastPlotException() is { } fault)
                throw new InvalidOperationException($"The figure '{title}' could not be drawn.", fault);

            DrawTitle(canvas, panel, top + Above + panel.Height / 2.0);
            top += Above + panel.Height + below;
        }

        return canvas.Finish();
    }

    private static double StepOf(Panel panel) => panel.Scale.Step((double)panel.Height / TickSpacing + 1);

    /// <summary>OxyPlot would set each title beside its own labels, out of line with the other panels' titles.</summary>
    private static void DrawTitle(SvgCanvas canvas, Panel panel, double middle)
    {
        string[] lines = TitleLines(panel);
        for (int i = 0; i < lines.Length; i++)
        {
            canvas.DrawText(new(2 + i * TitleLine, middle), lines[i], Palette.Ink, "", FontSize, FontWeights.Normal, -90,
                HorizontalAlignment.Center, VerticalAlignment.Top, null);
        }
    }

    /// <summary>A title that is longer than its panel is high gets its unit on a second line, and is then cut.</summary>
    private static string[] TitleLines(Panel panel)
    {
        string title = panel.Scale.Title;
        int most = (int)((panel.Height + Above + Between) / (0.9 * LetterWidth));
        int unit = title.Length > most ? title.LastIndexOf(" (", StringComparison.Ordinal) : -1;
        string[] lines = unit > 0 ? [title[..unit], title[(unit + 1)..]] : [title];
        return Array.ConvertAll(lines, line => PlainText.Shortened(line, most));
    }

    private static LinearAxis Horizontal(Scale scale, double step, bool isLabelled)
    {
        var axis = AxisOf(scale, step, AxisPosition.Bottom);
        (axis.AxislineStyle, axis.AxislineColor) = (LineStyle.Solid, Palette.Grey);
        if (isLabelled)
            (axis.Title, axis.TickStyle) = (SvgCanvas.Literal(scale.Title), TickStyle.Outside);
        else
            axis.LabelFormatter = _ => "";
        return axis;
    }

    private static LinearAxis Vertical(Panel panel) => AxisOf(panel.Scale, StepOf(panel), AxisPosition.Left);

    private static LinearAxis AxisOf(Scale scale, double step, AxisPosition position) => new()
    {
        Position = position,
        Minimum = scale.Minimum,
        Maximum = scale.Maximum,
        MajorStep = step,
        MinorStep = step,
        LabelFormatter = value => SvgCanvas.Literal(scale.Label(value, step)),
        FontSize = FontSize - 0.5,
        TitleFontSize = FontSize,
        TextColor = Palette.Slate,
        TitleColor = Palette.Ink,
        TickStyle = TickStyle.None,
        TicklineColor = Palette.Grey,
        MajorTickSize = 4,
        MinorTickSize = 0,
        AxisTickToLabelDistance = position == AxisPosition.Left ? 6 : 3,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = Palette.Rule,
    };

    private static List<PlacedKey> PlaceKeys(IEnumerable<LegendKey> keys, double left, int width)
    {
        List<PlacedKey> placed = [];
        (double x, int row) = (left, 0);
        foreach (var key in keys)
        {
            double length = KeyWidth + 0.9 * LetterWidth * key.Label.Length;
            if (x > left && x + length > width)
                (x, row) = (left, row + 1);
            placed.Add(new(key, x, row));
            x += length + 16;
        }

        return placed;
    }

    private static void DrawKey(SvgCanvas canvas, LegendKey key, double x, double y)
    {
        const EdgeRenderingMode Smooth = EdgeRenderingMode.PreferGeometricAccuracy;
        double[]? dashes = key.Shape == KeyShape.Dashes ? [4, 2] : null;
        if (key.Shape == KeyShape.Dot)
            canvas.DrawEllipses([new(x + 11, y - 3.5, 7, 7)], key.Colour, OxyColors.Undefined, 0, Smooth);
        else if (key.Shape == KeyShape.Patch)
            canvas.DrawRectangle(new(x, y - 6, 20, 12), key.Colour, OxyColors.Undefined, 0, Smooth);
        else
            canvas.DrawLine([new(x, y), new(x + 20, y)], key.Colour, 2, Smooth, dashes, LineJoin.Round);
        canvas.DrawText(new(x + KeyWidth, y), key.Label, Palette.Slate, "", FontSize,
            FontWeights.Normal, 0, HorizontalAlignment.Left, VerticalAlignment.Middle, null);
    }

    private sealed record PlacedKey(LegendKey Key, double Left, int Row);
}
