using MathNet.Numerics.Distributions;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Linear;

/// <summary>Chooses prior variances for a fit from its data: one set, or several to be averaged over.</summary>
internal interface IPriorChoice
{
    /// <param name="equations">The data.</param>
    /// <param name="thorough">False while the equations are still being refined, when one rough set will do.</param>
    IReadOnlyList<double[]> Choose(NormalEquations equations, bool thorough);

    /// <summary>For a choice that leaves terms out: a prior with the next ones in, whose fit shows what that may cost.</summary>
    double[]? Wider(NormalEquations equations, double[] chosen) => null;
}

/// <summary>The coefficients' posterior: an equal mixture over sets of prior variances, widened by the design effect.</summary>
internal sealed class Posterior
{
    // A change of the noise by less than this is within its own sampling error of the last one.
    private const double Settled = 1.3;

    private readonly RidgeFit[] _fits;
    private readonly RidgeFit? _wider;

    public Posterior(NormalEquations equations, IPriorChoice choice, bool thorough)
        : this(equations, choice.Choose(equations, thorough)) =>
        _wider = thorough && choice.Wider(equations, Priors[0]) is { } wider ? new(equations, wider) : null;

    public Posterior(NormalEquations equations, IReadOnlyList<double[]> priors)
    {
        (Equations, Priors) = (equations, priors);
        _fits = [.. Priors.Select(prior => new RidgeFit(equations, prior))];
        Mean = MeanOf(_fits);
    }

    public IReadOnlyList<double[]> Priors { get; }

    /// <summary>How many rows count as one independent row.</summary>
    public double Inflation { get; private init; } = 1;

    /// <summary>The variance that was added to each row's noise for what the model leaves out.</summary>
    public double Discrepancy { get; private init; }

    /// <summary>Of a row, with the discrepancy.</summary>
    public double NoiseVariance => _fits[0].NoiseVariance;

    /// <summary>The equations as the fit weighed them.</summary>
    public NormalEquations Equations { get; }

    public double[] Mean { get; }

    /// <summary>The effective number of parameters.</summary>
    public double EffectiveDegreesOfFreedom => _fits.Average(fit => fit.EffectiveDegreesOfFreedom);

    /// <summary>Alternates between the prior, the discrepancy and the design effect, which depend on each other.</summary>
    public static Posterior Find(BlockedEquations blocks, IPriorChoice choice, bool thorough)
    {
        const int MostRounds = 3;
        double inflation = 1, discrepancy = 0;
        for (int round = 1; ; round++)
        {
            var rough = Weighed(isThorough: false);
            double before = inflation * rough.NoiseVariance, ownNoise = Math.Max(0, rough.NoiseVariance - discrepancy);
            discrepancy = blocks.DiscrepancyVariance(rough._fits[0], inflation);
            inflation = blocks.Inflation(rough._fits[0], inflation * (ownNoise + discrepancy));
            if (inflation * (ownNoise + discrepancy) <= Settled * before || round == MostRounds)
                return thorough ? Weighed(isThorough: true) : rough;
        }

        Posterior Weighed(bool isThorough) => new(blocks.Total(inflation).WithNoise(discrepancy), choice, isThorough)
        { Inflation = inflation, Discrepancy = discrepancy };
    }

    /// <summary>The variance of x·c. Columns past the end of x count as zero.</summary>
    public double Variance(ReadOnlySpan<double> x)
    {
        double mean = Vectors.Dot(x, Mean), sum = 0;
        foreach (var fit in _fits)
            sum += Math.Pow(Vectors.Dot(x, fit.Coefficients) - mean, 2) + fit.NoiseVariance * fit.Leverage(x);
        if (_wider is null)
            return sum / _fits.Length;

        // Least squares has no prior to stand for the terms left out, and leaves its own terms' share of the noise out of σ².
        double noise = _wider.Misfit / Math.Max(1, Equations.Rows - _wider.EffectiveDegreesOfFreedom);
        double bias = Vectors.Dot(x, _wider.Coefficients) - mean;
        return Math.Max(noise * _wider.Leverage(x), noise * _fits[0].Leverage(x) + Math.Pow(bias, 2));
    }

    /// <summary>Random coefficient vectors from the posterior.</summary>
    public double[][] Draw(int count, Random random) => Draw(count, () => Normal.Sample(random, 0, 1));

    public double[][] Draw(int count, Func<double> normal) =>
        [.. Enumerable.Range(0, count).Select(i => _fits[i % _fits.Length].Draw(normal))];

    /// <summary>Draws less the mean, widened as Student's band is. They serve as a quadrature, so their seed is fixed.</summary>
    public IEnumerable<double[]> Deviations()
    {
        double widening = Spread95 / Statistics.Normal95;
        foreach (double[] draw in Draw(JointBand.Draws, new Random(0)))
            yield return [.. draw.Select((coefficient, j) => widening * (coefficient - Mean[j]))];
    }

    /// <summary>Student's 97.5% point for this fit.</summary>
    public double Spread95 =>
        Equations.Rows - Equations.Columns < 200
        && Math.Max(3, Equations.Rows - EffectiveDegreesOfFreedom) is < 200 and var freedom
            ? StudentT.InvCDF(0, 1, freedom, 0.975)
            : Statistics.Normal95;

    /// <summary>The mean coefficients of a fit that never saw one fold's rows.</summary>
    public double[] MeanWithout(BlockedEquations blocks, int fold)
    {
        const int MostPriors = 4;
        var rest = blocks.Total(Inflation, withoutFold: fold).WithNoise(Discrepancy);
        return MeanOf([.. Priors.Where((_, i) =>
            i % Math.Max(1, Priors.Count / MostPriors) == 0).Select(prior => new RidgeFit(rest, prior))]);
    }

    /// <summary>
    /// log₁₀ of the evidence for some columns over the evidence without them, from the identity
    /// 1/B = E[p(y | λ without) / p(y | λ)] over the posterior of λ. It is sharp near a decision, and only large far from one.
    /// </summary>
    public double Log10BayesFactor(Func<int, bool> isTested)
    {
        double[] losses = [.. Priors.Select(prior =>
        {
            double[] without = [.. prior.Select((variance, column) => isTested(column) ? 0 : variance)];
            return RidgeFit.LogEvidence(Equations, without) - RidgeFit.LogEvidence(Equations, prior);
        })];
        double least = losses.Max();
        return -(least + Math.Log(losses.Average(loss => Math.Exp(loss - least)))) / Math.Log(10);
    }

    private static double[] MeanOf(RidgeFit[] fits)
    {
        var mean = new double[fits[0].Coefficients.Length];
        foreach (var fit in fits)
            Vectors.AddScaled(mean, 1.0 / fits.Length, fit.Coefficients);
        return mean;
    }
}
