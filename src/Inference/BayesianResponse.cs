using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Sensitivity;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference;

/// <summary>
/// The default estimator, for any stimulus. It fits all cycle lengths with a smoothness prior in place of an order, lets Z jump
/// where the oscillator switches, and averages over how smooth Z and the off-cycle transient may be.
/// </summary>
public sealed record BayesianResponse : ResponseEstimator
{
    internal override string Name => "bayes";

    private protected override string Title => "the Bayesian fit";

    private protected override Estimate Estimate(Experiment experiment)
    {
        var resolution = Resolution.Choose(experiment, ChainFor);
        var fit = new CycleLengthFit(experiment, resolution, ChainFor(resolution.Design));
        return fit.ToEstimate(Seed) with { Log10BayesFactor = fit.Posterior.Log10BayesFactor(..fit.Basis.Columns) };
    }

    private PriorChain ChainFor(ResponseDesign design) => new(equations => new ResponsePrior(design, equations), Seed);
}
