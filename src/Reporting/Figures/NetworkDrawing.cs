using OxyPlot;
using PhaseFit.Reporting.Chapters;

namespace PhaseFit.Reporting.Figures;

/// <summary>The whole network, as arrows between oscillators on a ring or as a matrix. Lengths are in pixels.</summary>
internal static class NetworkDrawing
{
    private const EdgeRenderingMode Smooth = EdgeRenderingMode.PreferGeometricAccuracy;

    // More dashed lines than this would bury the arrows.
    private const int MostDashed = 30;

    public static Figure Of(CheckedNetwork network)
    {
        const string Title = "The network";
        bool dashes = network.Unidentifiable.Count is > 0 and <= MostDashed;
        string caption = (network.Detected.Count > 0
            ? "An arrow runs from source to target, and a thicker one is stronger."
            : "No link was detected.")
            + (dashes ? " Dashes mark links that the recording cannot judge." : "");
        return new("network", Title, caption, width => Ring(network, dashes, width, Title));
    }

    public static Figure Matrix(CheckedNetwork network)
    {
        const string Title = "Every link";
        return new("matrix", Title, "A row is a target and a column a source. Darker blue is stronger, orange cannot be told, "
            + "and pale grey shows no sign of a link.", width => Cells(network, width, Title));
    }

    private static string Ring(CheckedNetwork network, bool dashes, int width, string title)
    {
        int count = network.Oscillators.Count, letters = width < 600 ? 7 : 14;
        double margin = 22 + 7 * Math.Min(letters, network.Oscillators.Max(each => each.Name.Length));
        double radius = Math.Min(width / 2.0 - margin, 100 + 4.5 * count), dot = Math.Clamp(1.3 * radius / count, 2, 9);
        double height = count == 2 ? 80 : 2 * (radius + (count > 16 ? margin : 36));
        var canvas = new SvgCanvas(width, (int)height, title);
        double Bearing(int node) => Math.Tau * node / count - (count == 2 ? Math.PI : Math.PI / 2);
        ScreenPoint At(int node, double distance) =>
            new(width / 2.0 + distance * Math.Cos(Bearing(node)), height / 2 + distance * Math.Sin(Bearing(node)));

        double strongest = network.Detected.Select(network.RelativeStrength).DefaultIfEmpty(1).Max();
        foreach (var coupling in (dashes ? network.Unidentifiable : []).Concat(network.Detected.Reverse()))
        {
            bool isFound = coupling.Verdict == Verdict.Detected;
            double thickness = isFound ? 1 + (count > 16 ? 1.2 : 3) * network.RelativeStrength(coupling) / strongest : 1.2;
            Arrow(canvas, At(network.IndexOf(coupling.Link.Source), radius), At(network.IndexOf(coupling.Link.Target), radius),
                dot + 3, thickness, isFound ? Palette.Blue.Faded(0.8) : Palette.Grey, isFound ? null : [4, 3]);
        }

        canvas.DrawEllipses(
            [.. Enumerable.Range(0, count).Select(node => At(node, radius))
                .Select(at => new OxyRect(at.X - dot, at.Y - dot, 2 * dot, 2 * dot))],
            Palette.Ink, OxyColors.Undefined, 0, Smooth);
        for (int node = 0; node < count; node++)
        {
            // Many names fan out along the radii; few stay level.
            double across = Math.Cos(Bearing(node));
            double turn = count > 16 ? Bearing(node) * 180 / Math.PI + (across < 0 ? 180 : 0) : 0;
            var side = count <= 16 && Math.Abs(across) < 0.1 ? HorizontalAlignment.Center
                : across < 0 ? HorizontalAlignment.Right : HorizontalAlignment.Left;
            Text(canvas, At(node, radius + dot + (side == HorizontalAlignment.Center ? 13 : 7)),
                PlainText.Shortened(network.Oscillators[node].Name, letters), Math.Min(14, 5.5 * radius / count), turn, side);
        }

        return canvas.Finish();
    }

