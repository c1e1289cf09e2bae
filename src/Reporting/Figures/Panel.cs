using OxyPlot;
using OxyPlot.Series;

namespace PhaseFit.Reporting.Figures;

/// <summary>How a mark is shown in a legend.</summary>
internal enum KeyShape
{
    Line,
    Dashes,
    Dot,
    Patch,
}

internal sealed record LegendKey(string Label, KeyShape Shape, OxyColor Colour);

/// <summary>One plot of a figure: its marks, in the order of drawing, against a vertical axis. A NaN breaks a line.</summary>
internal sealed class Panel(string title, int height)
{
    private const int MostPoints = 1500;

    private readonly List<Func<Scale, Series>> _marks = [];
    private readonly List<LegendKey> _keys = [];
    private double _lowest = double.PositiveInfinity, _highest = double.NegativeInfinity;

    /// <summary>Of the plotting area, in pixels.</summary>
    public int Height => height;

    /// <summary>Null fits the vertical axis to the marks.</summary>
    public Scale? FixedScale { get; init; }

    public Scale Scale => FixedScale is null ? Scale.Around(title, _lowest, _highest) : FixedScale with { Title = title };

    public IReadOnlyList<LegendKey> Keys => _keys;

    public IEnumerable<Series> Series() => _marks.Select(mark => mark(Scale));

    /// <summary>Widens the vertical axis to hold a value.</summary>
    public Panel Include(double value)
    {
        if (double.IsFinite(value))
            (_lowest, _highest) = (Math.Min(_lowest, value), Math.Max(_highest, value));
        return this;
    }

    /// <summary>Adds an entry to the figure's legend.</summary>
    public Panel Key(string label, KeyShape shape, OxyColor colour)
    {
        _keys.Add(new(label, shape, colour));
        return this;
    }

    public Panel Line(DataPoint[] points, OxyColor colour, double thickness = 2, bool dashed = false)
    {
        foreach (var point in points)
            Include(point.Y);
        return Add(_ => LineOf(points, colour, thickness, dashed));
    }

    /// <summary>A thin line across the panel at one value.</summary>
    public Panel Level(Scale across, double value, bool dashed = false) =>
        Line([new(across.Minimum, value), new(across.Maximum, value)], Palette.Grey, 1, dashed);

    /// <summary>A thin line from the bottom to the top.</summary>
    public Panel Upright(double x, OxyColor colour) =>
        Add(y => LineOf([new(x, y.Minimum), new(x, y.Maximum)], colour, 1, dashed: true));

    /// <summary>Tints the panel's whole height between two places.</summary>
    public Panel Shade(double from, double to, OxyColor fill) => Add(y => AreaOf(
        [new(from, y.Minimum), new(to, y.Minimum)], [new(from, y.Maximum), new(to, y.Maximum)], fill, OxyColors.Transparent));

    public Panel Area(DataPoint[] lower, DataPoint[] upper, OxyColor fill, bool outlined = false)
    {
        for (int i = 0; i < lower.Length; i++)
            Include(lower[i].Y).Include(upper[i].Y);
        return Add(_ => AreaOf(lower, upper, fill, outlined ? fill : OxyColors.Transparent));
    }

    /// <summary>Dots, thinned evenly where there are very many. Unless they set the axis, those beyond it are not seen.</summary>
    public Panel Dots(IReadOnlyList<DataPoint> points, OxyColor colour, double radius = 2.2, bool setAxis = true)
    {
        int stride = (points.Count + MostPoints - 1) / MostPoints;
        List<DataPoint> shown = [];
        for (int i = 0; i < points.Count; i += stride)
        {
            shown.Add(points[i]);
            if (setAxis)
                Include(points[i].Y);
        }

        return Add(_ =>
        {
            var dots = new LineSeries { LineStyle = LineStyle.None, MarkerType = MarkerType.Circle };
            (dots.MarkerSize, dots.MarkerFill) = (radius, colour);
            dots.Points.AddRange(shown);
            return dots;
        });
    }

    /// <summary>Filled rectangles, as the bars of a histogram or the cells of a map.</summary>
    public Panel Cells(IReadOnlyList<RectangleBarItem> cells)
    {
        foreach (var cell in cells)
            Include(cell.Y0).Include(cell.Y1);
        return Add(_ =>
        {
            var series = new RectangleBarSeries { StrokeThickness = 0, LabelFormatString = null };
            foreach (var cell in cells)
                series.Items.Add(cell);
            return series;
        });
    }

    /// <summary>A curve against phase over its band, if it has one, with its values multiplied by a scale.</summary>
    public Panel Curve(PeriodicCurve curve, OxyColor colour, double scale = 1) =>
        Band(curve, colour.Faded(0.2), scale).Line(OverOneTurn(curve.Value.AsSpan(), scale), colour);

    public Panel Band(PeriodicCurve curve, OxyColor fill, double scale = 1) =>
        curve.HasBand ? Area(OverOneTurn(curve.Lower.AsSpan(), scale), OverOneTurn(curve.Upper.AsSpan(), scale), fill) : this;

    /// <summary>A periodic table as points from 0 to 2π, both included.</summary>
    public static DataPoint[] OverOneTurn(ReadOnlySpan<double> values, double scale = 1)
    {
        var points = new DataPoint[values.Length + 1];
        for (int i = 0; i < points.Length; i++)
            points[i] = new(Math.Tau * i / values.Length, scale * values[i % values.Length]);

        // A curve that jumps at phase 0 ends where it had got to: a line across the jump would show values that it never takes.
        if (values.Length > 2 && Math.Abs(values[0] - values[^1]) > 5 * Math.Abs(values[^1] - values[^2]))
            points[^1] = new(Math.Tau, scale * values[^1]);
        return points;
    }

    private static LineSeries LineOf(DataPoint[] points, OxyColor colour, double thickness, bool dashed)
    {
        var line = new LineSeries { Color = colour, StrokeThickness = thickness, MinimumSegmentLength = 0.5 };
        line.Dashes = dashed ? [4, 3] : null;
        line.Points.AddRange(points);
        return line;
    }

    private static AreaSeries AreaOf(DataPoint[] lower, DataPoint[] upper, OxyColor fill, OxyColor edge)
    {
        var area = new AreaSeries { Fill = fill, Color = edge, Color2 = edge, StrokeThickness = 1, MinimumSegmentLength = 0 };
        area.Points.AddRange(lower);
        area.Points2.AddRange(upper);
        return area;
    }

    private Panel Add(Func<Scale, Series> mark)
    {
        _marks.Add(mark);
        return this;
    }
}
