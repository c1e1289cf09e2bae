using OxyPlot;
using OxyPlot.Series;

namespace PhaseFit.Reporting.Figures;

/// <summary>A field in colour, from blue through white at zero to vermilion. One of one sign starts from white.</summary>
internal static class FieldMap
{
    /// <summary>Shades on each side of zero. Neighbours of one shade are drawn as one bar, which keeps the file small.</summary>
    private const int Shades = 12;

    private const int MostCells = 120, Height = 340;

    /// <summary>A field that varies by less than this share of its size is drawn as even.</summary>
    private const double Even = 0.01;

    /// <summary>Bars overlap by this share of a cell, so that no seams show.</summary>
    private const double Overlap = 0.4;

    /// <summary>The rows run upwards, and both scales reach to the outer edges of the cells.</summary>
    public static Figure Of(string name, string title, string caption, Scale across, Scale up, double[][] rows)
    {
        rows = Array.ConvertAll(Thinned(rows), Thinned);
        double low = rows.Min(row => row.Min()), high = rows.Max(row => row.Max());
        double white = high - low > Even * Math.Max(high, -low) ? Math.Clamp(0, low, high) : 0;
        double peak = Math.Max(high - white, white - low) + double.Epsilon;
        double[][] shares = Array.ConvertAll(rows, row => Array.ConvertAll(row, value => (value - white) / peak));
        var panel = Shaded(new(up.Title, Height) { FixedScale = up }, across, shares, Shades);
        foreach (int side in new[] { -1, 0, 1 }.Where(side => side == 0 || (side < 0 ? low < white : high > white)))
            panel.Key(Number(white + side * peak), KeyShape.Patch, Colour(side));
        return new(name, title, caption, across, panel) { IsHalf = true };
    }

    /// <summary>Fills a panel with rows of values from −1 to 1, in so many shades to each side of zero.</summary>
    public static Panel Shaded(Panel panel, Scale across, double[][] rows, int shades)
    {
        var up = panel.Scale;
        double width = (across.Maximum - across.Minimum) / rows[0].Length, height = (up.Maximum - up.Minimum) / rows.Length;
        List<RectangleBarItem> bars = [];
        foreach (var (j, row) in rows.Index())
        {
            int[] levels = Array.ConvertAll(row, value => (int)Math.Round(shades * value));
            for (int from = 0, to = 1; to <= levels.Length; to++)
            {
                if (to < levels.Length && levels[to] == levels[from])
                    continue;
                bars.Add(new(across.Minimum + from * width, up.Minimum + j * height,
                    across.Minimum + (to + Overlap) * width, up.Minimum + (j + 1 + Overlap) * height)
                { Color = Colour((double)levels[from] / shades) });
                from = to;
            }
        }

        return panel.Cells(bars);
    }

    private static OxyColor Colour(double share) =>
        OxyColor.Interpolate(OxyColor.FromRgb(246, 247, 249), share < 0 ? Palette.Blue : Palette.Vermilion, Math.Abs(share));

    private static T[] Thinned<T>(T[] items) => items.Length <= MostCells
        ? items
        : [.. Enumerable.Range(0, MostCells).Select(k => items[(int)((k + 0.5) * items.Length / MostCells)])];
}
