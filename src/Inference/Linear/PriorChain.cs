namespace PhaseFit.Inference.Linear;

/// <summary>Prior variances λ as a function of settings, each of which is uniform on [0, 1] a priori.</summary>
internal interface IPriorFamily
{
    int Settings { get; }

    void Fill(ReadOnlySpan<double> settings, Span<double> priorVariances);
}

/// <summary>A Metropolis chain over a prior's settings, so that their uncertainty reaches the band.</summary>
internal sealed class PriorChain(Func<NormalEquations, IPriorFamily> familyFor, int seed) : IPriorChoice
{
    private const int RoughSweeps = 12, Draws = 40, SweepsPerDraw = 2;

    // Step sizes are log-uniform over this range, which suits sharp and flat posteriors without tuning.
    private const double SmallestStep = 0.02;

    private readonly Random _random = new(seed);
    private double[] _settings = [];

    public IReadOnlyList<double[]> Choose(NormalEquations equations, bool thorough)
    {
        var family = familyFor(equations);
        if (_settings.Length == 0)
            _settings = [.. Enumerable.Repeat(0.6, family.Settings)];
        return thorough
            ? [.. Run(equations, family, Draws * SweepsPerDraw).Where((_, sweep) => (sweep + 1) % SweepsPerDraw == 0)]
            : [Run(equations, family, RoughSweeps)[^1]];
    }

    // Goes on from where the chain stands, and gives the prior variances after each sweep over the settings.
    private List<double[]> Run(NormalEquations equations, IPriorFamily family, int sweeps)
    {
        List<double[]> draws = [];
        double[] current = new double[equations.Columns], proposed = new double[equations.Columns];
        family.Fill(_settings, current);
        double evidence = RidgeFit.LogEvidence(equations, current);
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            for (int i = 0; i < _settings.Length; i++)
            {
                double before = _settings[i];
                double step = Math.Pow(SmallestStep, _random.NextDouble()) * (_random.Next(2) == 0 ? -1 : 1);
                _settings[i] = 1 - Math.Abs(1 - Math.Abs(before + step));
                family.Fill(_settings, proposed);
                bool isSame = proposed.AsSpan().SequenceEqual(current);
                double candidate = isSame ? evidence : RidgeFit.LogEvidence(equations, proposed);
                if (Math.Log(_random.NextDouble()) < candidate - evidence)
                    (evidence, current, proposed) = (candidate, proposed, current);
                else
                    _settings[i] = before;
            }

            draws.Add([.. current]);
        }

        return draws;
    }
}
