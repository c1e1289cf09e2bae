using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Links;

/// <summary>What a likely link does to its target's cycles.</summary>
/// <param name="Effect">Its whitened effect on each cycle, in radians.</param>
/// <param name="MeanAdvance">In radians a cycle; not zero where some phase differences are more common.</param>
/// <param name="DriftChance">The chance that drift alone would fit as well.</param>
internal sealed record LinkOutcome(double[] Effect, double MeanAdvance, double DriftChance);

/// <summary>A target's cycles beside the fit of its likely links alone, which is all that outlives its equations.</summary>
internal sealed class TargetOutcome
{
    private readonly Dictionary<int, LinkOutcome> _links = [];

    public TargetOutcome(SourceDesign design, CycleEquations equations, IReadOnlyList<SourceFit> sources)
    {
        var table = design.Table;
        List<Likely> likely = [];
        foreach (var (s, source) in sources.Index())
        {
            if (source.Candidate is { } fit)
                likely.Add(new(source.Source, design.ColumnsOf(s), fit));
        }

        var (coefficients, prior) = Joined(likely, design.Columns);
        Sampled = table.Sample(CycleEquations.PilotCycles);
        var noise = CycleEquations.Residuals(design, Sampled, coefficients).Find(robust: true);
        Diffusion = DiffusionOf(noise, table.Period);
        var whitened = Whiten(design, noise, coefficients, likely);
        Residuals = whitened.Residuals;

        double cost = likely.Count > 0 ? CostOf(design, coefficients) : 0;
        foreach (var (i, link) in likely.Index())
        {
            double driftChance = DriftChance(design, coefficients, cost, link, whitened.Effects[i]);
            _links[link.Source] = new(whitened.Effects[i], whitened.TotalAdvances[i] / table.Count, driftChance);
        }

        double inflation = likely.Select(link => link.Fit.Evidence.Inflation).DefaultIfEmpty(1).Max();
        Fit = new(Compare(design, equations.Blocks, prior, coefficients), inflation, (double)whitened.Outliers / table.Count);
    }

    /// <summary>The phase noise D, in rad²/s.</summary>
    public Interval Diffusion { get; }

    /// <summary>Each cycle's whitened residual in radians; NaN for a trial's first.</summary>
    public double[] Residuals { get; }

    /// <summary>The cycles that <see cref="Fit"/> describes.</summary>
    public int[] Sampled { get; }

    public FitDiagnostics Fit { get; }

    /// <summary>The likely links, by their source's index in the ensemble.</summary>
    public IReadOnlyDictionary<int, LinkOutcome> Links => _links;

    // The links' mean coefficients and mean prior variances, side by side; zero for all other sources.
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

    private static Whitened Whiten(SourceDesign design, CycleNoise noise, double[] coefficients, List<Likely> links)
    {
        var table = design.Table;
        var filter = new WhiteningFilter(table, noise, links.Count + 1);
        double[][] effects = [.. links.Select(_ => new double[table.Count])];
        double[] values = new double[links.Count + 1], totals = new double[links.Count], residuals = new double[table.Count];
        int outliers = 0;
        foreach (var (k, row) in design.Rows(table.Sample(int.MaxValue), coefficients).Index())
        {
            for (int i = 0; i < links.Count; i++)
            {
                values[i] = Vectors.Dot(coefficients.AsSpan(links[i].Columns), row.AsSpan(links[i].Columns));
                totals[i] += values[i];
            }

            values[^1] = table.Advance(k) - Vectors.Dot(coefficients, row);
            bool informs = filter.Whiten(k, energy: 1, values);
            residuals[k] = informs ? values[^1] : double.NaN;
            for (int i = 0; i < links.Count; i++)
                effects[i][k] = values[i];
            outliers += filter.WasOutlier ? 1 : 0;
        }

        return new(residuals, effects, totals, outliers);
    }

    // σ² is the zero-frequency level of a spectrum that timing error also shapes, so ln σ² has a variance of about
    // (6 + 8√ρ)/n for a timing error of ρσ².
    private Interval DiffusionOf(CycleNoise noise, double period)
    {
        double diffusion = noise.Deviation * noise.Deviation / (2 * period);
        double factor = Math.Exp(Statistics.Normal95 * Math.Sqrt((6 + 8 * Math.Sqrt(noise.Timing)) / Sampled.Length));
        return new(diffusion, diffusion / factor, diffusion * factor);
    }

    private double CostOf(SourceDesign design, double[] coefficients) =>
        CycleEquations.Residuals(design, Sampled, coefficients).Find(robust: false).Cost;

    private double DriftChance(SourceDesign design, double[] coefficients, double cost, Likely link, double[] effect)
    {
        double[] without = [.. coefficients];
        without.AsSpan(link.Columns).Clear();
        double gain = (CostOf(design, without) - cost) * design.Table.Count / Sampled.Length;
        double freedom = link.Fit.Posterior.EffectiveDegreesOfFreedom;
        return Math.Max(
            DriftRival.OfRandomDrift(gain, freedom), DriftRival.OfSmoothTrend(design.Table, effect, Residuals, freedom));
    }

    // A row knows only where its cycle starts, so the fitted advance is a true forecast.
    private CycleOutcome[] Compare(SourceDesign design, BlockedEquations blocks, double[] prior, double[] coefficients)
    {
        var table = design.Table;
        var folds = Enumerable.Range(0, BlockedEquations.Folds);
        double[][] fits = [.. folds.Select(fold => new RidgeFit(blocks.Total(withoutFold: fold), prior).Coefficients)];
        double[][] effects = Array.ConvertAll(fits, _ => new double[Sampled.Length]);
        var shifts = new double[Sampled.Length];
        foreach (var (i, row) in design.Rows(Sampled, coefficients).Index())
        {
            shifts[i] = Vectors.Dot(coefficients, row);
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
            return new(table.TrialOf(k), table[k], forecast, constant[i], shifts[i], Strength: 1, Residuals[k]);
        }
    }

    private sealed record Likely(int Source, Range Columns, LinkFit Fit);

    private sealed record Whitened(double[] Residuals, double[][] Effects, double[] TotalAdvances, int Outliers);
}
