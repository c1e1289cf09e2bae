using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Links;

namespace PhaseFit.Inference;

/// <summary>A way to estimate the coupling functions Γ between oscillators from their phases.</summary>
public abstract record CouplingEstimator
{
    /// <summary>The time and the report grow with the square of this.</summary>
    internal const int MostOscillators = 100;

    private protected CouplingEstimator()
    {
    }

    /// <summary>Seeds the Bayesian fit's sampler and the draws behind the intervals.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The name as the command line spells it.</summary>
    internal abstract string Name { get; }

    /// <summary>Fits Γ for every ordered pair of 2 to 100 oscillators that were recorded together.</summary>
    /// <exception cref="InputException">There are too few or too many, or two have one name.</exception>
    /// <exception cref="UnanswerableException">A target has too few cycles for its number of sources.</exception>
    public CouplingFit Fit(params IReadOnlyList<Phase> phases) => Fit([new CouplingTrial(phases)]);

    /// <summary>Fits one set of Γ to several trials of the same oscillators, each trial with its own frequencies.</summary>
    /// <exception cref="InputException">There are too few or too many oscillators, or the trials differ in them.</exception>
    /// <exception cref="UnanswerableException">A target has too few cycles for its number of sources.</exception>
    public CouplingFit Fit(IReadOnlyList<CouplingTrial> trials) => new NetworkFit(new RecordedNetwork(trials), this).Result();

    /// <summary>The prior of one link, whose columns are cos hθ and sin hθ of the source's phase for h = 1, 2, …</summary>
    internal abstract IPriorChoice PriorChoice(PeriodicCurve? sourceWaveform, int order);

    /// <summary>Whether a link's fit itself speaks for it, beyond the test that all estimators share.</summary>
    internal virtual bool Supports(Posterior link, int links) => true;
}

/// <summary>The default estimator: a smoothness prior in place of an order, averaged over how smooth Γ may be.</summary>
public sealed record BayesianCoupling : CouplingEstimator
{
    internal override string Name => "bayes";

    internal override IPriorChoice PriorChoice(PeriodicCurve? sourceWaveform, int order)
    {
        double[] likeness = LinkPrior.LikenessOf(sourceWaveform, order);
        return new PriorChain(equations => new LinkPrior(equations, likeness), Seed);
    }

    // Odds of 5 to 1 where, beforehand, one link is expected among all that were tried: 10 to 1 in the evidence for a pair.
    internal override bool Supports(Posterior link, int links) => link.Log10BayesFactor(_ => true) >= Math.Log10(5.0 * links);
}

/// <summary>Least squares, with the number of harmonics picked by an information criterion.</summary>
public sealed record RegressionCoupling : CouplingEstimator
{
    internal override string Name => "regression";

    internal override IPriorChoice PriorChoice(PeriodicCurve? sourceWaveform, int order) => new LinkOrderChoice();
}
