using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Linear;

/// <summary>Prior variances λ as a function of hyperparameters, each given by its prior quantile in [0, 1].</summary>
internal interface IPriorFamily
{
    int Hyperparameters { get; }

    void Fill(ReadOnlySpan<double> quantiles, Span<double> priorVariances);

    /// <summary>ln p(y | λ) up to a constant.</summary>
    double LogEvidence(NormalEquations equations, ReadOnlySpan<double> priorVariances) =>
        RidgeFit.LogEvidence(equations, priorVariances);
}

/// <summary>A Metropolis chain over a prior's hyperparameters, so that their uncertainty reaches the band.</summary>
internal sealed class PriorChain(Func<NormalEquations, IPriorFamily> familyFor, int seed, int sweepsPerDraw = 2) : IPriorChoice
{
    private const int RoughSweeps = 12, Chains = 2, DrawsPerChain = 20, BriefDraws = 12;

    // Step sizes are log-uniform over this range, which suits sharp and flat posteriors without tuning.
    private const double SmallestStep = 0.02;

    private readonly Random _random = new(seed);
    private double[] _quantiles = [];

    /// <summary>Whether a few draws from one short chain will do, as for a bound on a link that is not there.</summary>
    public bool IsBrief { get; init; }

    public IReadOnlyList<double[]> Choose(NormalEquations equations, bool thorough)
    {
        var family = familyFor(equations);
        if (_quantiles.Length == 0)
        {
            // Where no rough run came first, one brings the chain to the posterior. A draw on the way would sink a Bayes factor.
            _quantiles = [.. Enumerable.Repeat(0.6, family.Hyperparameters)];
            if (thorough)
                Run(equations, family, _quantiles, _random, RoughSweeps);
        }

        if (!thorough)
            return [Run(equations, family, _quantiles, _random, RoughSweeps)[^1]];
        if (IsBrief)
            return Run(equations, family, _quantiles, _random, BriefDraws);
        Random[] streams = [.. Enumerable.Range(0, Chains).Select(_ => new Random(_random.Next()))];
        var chains = Parallelism.Map(Chains, chain =>
            Run(equations, family, [.. _quantiles], streams[chain], DrawsPerChain * sweepsPerDraw), CancellationToken.None);
        return [.. chains.SelectMany(chain => chain.Where((_, sweep) => (sweep + 1) % sweepsPerDraw == 0))];
    }

    // Moves the quantiles on, and gives the prior variances after each sweep over them.
    private static List<double[]> Run(
        NormalEquations equations, IPriorFamily family, double[] quantiles, Random random, int sweeps)
    {
        List<double[]> draws = [];
        double[] current = new double[equations.Columns], proposed = new double[equations.Columns];
        family.Fill(quantiles, current);
        double evidence = family.LogEvidence(equations, current);
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            for (int i = 0; i < quantiles.Length; i++)
            {
                double before = quantiles[i];
                double step = Math.Pow(SmallestStep, random.NextDouble()) * (random.Next(2) == 0 ? -1 : 1);
                quantiles[i] = 1 - Math.Abs(1 - Math.Abs(before + step));
                family.Fill(quantiles, proposed);
                bool isSame = proposed.AsSpan().SequenceEqual(current);
                double candidate = isSame ? evidence : family.LogEvidence(equations, proposed);
                if (Math.Log(random.NextDouble()) < candidate - evidence)
                    (evidence, current, proposed) = (candidate, proposed, current);
                else
                    quantiles[i] = before;
            }

            draws.Add([.. current]);
        }

        return draws;
    }
}
