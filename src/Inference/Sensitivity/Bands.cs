using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>Pointwise 95% bands of Z.</summary>
internal static class Bands
{
    /// <summary>The posterior mean with Student's band.</summary>
    /// <param name="atNodes">At each node, the values of the functions that the first coefficients belong to.</param>
    /// <param name="posterior">The fit.</param>
    /// <param name="addedVariance">At a node, of an error that the posterior does not know of.</param>
    public static PeriodicCurve Curve(double[][] atNodes, Posterior posterior, Func<int, double> addedVariance)
    {
        double spread = posterior.Spread95;
        return PeriodicCurve.WithMargin(
            OnGrid(atNodes, posterior.Mean), node => spread * Math.Sqrt(posterior.Variance(atNodes[node]) + addedVariance(node)));
    }

    /// <summary>Draws of that curve less its mean, made when they are read.</summary>
    public static IEnumerable<double[]> Deviations(double[][] atNodes, Posterior posterior) =>
        posterior.Deviations().Select(draw => OnGrid(atNodes, draw));

    /// <summary>
    /// Z from the shift per unit area of finite pulses. A kick of area A measures Z + ½ A H, with H the phase's second derivative
    /// along the kick. The phase model's own part of H is Z Z′, which is taken out
    /// unless Z jumps, where the expansion fails, or the pulses are mere marks, where Z is the shift for each. The rest depends
    /// on the state off the cycle. It lies between nothing, for one variable, and Z Z′, for a Stuart-Landau oscillator. No number
    /// of pulses averages it away, so the band takes it in.
    /// </summary>
    public static PeriodicCurve ForFiniteKicks(PeriodicCurve measured, double[] areas, bool areMarks)
    {
        const int SlopeReach = 4, Nearby = SensitivityBasis.Steps / 8;
        const double LargestStep = 0.5;
        if (areas.Length == 0)
            return measured;

        // Least squares weighs each kick by its area squared.
        double power = areas.Sum(area => area * area);
        bool isSmooth = measured.Value.Select((z, node) => Math.Abs(At(measured.Value.AsSpan(), node + SlopeReach) - z)).Max()
            < LargestStep * measured.Peak;
        double kickArea = isSmooth && !areMarks ? areas.Sum(area => area * area * area) / power : 0;
        double pulseArea = areas.Sum(area => Math.Abs(area * area * area)) / power;
        double[] terms = [.. measured.Value.Select((z, node) => 0.5 * z * Slope(node))];
        return PeriodicCurve.WithMargin([.. measured.Value.Select((z, node) => z - kickArea * terms[node])], node =>
        {
            double nearby = Enumerable.Range(-Nearby, 2 * Nearby + 1).Average(by => Math.Pow(At(terms, node + by), 2));
            return double.Hypot(measured.Upper[node] - measured.Value[node], Statistics.Normal95 * pulseArea * Math.Sqrt(nearby));
        });

        // The gentler of the slopes on either side, which leaves jumps out.
        double Slope(int node)
        {
            var z = measured.Value.AsSpan();
            double ahead = At(z, node + SlopeReach) - z[node], behind = z[node] - At(z, node - SlopeReach);
            return ahead * behind > 0 ? double.MinMagnitude(ahead, behind) / measured.PhaseOf(SlopeReach) : 0;
        }

        static double At(ReadOnlySpan<double> table, int node) => table[(node + table.Length) % table.Length];
    }

    public static double[] OnGrid(double[][] atNodes, double[] coefficients) =>
        Array.ConvertAll(atNodes[..SensitivityBasis.Steps], values => Vectors.Dot(values, coefficients));
}
