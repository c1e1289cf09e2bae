using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Links;

/// <summary>What a likely link does to its target's cycles.</summary>
/// <param name="Advances">Its advance of each cycle, in radians. Their mean is not zero where some φ are more common.</param>
/// <param name="Effect">Those advances, whitened.</param>
/// <param name="DriftChance">The chance that drift alone would fit as well.</param>
internal sealed record LinkOutcome(double[] Advances, double[] Effect, double DriftChance);

/// <summary>A target's cycles beside the fit of its likely links alone, which is all that outlives its equations.</summary>
internal sealed class TargetOutcome
{
    private readonly Dictionary<int, LinkOutcome> _links = [];

    /// <param name="screened">The equations of all sources.</param>
    /// <param name="sources">Their fits.</param>
    public TargetOutcome(LinkEquations screened, IReadOnlyList<SourceFit> sources)
    {
        var design = new SourceDesign(
            [.. sources.Select(source => source.View)], [.. sources.Select(source => source.Candidate?.Evidence.Order ?? 0)]);
        var table = design.Table;
        List<Likely> likely = [];
        foreach (var (s, source) in sources.Index())
        {
            if (source.Candidate is { } fit)
                likely.Add(new(source.Source, design.ColumnsOf(s), fit));
        }

        var (coefficients, prior) = Joined(likely, design.Columns);
        var equations = (screened with { Design = design }).At(coefficients);
        Expected = equations.Expected;
        Sampled = table.Sample(CycleEquations.PilotCycles);
        Noise = equations.Noise;
        Diffusion = DiffusionOf(Noise, table.Period);
        double[][] advances = AdvancesOf(likely, design, screened.Expected, coefficients);
        var whitened = Whitening.Of(table, Noise, Expected, advances);
        Residuals = whitened.Residuals;

        double cost = likely.Count > 0 ? CostOf(table, Expected) : 0;
        foreach (var (i, link) in likely.Index())
        {
            double gain = (CostOf(table, Without(advances[i])) - cost) * table.Count / Sampled.Length;
            double freedom = link.Fit.Posterior.EffectiveDegreesOfFreedom;
            double driftChance = Math.Max(
                DriftRival.OfRandomDrift(gain, freedom),
                DriftRival.OfSmoothTrend(table, whitened.Effects[i], Residuals, freedom));
            _links[link.Source] = new(advances[i], whitened.Effects[i], driftChance);
        }

        double inflation = likely.Select(link => link.Fit.Evidence.Inflation).DefaultIfEmpty(1).Max();
        Fit = new(Compare(equations, prior), inflation, (double)whitened.Outliers / table.Count);
    }

    /// <summary>The phase noise D, in rad²/s.</summary>
    public Interval Diffusion { get; }

    public CycleNoise Noise { get; }

    /// <summary>The advance that the likely links give each cycle, in radians.</summary>
    public double[] Expected { get; }

    /// <summary>Each cycle's whitened residual in radians; NaN for a trial's first.</summary>
    public double[] Residuals { get; }

    /// <summary>The cycles that <see cref="Fit"/> describes.</summary>
    public int[] Sampled { get; }

    public FitDiagnostics Fit { get; }

    /// <summary>The likely links, by their source's index in the ensemble.</summary>
    public IReadOnlyDictionary<int, LinkOutcome> Links => _links;

    // The links' mean coefficients and mean prior variances, side by side.
    private static (double[] Coefficients, double[] Prior) Joined(List<Likely> links, int columns)
    {
        double[] coefficients = new double[columns], prior = new double[columns];
        foreach (var (_, own, (_, posterior)) in links)
        {
            posterior.Mean.CopyTo(coefficients.AsSpan(own));
            foreach (double[] draw in posterior.Priors)
                Vectors.AddScaled(prior.AsSpan(own), 1.0 / posterior.Priors.Count, draw);
        }

        return (coefficients, prior);
    }

    private static double[][] AdvancesOf(List<Likely> links, SourceDesign design, double[] expected, double[] coefficients)
    {
        double[][] advances = [.. links.Select(_ => new double[expected.Length])];
        var row = new double[design.Columns];
        for (int k = 0; k < expected.Length; k++)
        {
            design.Fill(row, k, expected[k]);
            for (int i = 0; i < links.Count; i++)
                advances[i][k] = Vectors.Dot(coefficients.AsSpan(links[i].Columns), row.AsSpan(links[i].Columns));
        }

        return advances;
    }

    private static double CostOf(CycleTable table, double[] expected) =>
        LinkEquations.Residuals(table, expected).Find(robust: false).Cost;

    private double[] Without(double[] advances) => [.. Expected.Zip(advances, (all, own) => all - own)];

    // σ² is the zero-frequency level of a spectrum that timing error also shapes, so ln σ² has a variance of about
    // (6 + 8√ρ)/n for a timing error of ρσ².
    private Interval DiffusionOf(CycleNoise noise, double period)
    {
        double diffusion = noise.Deviation * noise.Deviation / (2 * period);
        double factor = Math.Exp(Statistics.Normal95 * Math.Sqrt((6 + 8 * Math.Sqrt(noise.Timing)) / Sampled.Length));
        return new(diffusion, diffusion / factor, diffusion * factor);
    }

    // A row knows only where its cycle starts, so the fitted advance is a true forecast.
    private CycleOutcome[] Compare(LinkEquations equations, double[] prior)
    {
        var table = equations.Design.Table;
        var blocks = equations.Blocked();
        var folds = Enumerable.Range(0, BlockedEquations.Folds);
        double[][] fits = [.. folds.Select(fold => new RidgeFit(blocks.Total(withoutFold: fold), prior).Coefficients)];
        double[][] effects = Array.ConvertAll(fits, _ => new double[Sampled.Length]);
        var row = new double[prior.Length];
        foreach (var (i, k) in Sampled.Index())
        {
            equations.Design.Fill(row, k, Expected[k]);
            for (int fold = 0; fold < fits.Length; fold++)
                effects[fold][i] = Vectors.Dot(fits[fold], row);
        }

        double[][] periods = Array.ConvertAll(effects, effect => NeighbourPeriods.Of(table, Sampled, effect));
        double[] constant = NeighbourPeriods.Of(table, Sampled, []);
        return [.. Sampled.Select(OutcomeOf)];

        CycleOutcome OutcomeOf(int k, int i)
        {
            int fold = blocks.FoldOf(k);
            double forecast = periods[fold][i] * (1 - effects[fold][i] / Math.Tau);
            return new(table.TrialOf(k), table[k], forecast, constant[i], Expected[k], Strength: 1, Residuals[k]);
        }
    }

    private sealed record Likely(int Source, Range Columns, LinkFit Fit);
}
