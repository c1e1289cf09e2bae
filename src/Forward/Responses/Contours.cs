using PhaseFit.Core.Numerics;
using Point = (double X, double Y);

namespace PhaseFit.Forward.Responses;

/// <summary>Level curves of a phase on a grid, by marching squares.</summary>
internal static class Contours
{
    /// <summary>A cell whose corners differ by more than this, in radians, is not resolved.</summary>
    private const double WidestCell = Math.PI / 2;

    public static List<IReadOnlyList<Point>> Of(PhaseMap map, double phase)
    {
        Dictionary<Point, List<Point>> neighbours = [];
        for (int row = 1; row < map.YValues.Length; row++)
        {
            for (int column = 1; column < map.XValues.Length; column++)
            {
                if (Crossings(map, phase, column, row) is not [var from, var to] || from == to)
                    continue;
                foreach (var (a, b) in (ReadOnlySpan<(Point, Point)>)[(from, to), (to, from)])
                    (neighbours.GetValueOrDefault(a) ?? (neighbours[a] = [])).Add(b);
            }
        }

        // Starting from loose ends keeps each open curve in one piece.
        List<IReadOnlyList<Point>> lines = [];
        foreach (var start in neighbours.Keys.OrderBy(point => neighbours[point].Count).ToList())
        {
            List<Point> line = [start];
            while (neighbours[line[^1]] is [var next, ..] remaining)
            {
                remaining.RemoveAt(0);
                neighbours[next].Remove(line[^1]);
                line.Add(next);
            }

            if (line.Count > 1)
                lines.Add(line);
        }

        return lines;
    }

    /// <summary>Each edge runs the same way in both its cells, so they find the very same point.</summary>
    private static List<Point>? Crossings(PhaseMap map, double phase, int column, int row)
    {
        Span<double> offsets = stackalloc double[4];
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        for (int corner = 0; corner < 4; corner++)
        {
            offsets[corner] = Angle.WrapSigned(map[column - corner % 2, row - corner / 2] - phase);
            (low, high) = (Math.Min(low, offsets[corner]), Math.Max(high, offsets[corner]));
        }

        if (!(low < 0 && high >= 0 && high - low < WidestCell))
            return null;
        List<Point> points = [];
        foreach (var (a, b) in (ReadOnlySpan<(int, int)>)[(0, 1), (2, 3), (0, 2), (1, 3)])
        {
            if (offsets[a] < 0 == offsets[b] < 0)
                continue;
            double share = offsets[a] / (offsets[a] - offsets[b]);
            double x = map.XValues[column - a % 2], y = map.YValues[row - a / 2];
            points.Add((x + share * (map.XValues[column - b % 2] - x), y + share * (map.YValues[row - b / 2] - y)));
        }

        return points;
    }
}
