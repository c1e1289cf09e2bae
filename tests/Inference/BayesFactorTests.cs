using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;
using PhaseFit.Support;

namespace PhaseFit.Inference.Tests;

/// <summary>For y = c·x + noise with c ~ N(0, λσ²), B = (1 + λΣx²)^(−1/2) · (1 − R² λΣx² / (1 + λΣx²))^(−n/2).</summary>
public class BayesFactorTests
{
    private const int Rows = 60;

    [Theory, InlineData(0), InlineData(0.3), InlineData(1)]
    public void Under_a_fixed_prior_it_is_the_closed_form(double slope)
    {
        var (equations, factorAt) = Line(slope);

        var posterior = new Posterior(equations, new PriorChain(_ => new LogUniform(0.5, 0.5), seed: 1), thorough: true);

        Assert.Equal(Math.Log10(factorAt(0.5)), posterior.Log10BayesFactor(_ => true), 1e-9);
    }

    [Theory, InlineData(0), InlineData(0.4)]
    public void Under_a_hyperprior_it_is_the_mean_of_the_closed_form(double slope)
    {
        var (equations, factorAt) = Line(slope);
        double exact = Enumerable.Range(0, 1000).Average(i => factorAt(0.05 * Math.Pow(100, (i + 0.5) / 1000)));

        double sampled = Enumerable.Range(1, 20).Select(seed => new PriorChain(_ => new LogUniform(0.05, 5), seed))
            .Average(chain => new Posterior(equations, chain, thorough: true).Log10BayesFactor(_ => true));

        Assert.Equal(Math.Log10(exact), sampled, 0.05);
    }

    // The stimulus adds 0.05 · √0.785 rad to 0.05 rad of noise, so the likelihood ratio is 1.785^(n/2). The null has
    // a brief transient, which explains some of that.
    [Fact]
    public void That_of_a_response_lies_below_the_likelihood_ratio()
    {
        var response = new BayesianResponse().Fit(PhaseOscillator.Skewed with { Noise = 0.05 }, Drive.Noise(800, 0.05, seed: 1));

        Assert.InRange(response.Log10BayesFactor!.Value / (400 * Math.Log10(1.785)), 0.35, 0.7);
    }

    private static (NormalEquations Equations, Func<double, double> FactorAt) Line(double slope)
    {
        var (random, equations) = (new Random(1), new NormalEquations(1));
        double xx = 0, xy = 0, yy = 0;
        for (int i = 0; i < Rows; i++)
        {
            double x = random.NextNormal(), y = slope * x + random.NextNormal();
            equations.Add([x, y]);
            (xx, xy, yy) = (xx + x * x, xy + x * y, yy + y * y);
        }

        return (equations,
            prior => Math.Pow(1 - prior * xy * xy / (1 + prior * xx) / yy, -Rows / 2.0) / Math.Sqrt(1 + prior * xx));
    }

    private sealed record LogUniform(double Low, double High) : IPriorFamily
    {
        public int Hyperparameters => 1;

        public void Fill(ReadOnlySpan<double> quantiles, Span<double> priorVariances) =>
            priorVariances[0] = Low * Math.Pow(High / Low, quantiles[0]);
    }
}
