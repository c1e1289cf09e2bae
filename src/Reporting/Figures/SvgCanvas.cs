using System.Text;
using OxyPlot;

namespace PhaseFit.Reporting.Figures;

/// <summary>
/// Takes OxyPlot's drawing to SVG. Unlike OxyPlot's exporter it scales with the page, rounds to a tenth of a pixel,
/// and clips without identifiers, which would collide where several figures share a page.
/// </summary>
internal sealed class SvgCanvas : RenderContextBase
{
    private const string WordJoiner = "\u2060";

    private readonly StringBuilder _svg = new();
    private int _clips;

    public SvgCanvas(int width, int height, string title) => _svg
        .Append(Invariant($"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" "))
        .Append(Invariant($"viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{PlainText.Escaped(title)}\" "))
        .Append("font-family=\"'Segoe UI', 'Helvetica Neue', Arial, 'Liberation Sans', sans-serif\" stroke-linejoin=\"round\">\n")
        .Append("<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");

    public override int ClipCount => _clips;

    /// <summary>Keeps OxyPlot from reading ^{ } and _{ } as markup. Drawing takes the joiner out again.</summary>
    public static string Literal(string text) => text.Replace("{", WordJoiner + "{");

    public string Finish() => _svg.Append("</svg>\n").ToString();

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin)
    {
        if (points.Count < 2 || stroke.IsInvisible() || thickness <= 0)
            return;
        Outline("polyline", points);
        Paint(OxyColors.Undefined, stroke, thickness, dashArray);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin)
    {
        if (points.Count < 3 || (fill.IsInvisible() && (stroke.IsInvisible() || thickness <= 0)))
            return;
        Outline("polygon", points);
        Paint(fill, stroke, thickness, dashArray);
    }

    /// <summary>Dots, which here are always round and have no edge.</summary>
    public override void DrawEllipses(
        IList<OxyRect> rectangles, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        _svg.Append("<g");
        Colour("fill", fill);
        _svg.Append('>');
        foreach (var dot in rectangles)
            Add($"<circle cx=\"{Pixels(dot.Center.X)}\" cy=\"{Pixels(dot.Center.Y)}\" r=\"{Pixels(dot.Width / 2)}\"/>");
        _svg.Append("</g>\n");
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        if (string.IsNullOrEmpty(text))
            return;

        // Drawing programs disagree on dominant-baseline, so the baseline is placed by hand.
        double drop = fontSize * valign switch { VerticalAlignment.Top => 0.9, VerticalAlignment.Middle => 0.35, _ => -0.25 };
        string anchor = halign switch { HorizontalAlignment.Left => "start", HorizontalAlignment.Center => "middle", _ => "end" };
        Add($"<text x=\"{Pixels(p.X)}\" y=\"{Pixels(p.Y + drop)}\" font-size=\"{Pixels(fontSize)}\"");
        Add($" text-anchor=\"{anchor}\"");
        if (rotate != 0)
            Add($" transform=\"rotate({Pixels(rotate)} {Pixels(p.X)} {Pixels(p.Y)})\"");
        Colour("fill", fill);
        _svg.Append('>').Append(PlainText.Escaped(text.Replace(WordJoiner, ""))).Append("</text>\n");
    }

    /// <summary>An estimate, since the reader's font is not known.</summary>
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(0.54 * fontSize * text.Length, 1.2 * fontSize);

    public override void PushClip(OxyRect clippingRectangle)
    {
        string x = Pixels(clippingRectangle.Left), y = Pixels(clippingRectangle.Top);
        string width = Pixels(clippingRectangle.Width), height = Pixels(clippingRectangle.Height);
        Add($"<svg x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" viewBox=\"{x} {y} {width} {height}\">\n");
        _clips++;
    }

    public override void PopClip()
    {
        _svg.Append("</svg>\n");
        _clips--;
    }

    private static string Pixels(double value) =>
        new(Digits.Format(Math.Round(Math.Clamp(value, -1e6, 1e6), 1), precision: 9, stackalloc char[Digits.MostCharacters]));

    private void Add(string markup) => _svg.Append(markup);

    private void Outline(string shape, IList<ScreenPoint> points)
    {
        _svg.Append('<').Append(shape).Append(" points=\"");
        for (int i = 0; i < points.Count; i++)
            _svg.Append(i == 0 ? "" : " ").Append(Pixels(points[i].X)).Append(',').Append(Pixels(points[i].Y));
        _svg.Append('"');
    }

    private void Paint(OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        if (fill.IsInvisible())
            _svg.Append(" fill=\"none\"");
        else
            Colour("fill", fill);
        if (stroke.IsVisible() && thickness > 0)
        {
            Colour("stroke", stroke);
            Add($" stroke-width=\"{Pixels(thickness)}\"");
            if (dashes is [var dash, var space, ..])
                Add($" stroke-dasharray=\"{Pixels(dash * thickness)} {Pixels(space * thickness)}\"");
        }

        _svg.Append("/>\n");
    }

    private void Colour(string attribute, OxyColor colour)
    {
        Add($" {attribute}=\"#{Convert.ToHexStringLower([colour.R, colour.G, colour.B])}\"");
        if (colour.A < 255)
            Add($" {attribute}-opacity=\"{Number(colour.A / 255.0, 2)}\"");
    }
}
