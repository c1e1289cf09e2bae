using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Product;

/// <summary>
/// Fits of one link with different forcings, as one posterior. The recorded variable need not be the one that acts, and what the
/// detuning does to the cycles depends on which does.
/// </summary>
internal sealed class ProductMixture
{
    // The prior odds on the recorded forcing, against its integral.
    private const double Odds = 3;

    private readonly ProductFit[] _fits;
    private readonly ProductFit _likelier;

    public ProductMixture(ProductFit recorded, ProductFit integral)
    {
        _fits = [recorded, integral];
        double share = 1 / (1 + Math.Exp(integral.LogEvidence - recorded.LogEvidence) / Odds);
        _likelier = share >= 0.5 ? recorded : integral;

        // The two sets of columns stand side by side. No draw uses both, so their cross terms are never read.
        var (first, second) = (recorded.Posterior.Equations, integral.Posterior.Equations);
        int split = first.Columns, columns = split + second.Columns;
        var equations = NormalEquations.Of(columns, first.Rows, (i, j) => (i, j) switch
        {
            _ when j >= split => second.Entry(i - split, j - split),
            _ when i < split => first.Entry(i, j),
            _ => i < columns ? 0 : first.Moments[j],
        });
        int draws = recorded.Posterior.Priors.Count, own = (int)Math.Round(share * draws);
        Posterior = new(equations,
        [
            .. Thinned(recorded, own).Select(prior => (double[])[.. prior, .. new double[second.Columns]]),
            .. Thinned(integral, draws - own).Select(prior => (double[])[.. new double[split], .. prior]),
        ]);
    }

    public Posterior Posterior { get; }

    /// <inheritdoc cref="ProductFit.Size"/>
    public double Size => _likelier.Size;

    /// <summary>That of the likelier forcing.</summary>
    public Interaction Split(Ratio ratio) => _likelier.Split(ratio, isIntegral: _likelier != _fits[0]);

    /// <summary>The weights that give Γ's coefficients in rad/s.</summary>
    public double[][] GammaTerms(Ratio ratio) =>
        [.. _fits[0].GammaTerms(ratio).Zip(_fits[1].GammaTerms(ratio), (first, second) => (double[])[.. first, .. second])];

    private static IEnumerable<double[]> Thinned(ProductFit fit, int count) =>
        Enumerable.Range(0, count).Select(i => fit.Posterior.Priors[i * fit.Posterior.Priors.Count / count]);
}
