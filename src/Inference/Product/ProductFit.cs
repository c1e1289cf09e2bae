using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Links;
using PhaseFit.Inference.Sensitivity;

namespace PhaseFit.Inference.Product;

/// <summary>
/// Fits Z to the source's waveform, or to a pulse at its event, and averages to Γ. A cycle's advance differs from Γ·T by terms
/// that grow with the detuning: the source makes more or less than a turn within the cycle, and it moves the events without
/// moving the phase. Here both are part of the model.
/// </summary>
internal sealed class ProductFit
{
    /// <summary>A faster source meets harmonics of Z that its basis lacks.</summary>
    public const double MostSourceTurns = 4;

    private const int ResponsePoints = 128, ResponseFits = 8;

    private readonly ProductColumns _columns;
    private readonly Stroboscope _view;
    private readonly int _order;

    /// <param name="evidence">The link's equations.</param>
    /// <param name="view">The source in the target's cycles.</param>
    /// <param name="columns">The product's.</param>
    /// <param name="likeness">As for <see cref="LinkPrior"/>.</param>
    /// <param name="seed">For the sampler.</param>
    /// <param name="sweepsPerDraw">Sets the sampler's length.</param>
    public ProductFit(
        LinkEvidence evidence, Stroboscope view, ProductColumns columns, double[] likeness, int seed, int sweepsPerDraw)
    {
        _columns = columns;
        _view = view;
        _order = evidence.Order;
        var prior = new ProductPrior(columns, evidence.Equations, likeness);
        Equations = prior.Equations;
        Priors = new PriorChain(_ => prior, seed, sweepsPerDraw).Choose(Equations, thorough: true);
        LogEvidences = [.. Priors.Select(variances => prior.LogEvidence(Equations, variances))];
    }

    /// <summary>In the product's columns, and then the free harmonics'.</summary>
    public NormalEquations Equations { get; }

    /// <summary>Draws of the columns' prior variances.</summary>
    public IReadOnlyList<double[]> Priors { get; }

    /// <summary>ln p(y | λ) for each draw of the prior variances.</summary>
    public double[] LogEvidences { get; }

    /// <summary>The RMS of Z·H before averaging, in radians a cycle.</summary>
    public double Size => Statistics.Rms(Bands.OnGrid(_columns.AtNodes, Product.Mean));

    private IEnumerable<double[]> WithoutFree => Priors.Where(prior => !prior.AsSpan(_columns.Count).ContainsAnyExcept(0));

    // A few of the draws without free harmonics, or of all if every one needs them.
    private Posterior Product => field ??= Thinned([.. WithoutFree.Any() ? WithoutFree : Priors]);

    /// <summary>The weights that give Γ's coefficients in rad/s, from both parts.</summary>
    public double[][] GammaTerms(Ratio ratio)
    {
        double period = _view.Target.Period;
        double[][] free = _view.Resonance.GammaTerms(ratio, _order, period);
        return [.. _columns.Averaged(ratio).Select((product, j) =>
            product.Select(weight => weight / period).Concat(j < free.Length ? free[j] : new double[2 * _order]).ToArray())];
    }

    /// <summary>Z·H from the draws without free harmonics. If all need them, it is the part that the product holds.</summary>
    public Interaction Split(Ratio ratio, bool isIntegral)
    {
        var posterior = Product;
        double period = _view.Target.Period;
        double[][] atNodes = _columns.AtNodes;
        double[] errors = [.. atNodes[..^1].Where((_, node) => node % (PeriodicCurve.DefaultGrid / ResponsePoints) == 0)
            .Select(values => Math.Sqrt(posterior.Variance(values)))];
        var response = PeriodicCurve.WithMargin(
            Array.ConvertAll(atNodes[..^1], values => Vectors.Dot(values, posterior.Mean) / period),
            node => posterior.Spread95 * Angle.Interpolate(errors, Math.Tau * node / PeriodicCurve.DefaultGrid) / period);
        double share = WithoutFree.Any() ? 1 : ProductShare(GammaTerms(ratio));
        bool holds = share >= InteractionFit.ProductShare;
        return new(response, _columns.Forcing, holds ? Inference.Split.Assumed : Inference.Split.DoesNotFit, holds ? null : share)
        {
            IsIntegral = isIntegral,
        };
    }

    private Posterior Thinned(double[][] priors) =>
        new(Equations, [.. priors.Where((_, i) => i % ((priors.Length + ResponseFits - 1) / ResponseFits) == 0)]);

    // Of Γ's mean square, what the free harmonics do not hold.
    private double ProductShare(double[][] gammaTerms)
    {
        double whole = GammaEstimate.Rms(GammaEstimate.Apply(gammaTerms, Product.Mean));
        double[] free = [.. Product.Mean.Select((coefficient, j) => j < _columns.Count ? 0 : coefficient)];
        return Math.Max(0, 1 - Math.Pow(GammaEstimate.Rms(GammaEstimate.Apply(gammaTerms, free)) / whole, 2));
    }
}
