using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Product;

/// <summary>
/// Three fits of one link as one posterior, each by its evidence: with the recorded forcing, with its integral, and with free
/// harmonics alone. The recorded variable need not be the one that acts, and a link need not be a product at all.
/// </summary>
internal sealed class ProductMixture
{
    // The three's prior odds. A pulse at an event is only a guess at the forcing.
    private static readonly double[] OddsForWaveform = [3, 1, 1], OddsForEvents = [1, 1, 4];

    private readonly ProductFit[] _fits;
    private readonly ProductFit _likelier;

    public ProductMixture(ProductFit recorded, ProductFit integral, Posterior free, bool hasWaveform)
    {
        _fits = [recorded, integral];
        double freeEvidence = Evidence(free.Priors.Select(prior => RidgeFit.LogEvidence(free.Equations, prior)));
        double[] evidence = [Evidence(recorded.LogEvidences), Evidence(integral.LogEvidences), freeEvidence];
        double[] weights = [.. evidence.Zip(
            hasWaveform ? OddsForWaveform : OddsForEvents, (own, odds) => odds * Math.Exp(own - evidence.Max()))];
        _likelier = weights[0] >= weights[1] ? recorded : integral;
        FreeShare = weights[2] / weights.Sum();

        // The two products' columns stand side by side. No draw uses both, so their cross terms are never read.
        var (first, second) = (recorded.Equations, integral.Equations);
        int split = first.Columns, columns = split + second.Columns, draws = recorded.Priors.Count;
        var equations = NormalEquations.Of(columns, first.Rows, (i, j) => (i, j) switch
        {
            _ when j >= split => second.Entry(i - split, j - split),
            _ when i < split => first.Entry(i, j),
            _ => i < columns ? 0 : first.Moments[j],
        });
        Posterior = new(equations,
        [
            .. Drawn(0, recorded.Priors, end: split),
            .. Drawn(1, integral.Priors, end: columns),
            .. Drawn(2, free.Priors, end: columns),
        ]);

        // A fit's share of the draws, each set among zeros so that it ends at a column.
        IEnumerable<double[]> Drawn(int fit, IReadOnlyList<double[]> priors, int end)
        {
            int count = (int)Math.Round(draws * weights[fit] / weights.Sum());
            return Enumerable.Range(0, count).Select(i =>
            {
                double[] own = priors[i * priors.Count / count], prior = new double[columns];
                own.CopyTo(prior, end - own.Length);
                return prior;
            });
        }
    }

    public Posterior Posterior { get; }

    /// <summary>The weight of the free harmonics alone, which know nothing of what the detuning does.</summary>
    public double FreeShare { get; }

    /// <inheritdoc cref="ProductFit.Size"/>
    public double Size => _likelier.Size;

    /// <summary>That of the likelier forcing.</summary>
    public Interaction Split(Ratio ratio) => _likelier.Split(ratio, isIntegral: _likelier != _fits[0]);

    /// <summary>The weights that give Γ's coefficients in rad/s.</summary>
    public double[][] GammaTerms(Ratio ratio) =>
        [.. _fits[0].GammaTerms(ratio).Zip(_fits[1].GammaTerms(ratio), (first, second) => (double[])[.. first, .. second])];

    // From ln p(y | λ) over a posterior's draws. Its variance is half the number of hyperparameters that the data pin down, so
    // taking it from the mean charges for them as Akaike's criterion does.
    private static double Evidence(IEnumerable<double> draws)
    {
        double[] all = [.. draws];
        return all.Average() - (all.Length > 1 ? Math.Pow(Statistics.StandardDeviation(all), 2) : 0);
    }
}
