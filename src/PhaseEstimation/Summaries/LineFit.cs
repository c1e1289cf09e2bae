using PhaseFit.Core.Numerics;

namespace PhaseFit.PhaseEstimation.Summaries;

/// <summary>A straight line by least squares.</summary>
internal static class LineFit
{
    /// <summary>With its 95% interval, for three points or more whose errors are independent.</summary>
    public static Interval Slope(IReadOnlyList<(double X, double Y)> points)
    {
        double x = points.Average(point => point.X), y = points.Average(point => point.Y);
        double inertia = points.Sum(point => Math.Pow(point.X - x, 2));
        double slope = points.Sum(point => (point.X - x) * (point.Y - y)) / inertia;
        double squares = points.Sum(point => Math.Pow(point.Y - y - slope * (point.X - x), 2));
        int freedom = points.Count - 2;
        return Interval.WithMargin(slope, Statistics.Student95(freedom) * Math.Sqrt(squares / freedom / inertia));
    }
}
