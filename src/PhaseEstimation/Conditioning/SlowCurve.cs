using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Conditioning;

/// <summary>Local quadratic regression, with the window that best predicts each point from its neighbours alone.</summary>
internal static class SlowCurve
{
    private const int MostProbes = 300;

    // A curve must cut the error of prediction to this share of a constant's.
    private const double Worthwhile = 0.8;

    private static ReadOnlySpan<int> Reaches => [2, 3, 5, 8, 13, 21, 34];

    /// <summary>The slow part of the values; null where a constant predicts them about as well.</summary>
    public static Polyline? Fit(double[] positions, double[] values)
    {
        const int FewestPoints = 5;
        if (values.Length < FewestPoints)
            return null;
        int stride = values.Length / MostProbes + 1, best = 0;
        double median = Statistics.Median(Series.Probes(values)), least = 0;
        for (int i = 1; i < values.Length - 1; i += stride)
            least += Worthwhile * Math.Abs(values[i] - median);
        foreach (int reach in Reaches)
        {
            double error = 0;
            for (int i = 1; i < values.Length - 1; i += stride)
                error += Math.Abs(values[i] - Predict(positions, values, i, reach, leaveOut: true));
            if (error < least)
                (least, best) = (error, reach);
        }

        if (best == 0)
            return null;
        List<double> places = [], levels = [];
        for (int i = 0, step = Math.Max(1, best / 8); i < values.Length - 1 + step; i += step)
        {
            int at = Math.Min(i, values.Length - 1);
            places.Add(positions[at]);
            levels.Add(Predict(positions, values, at, best, leaveOut: false));
        }

        return new([.. places], [.. levels]);
    }

    private static double Predict(double[] positions, double[] values, int at, int reach, bool leaveOut)
    {
        int size = Math.Min(2 * reach + 1, values.Length), first = Math.Clamp(at - reach, 0, values.Length - size);
        double width = (1 + 1.0 / reach) * Math.Max(
            positions[at] - positions[first], positions[first + size - 1] - positions[at]);
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, y0 = 0, y1 = 0, y2 = 0;
        for (int i = first; i < first + size; i++)
        {
            double u = (positions[i] - positions[at]) / width, square = u * u;
            double weight = leaveOut && i == at ? 0 : (1 - square) * (1 - square), y = weight * values[i];
            (s0, s1, s2) = (s0 + weight, s1 + weight * u, s2 + weight * square);
            (s3, s4) = (s3 + weight * square * u, s4 + weight * square * square);
            (y0, y1, y2) = (y0 + y, y1 + y * u, y2 + y * square);
        }

        // Cramer's rule for the constant term.
        double a = s2 * s4 - s3 * s3, b = s2 * s3 - s1 * s4, c = s1 * s3 - s2 * s2, determinant = s0 * a + s1 * b + s2 * c;
        return determinant > 1e-12 ? (y0 * a + y1 * b + y2 * c) / determinant : y0 / s0;
    }
}
