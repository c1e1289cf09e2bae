namespace PhaseFit.Core.Numerics;

/// <summary>
/// A curve's joint uncertainty as modes m_k: with independent standard normal ξ_k, the curve plus Σ ξ_k m_k is one draw.
/// </summary>
internal static class JointBand
{
    /// <summary>Posterior draws enough to know a standard deviation within about 4%.</summary>
    public const int Draws = 300;

    /// <summary>Bounds a result's size; a fit seldom has more free parameters.</summary>
    private const int MostModes = 40;

    /// <summary>Modes end when they leave out less than this share of the variance.</summary>
    private const double LeftOut = 0.005;

    /// <summary>A systematic error is smooth, so it does not average out: it gets a mean and two harmonics.</summary>
    private const int SmoothTerms = 5;

    /// <summary>A mode's precision, which is finer than the draws behind it.</summary>
    private const int Bits = 10;

    /// <summary>Modes with the draws' covariance, and a smooth error wherever the band is wider than the draws.</summary>
    /// <param name="curve">With its band.</param>
    /// <param name="deviations">Draws less the posterior mean, each of so many points; there may be none.</param>
    /// <param name="points">The modes' grid.</param>
    public static PeriodicCurve[] Modes(PeriodicCurve curve, IReadOnlyList<double[]> deviations, int points)
    {
        if (!curve.HasBand)
            return [];
        var band = curve.Resample(points);
        double[] variance = new double[points], excess = new double[points];
        List<(double[] Values, double Weight)> rows = [.. deviations.Select(row => (row, 1.0 / deviations.Count))];
        for (int i = 0; i < points; i++)
        {
            foreach (var (values, weight) in rows)
                variance[i] += weight * values[i] * values[i];
            excess[i] = Math.Max(0, Math.Pow((band.Upper[i] - band.Lower[i]) / (2 * Statistics.Normal95), 2) - variance[i]);
            variance[i] += excess[i];
        }

        for (int term = 0; term < SmoothTerms; term++)
        {
            double[] wave = Angle.Tabulate(points, phase => Math.Cos((term + 1) / 2 * phase - term % 2 * Math.PI / 2));
            rows.Add(([.. wave.Select((value, i) => value * Math.Sqrt(excess[i]))], (term == 0 ? 1.0 : 2.0) / SmoothTerms));
        }

        return [.. Factor(rows, variance).Select(Rounded)];
    }

    /// <summary>The power of two of which a mode's values are whole multiples, so that they are stored short and exact.</summary>
    public static double Scale(IEnumerable<double> mode) => Math.ScaleB(2, Math.ILogB(mode.Max(Math.Abs)) - Bits);

    private static PeriodicCurve Rounded(double[] mode)
    {
        const int Largest = (1 << Bits) - 1;
        double scale = Scale(mode);
        return new([.. mode.Select(value => scale * Math.Clamp((int)Math.Round(value / scale), -Largest, Largest))]);
    }

    // Cholesky's factorisation with pivoting, of the covariance Σ weight · row rowᵀ, stopped early.
    private static List<double[]> Factor(List<(double[] Values, double Weight)> rows, double[] left)
    {
        List<double[]> modes = [];
        double total = left.Sum();
        while (modes.Count < MostModes && left.Sum() > LeftOut * total)
        {
            int pivot = Array.IndexOf(left, left.Max());
            double[] mode = new double[left.Length];
            double scale = 1 / Math.Sqrt(left[pivot]);
            foreach (var (values, weight) in rows.Concat(modes.Select(earlier => (earlier, -1.0))))
            {
                double factor = scale * weight * values[pivot];
                for (int i = 0; i < mode.Length; i++)
                    mode[i] += factor * values[i];
            }

            for (int i = 0; i < mode.Length; i++)
                left[i] -= mode[i] * mode[i];
            modes.Add(mode);
        }

        return modes;
    }
}
