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
    /// <summary>Z and a slow transient trade against each other, so their hyperparameters mix slowly.</summary>
    internal int SweepsPerDraw { get; init; } = 6;

    internal override string Name => "bayes";

    private protected override string Title => "the Bayesian fit";

    private protected override Estimate Estimate(Experiment experiment)
    {
        var design = new ResponseDesign(experiment, SensitivityBasis.For(experiment), transient: true);
        var fit = new PredictionErrorFit(design,
            part => new PriorChain(equations => new ResponsePrior(part, equations), Seed, SweepsPerDraw));
        return fit.ToEstimate(Seed) with { Log10BayesFactor = fit.Posterior.Log10BayesFactor(design.IsResponse) };
    }
}
