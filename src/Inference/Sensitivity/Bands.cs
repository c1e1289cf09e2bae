using MathNet.Numerics.Distributions;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>Pointwise 95% bands.</summary>
internal static class Bands
{
    /// <summary>The posterior mean with Student's band.</summary>
    /// <param name="basis">The functions that the first coefficients belong to.</param>
    /// <param name="posterior">The fit.</param>
    /// <param name="pulseArea">The typical area of the pulses behind the fit; zero for another stimulus.</param>
    /// <param name="widen">The variance to use at a node, given the posterior's.</param>
    public static PeriodicCurve Curve(SensitivityBasis basis, Posterior posterior, double pulseArea, Func<int, double, double> widen)
    {
        double[] mean = basis.Combine(posterior.Mean)[..SensitivityBasis.Steps];
        double freedom = Math.Max(3, posterior.Equations.Rows - posterior.Freedom);
        double scale = freedom < 200 ? StudentT.InvCDF(0, 1, freedom, 0.975) : Statistics.Normal95;
        double[] half = [.. mean.Select((_, node) => double.Hypot(
            scale * Math.Sqrt(widen(node, posterior.Variance(basis.AtNode(node)))), SecondOrder(mean, node, pulseArea)))];
        return new(mean, [.. mean.Zip(half, (value, width) => value - width)], [.. mean.Zip(half, (value, width) => value + width)]);
    }

    // A finite kick of area A measures Z + ½ A Z Z′ + …, and no number of pulses averages that away. The gentler of the two
    // slopes leaves jumps out.
    private static double SecondOrder(double[] z, int node, double area)
    {
        double rise = Math.Min(Math.Abs(z[(node + 1) % z.Length] - z[node]), Math.Abs(z[node] - z[(node + z.Length - 1) % z.Length]));
        return 0.5 * area * z[node] * rise * z.Length / Math.Tau;
    }
}
