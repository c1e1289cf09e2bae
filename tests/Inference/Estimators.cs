namespace PhaseFit.Inference.Tests;

internal static class Estimators
{
    public static ResponseEstimator Named(string name) =>
        new ResponseEstimator[] { new BayesianResponse(), new RegressionResponse(), new DirectResponse() }
            .Single(estimator => estimator.Name == name);

    /// <summary>With a third of the sampler's effort. A rate over many seeds averages its noise away.</summary>
    public static ResponseEstimator ForManySeeds(string name) =>
        name == "bayes" ? new BayesianResponse { SweepsPerDraw = 2 } : Named(name);

    public static CouplingEstimator OfCouplings(string name) =>
        name == "bayes" ? new BayesianCoupling() : new RegressionCoupling();

    /// <inheritdoc cref="ForManySeeds"/>
    public static CouplingEstimator CouplingsForManySeeds(string name) => OfCouplings(name) with { Sweeps = 1 };

    public static Response Fit(
        this ResponseEstimator estimator, Support.EventOscillator oscillator, Signal stimulus, int seed = 1) =>
        estimator.Fit(oscillator.Run(stimulus, seed), stimulus);
}
