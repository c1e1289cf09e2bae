namespace PhaseFit.Inference.Tests;

internal static class Estimators
{
    public static ResponseEstimator Named(string name) =>
        new ResponseEstimator[] { new BayesianResponse(), new RegressionResponse(), new DirectResponse() }
            .Single(estimator => estimator.Name == name);

    public static CouplingEstimator OfCouplings(string name) =>
        name == "bayes" ? new BayesianCoupling() : new RegressionCoupling();

    public static Response Fit(
        this ResponseEstimator estimator, Support.EventOscillator oscillator, Signal stimulus, int seed = 1) =>
        estimator.Fit(oscillator.Run(stimulus, seed), stimulus);
}
