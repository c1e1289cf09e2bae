using PhaseFit.Inference.Product;

namespace PhaseFit.Inference.Links;

/// <summary>All that is kept of one link's fit.</summary>
/// <param name="Gamma">Γ at the link's ratio.</param>
/// <param name="Advance">The RMS in radians by which all of its harmonics advance a cycle.</param>
internal sealed record LinkEstimate(GammaEstimate Gamma, double Advance)
{
    // Beside Γ, a cycle's advance A holds terms of the size δ·A′ where φ moves by δ radians in a cycle, and Q·A′ at second order,
    // with Q the link before averaging. A fit that lacks one of them gets this share of it as a standard deviation.
    private const double UnmodelledShare = 0.25;

    /// <summary>Z·H from the source's waveform; null where it was not fitted.</summary>
    public Interaction? Product { get; init; }

    public IReadOnlyList<PeriodicCurve> Modes { get; init; } = [];

    public IReadOnlyList<RatioTerm> OtherRatios { get; init; } = [];

    /// <summary>A link that cannot be detected gets only the free harmonics, which bound it.</summary>
    public static LinkEstimate Of(
        SourceFit source, Ratio ratio, bool isDetectable, TargetFit target, CouplingEstimator estimator, int seed)
    {
        var (evidence, posterior) = source.Link!;
        var (view, period) = (source.View, source.View.Target.Period);
        double advance = GammaEstimate.Rms(posterior.Mean);
        double slope = Slope(posterior.Mean) * view.Resonance.SourceTurns / period;
        double secondOrder = UnmodelledShare * Math.Sqrt(2) * advance * slope;
        if (!isDetectable)
            return new(Free(ratio), advance);

        var product = FitProduct(source, target, estimator, seed);
        double[][] terms = product?.GammaTerms(ratio) ?? [];
        GammaEstimate? averaged = null;
        if (product is not null)
        {
            double ownSlope = ratio.SourceTurns * Slope(GammaEstimate.Apply(terms, product.Posterior.Mean));
            double own = UnmodelledShare * product.Size * ownSlope;
            double systematic = double.Hypot(Math.Max(secondOrder, own), Math.Sqrt(product.FreeShare) * Detuned(ratio));
            averaged = new(product.Posterior, terms, systematic, seed);
        }

        bool isFree = averaged is null || !estimator.FitsProduct;
        var gamma = isFree ? Free(ratio, averaged?.Gamma) : averaged!;
        return new(gamma, advance)
        {
            Modes = isFree ? gamma.Modes(posterior, FreeTerms(ratio)) : gamma.Modes(product!.Posterior, terms),
            Product = product?.Split(ratio),
            OtherRatios = [.. RatioChoice.Others(view, source.Link, ratio).Select(other =>
                new RatioTerm(other, Free(other).Strength(isDetected: true)))],
        };

        double[][] FreeTerms(Ratio at) => view.Resonance.GammaTerms(at, evidence.Order, period);

        double Detuned(Ratio at) => at.SourceTurns == 0
            ? 0
            : UnmodelledShare * Math.Tau * view.Resonance.Mismatch(at)
                * Slope(GammaEstimate.Apply(FreeTerms(at), posterior.Mean));

        // The product, where it was fitted, shows what the detuning does.
        GammaEstimate Free(Ratio at, PeriodicCurve? rival = null) =>
            new(posterior, FreeTerms(at), double.Hypot(rival is null ? Detuned(at) : 0, secondOrder), seed, rival);
    }

    // The RMS of a Fourier series' derivative.
    private static double Slope(double[] terms) => GammaEstimate.Rms([.. terms.Select((term, j) => term * (j / 2 + 1))]);

    private static ProductMixture? FitProduct(SourceFit source, TargetFit target, CouplingEstimator estimator, int seed)
    {
        var (view, evidence) = (source.View, source.Link!.Evidence);
        if (view.Resonance.SourceTurns > ProductFit.MostSourceTurns)
            return null;
        var network = target.Network;
        var waveform = network.WaveformOf(source.Source);
        var recorded = Forcings.Recorded(waveform);
        return new(With(recorded), With(Forcings.Integral(recorded)), source.Link.Posterior, hasWaveform: waveform is not null);

        ProductFit With(PeriodicCurve forcing)
        {
            double turns = view.Resonance.SourceTurns, jitter = target.Outcome.Noise.Deviation;
            var columns = new ProductColumns(network.PhasesOf(target.Index)[0], forcing, turns, evidence.Order, jitter);
            int sweeps = Math.Max(1, estimator.Sweeps / network.Count);
            return new(evidence, view, columns, network.LikenessOf(source.Source), seed, sweeps);
        }
    }
}
