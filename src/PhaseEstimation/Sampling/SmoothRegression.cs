using System.Runtime.CompilerServices;

namespace PhaseFit.PhaseEstimation.Sampling;

/// <summary>
/// Least squares with coefficients that change smoothly from sample to sample: Whittaker's smoother with several regressors. It
/// minimises Σ (y − Σ x·c)² + Σ λ (Δⁿc)², needs no samples beyond the ends, and passes over missing ones.
/// </summary>
internal static class SmoothRegression
{
    // Keeps the equations solvable where all samples are missing.
    private const double Ridge = 1e-10;

    /// <summary>Each term's coefficient at each sample.</summary>
    public static double[][] Fit(ReadOnlySpan<float> values, params ReadOnlySpan<Term> terms)
    {
        // The terms' unknowns are interleaved, so the normal equations are banded. Entry (row, row − d) is band[row·width + d].
        int count = terms.Length, width = count * Term.HighestOrder + 1;
        var band = new double[values.Length * count * width];
        var solution = new double[values.Length * count];
        for (int j = 0; j < count; j++)
        {
            ReadOnlySpan<double> difference = terms[j].Difference;
            double stiffness = terms[j].Stiffness;
            for (int i = 0; i < values.Length; i++)
            {
                int row = i * count + j;
                band[row * width] += Ridge;
                for (int a = 0; a < difference.Length && i + difference.Length <= values.Length; a++)
                {
                    for (int b = 0; b <= a; b++)
                        band[(row + a * count) * width + (a - b) * count] += stiffness * difference[a] * difference[b];
                }

                if (float.IsNaN(values[i]))
                    continue;
                solution[row] = terms[j].At(i) * values[i];
                for (int other = 0; other <= j; other++)
                    band[row * width + j - other] += terms[j].At(i) * terms[other].At(i);
            }
        }

        Solve(band, width, solution);
        var coefficients = new double[count][];
        for (int j = 0; j < count; j++)
        {
            coefficients[j] = new double[values.Length];
            for (int i = 0; i < values.Length; i++)
                coefficients[j][i] = solution[i * count + j];
        }

        return coefficients;
    }

    /// <summary>Cholesky's method for a banded matrix, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Solve(double[] band, int width, double[] right)
    {
        for (int row = 0; row < right.Length; row++)
        {
            int reach = Math.Min(row, width - 1);
            var entries = band.AsSpan(row * width, width);
            for (int d = reach; d >= 0; d--)
            {
                var earlier = band.AsSpan((row - d) * width, width);
                double sum = entries[d];
                for (int e = d + 1; e <= reach; e++)
                    sum -= entries[e] * earlier[e - d];
                entries[d] = d > 0 ? sum / earlier[0] : Math.Sqrt(Math.Max(sum, Ridge));
                right[row] = d > 0 ? right[row] - entries[d] * right[row - d] : right[row] / entries[0];
            }
        }

        for (int row = right.Length - 1; row >= 0; row--)
        {
            right[row] /= band[row * width];
            for (int d = Math.Min(row, width - 1); d > 0; d--)
                right[row - d] -= band[row * width + d] * right[row];
        }
    }

    /// <summary>A regressor, and how smooth its coefficient is.</summary>
    internal sealed class Term
    {
        public const int HighestOrder = 3;

        private readonly double[]? _regressor;

        private Term(double[]? regressor, double[] difference, double meanSquare, double cutOff)
        {
            _regressor = regressor;
            Difference = difference;
            Stiffness = meanSquare * Math.Pow(2 * Math.Sin(Math.PI / cutOff), -2 * (difference.Length - 1));
        }

        public double[] Difference { get; }

        /// <summary>λ, such that a change with the cut-off's period is halved.</summary>
        public double Stiffness { get; }

        /// <summary>A level that follows any parabola exactly. The cut-off is a period in samples.</summary>
        public static Term Trend(double cutOff) => new(null, [1, -3, 3, -1], meanSquare: 1, cutOff);

        /// <summary>The weight of a sine or a cosine, which follows any straight line exactly.</summary>
        public static Term Amplitude(double[] sinusoid, double cutOff) => new(sinusoid, [1, -2, 1], meanSquare: 0.5, cutOff);

        public double At(int sample) => _regressor?[sample] ?? 1;
    }
}