    // A parabola that bows to its left, so that the two links of a pair stay apart.
    private static void Arrow(SvgCanvas canvas, ScreenPoint from, ScreenPoint to, double clearance, double thickness,
        OxyColor colour, double[]? dashes)
    {
        const int Pieces = 60;
        var chord = to - from;
        var bow = new ScreenVector(chord.Y, -chord.X) * 0.32;
        double head = 5 + 2 * thickness;
        ScreenPoint[] path = [.. Enumerable.Range(0, Pieces + 1).Select(i => (double)i / Pieces)
            .Select(t => from + chord * t + bow * (t * (1 - t)))
            .Where(point => point.DistanceTo(from) > clearance && point.DistanceTo(to) > clearance + head)];
        var neck = path.Length > 0 ? path[^1] : from;
        var along = (to - neck) * (1 / neck.DistanceTo(to));
        var side = new ScreenVector(along.Y, -along.X) * (0.42 * head);
        var tip = to - along * clearance;
        canvas.DrawLine([.. path.Where((_, i) => i % 4 == 0), tip - along * head], colour, thickness, Smooth, dashes,
            LineJoin.Round);
        canvas.DrawPolygon([tip, tip - along * head + side, tip - along * head - side], colour, OxyColors.Undefined, 0, Smooth,
            null, LineJoin.Round);
    }

    private static string Cells(CheckedNetwork network, int width, string title)
    {
        const int Letters = 12;
        int count = network.Oscillators.Count;
        double margin = 30 + 7 * Math.Min(Letters, network.Oscillators.Max(each => each.Name.Length));
        double cell = Math.Min(30, (width - margin - 4) / count), side = cell * count, left = (width - side + margin) / 2;
        var canvas = new SvgCanvas(width, (int)(margin + side + 4), title);
        canvas.DrawRectangle(new(left, margin, side, side), Palette.Rule.Faded(0.6), OxyColors.Undefined, 0, Smooth);
        double strongest = network.Detected.Select(network.RelativeStrength).DefaultIfEmpty(1).Max();
        foreach (var coupling in network.Detected.Concat(network.Unidentifiable))
        {
            Fill(network.IndexOf(coupling.Link.Source), network.IndexOf(coupling.Link.Target),
                coupling.Verdict == Verdict.Detected
                ? Palette.Blue.Faded(0.35 + 0.65 * network.RelativeStrength(coupling) / strongest)
                : Palette.Vermilion.Faded(0.4));
        }

        for (int node = 0; node < count; node++)
        {
            string name = PlainText.Shortened(network.Oscillators[node].Name, Letters);
            Fill(node, node, OxyColors.White);
            Text(canvas, new(left - 6, margin + (node + 0.5) * cell), name, Math.Min(12.5, 0.9 * cell), 0,
                HorizontalAlignment.Right);
            Text(canvas, new(left + (node + 0.5) * cell, margin - 6), name, Math.Min(12.5, 0.9 * cell), -90,
                HorizontalAlignment.Left);
        }

        Text(canvas, new(left + side / 2, 8), "Source", 13, 0, HorizontalAlignment.Center);
        Text(canvas, new(left - margin + 8, margin + side / 2), "Target", 13, -90, HorizontalAlignment.Center);
        return canvas.Finish();

        void Fill(int column, int row, OxyColor colour) => canvas.DrawRectangle(
            new(left + column * cell + 0.5, margin + row * cell + 0.5, cell - 1, cell - 1), colour,
            OxyColors.Undefined, 0, Smooth);
    }

    private static void Text(SvgCanvas canvas, ScreenPoint at, string text, double size, double turn, HorizontalAlignment side) =>
        canvas.DrawText(at, text, Palette.Ink, "", size, FontWeights.Normal, turn, side, VerticalAlignment.Middle, null);
}
