using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>Pointwise 95% bands of Z.</summary>
internal static class Bands
{
    /// <summary>The posterior mean with Student's band.</summary>
    /// <param name="basis">The functions that the first coefficients belong to.</param>
    /// <param name="posterior">The fit.</param>
    /// <param name="widen">The variance to use at a node, given the posterior's.</param>
    public static PeriodicCurve Curve(SensitivityBasis basis, Posterior posterior, Func<int, double, double> widen)
    {
        double spread = posterior.Spread95;
        return PeriodicCurve.WithMargin(
            basis.Combine(posterior.Mean)[..SensitivityBasis.Steps],
            node => spread * Math.Sqrt(widen(node, posterior.Variance(basis.AtNode(node)))));
    }

    /// <summary>Draws of that curve less its mean, made when they are read.</summary>
    public static IEnumerable<double[]> Deviations(SensitivityBasis basis, Posterior posterior) =>
        posterior.Deviations().Select(draw => basis.Combine(draw)[..SensitivityBasis.Steps]);

    /// <summary>
    /// A kick of area A measures Z + ½ A Z Z′ + …, and no number of pulses averages that away; so the band takes it in.
    /// </summary>
    public static PeriodicCurve ForFiniteKicks(PeriodicCurve z, double area)
    {
        const int Blur = 6;

        // The gentler of the two slopes leaves jumps out, and the blur keeps the band from pinching at Z's extremes.
        double Term(int node) => 0.5 * area * At(node) * z.Count / Math.Tau
            * Math.Min(Math.Abs(At(node + 1) - At(node)), Math.Abs(At(node) - At(node - 1)));
        double At(int node) => z.Value[(node + z.Count) % z.Count];
        return PeriodicCurve.WithMargin([.. z.Value], node => Math.Sqrt(Math.Pow(z.Upper[node] - z.Value[node], 2)
            + Enumerable.Range(node - Blur, 2 * Blur + 1).Average(near => Math.Pow(Term(near), 2))));
    }
}
