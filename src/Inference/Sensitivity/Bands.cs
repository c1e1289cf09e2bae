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
    /// <param name="widen">The variance to use at a node, given the posterior's.</param>
    public static PeriodicCurve Curve(SensitivityBasis basis, Posterior posterior, Func<int, double, double> widen)
    {
        double[] mean = basis.Combine(posterior.Mean)[..SensitivityBasis.Steps];
        double rows = posterior.Equations.Rows, freedom = Math.Max(3, rows - posterior.Freedom);

        // Least squares leaves its parameters' share of the noise out of the misfit.
        double scale = (freedom < 200 ? StudentT.InvCDF(0, 1, freedom, 0.975) : Statistics.Normal95)
            * (posterior.Priors.Count == 1 ? Math.Sqrt(Math.Max(1, (rows - 2) / freedom)) : 1);
        double[] half = [.. mean.Select((_, node) => scale * Math.Sqrt(widen(node, posterior.Variance(basis.AtNode(node)))))];
        return new(mean, [.. mean.Zip(half, (value, width) => value - width)], [.. mean.Zip(half, (value, width) => value + width)]);
    }
}
