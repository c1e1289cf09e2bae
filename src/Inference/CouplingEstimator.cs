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

    /// <summary>The sweeps between two draws of Z·H, times the oscillators: a pair can afford to mix well.</summary>
    internal int Sweeps { get; init; } = 8;

    /// <summary>The name as the command line spells it.</summary>
    internal abstract string Name { get; }

    /// <summary>Whether Γ comes from the fit of Z to the source's waveform. Else that fit only widens the band.</summary>
    internal abstract bool FitsProduct { get; }

    /// <summary>Fits Γ for every ordered pair of 2 to 100 oscillators that were recorded together.</summary>
    /// <exception cref="InputException">There are too few or too many, or two have one name.</exception>
    /// <exception cref="UnanswerableException">No target has enough cycles for its number of sources.</exception>
    public CouplingFit Fit(params IReadOnlyList<Phase> phases) => Fit([new CouplingTrial(phases)]);

    /// <summary>Fits one set of Γ to several trials of the same oscillators, each trial with its own frequencies.</summary>
    /// <exception cref="InputException">There are too few or too many oscillators, or the trials differ in them.</exception>
    /// <exception cref="UnanswerableException">No target has enough cycles for its number of sources.</exception>
    public CouplingFit Fit(IReadOnlyList<CouplingTrial> trials) => Fit(trials, progress: null);

    internal CouplingFit Fit(IReadOnlyList<CouplingTrial> trials, IProgress<double>? progress) =>
        new NetworkFit(new RecordedNetwork(trials), this, progress).Result();

    /// <summary>The prior of one link, whose columns are cos hθ and sin hθ of the source's phase for h = 1, 2, …</summary>
    /// <param name="likeness">As for <see cref="LinkPrior"/>.</param>
    /// <param name="isLikely">False where only a bound on the link is needed.</param>
    internal abstract IPriorChoice PriorChoice(double[] likeness, bool isLikely);

    /// <summary>Whether a link's fit itself speaks for it, beyond the test that all estimators share.</summary>
    internal virtual bool Supports(Posterior link, int links) => true;
}

/// <summary>The default estimator: Z times the source's waveform, plus free harmonics where the evidence asks for them.</summary>
public sealed record BayesianCoupling : CouplingEstimator
{
    internal override string Name => "bayes";

    internal override bool FitsProduct => true;

    internal override IPriorChoice PriorChoice(double[] likeness, bool isLikely) =>
        new PriorChain(equations => new LinkPrior(equations, likeness), Seed) { IsBrief = !isLikely };

    // Odds of 5 to 1 where, beforehand, one link is expected among all that were tried: 10 to 1 in the evidence for a pair.
    internal override bool Supports(Posterior link, int links) => link.Log10BayesFactor(_ => true) >= Math.Log10(5.0 * links);
}

/// <summary>Least squares, with the number of harmonics picked by an information criterion.</summary>
public sealed record RegressionCoupling : CouplingEstimator
{
    internal override string Name => "regression";

    internal override bool FitsProduct => false;

    internal override IPriorChoice PriorChoice(double[] likeness, bool isLikely) => new LinkOrderChoice();
}
