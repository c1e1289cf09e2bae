using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Links;

/// <summary>What the checks need of one target.</summary>
/// <param name="Fit">Its cycles beside the fit.</param>
/// <param name="Cycles">The indices of those cycles.</param>
/// <param name="Sources">Its sources, by name.</param>
internal sealed record TargetDiagnostics(FitDiagnostics Fit, int[] Cycles, IReadOnlyDictionary<string, SourceDiagnostics> Sources);

/// <summary>A source's phase in the target's cycles, and its whitened effect on those of <see cref="TargetDiagnostics"/>, if any.</summary>
internal sealed record SourceDiagnostics(Stroboscope View, double[]? Effect);

/// <summary>A target's cycles beside the fit of its likely links alone, which is all that outlives its equations.</summary>
internal sealed class TargetOutcome
{
    private readonly Dictionary<int, (double[] Effect, double Mean)> _links = [];
    private readonly Dictionary<int, double> _driftChances = [];

    public TargetOutcome(SourceDesign design, CycleEquations equations, IReadOnlyList<SourceFit> sources)
    {
        var table = design.Table;
        int[] likely = [.. Enumerable.Range(0, sources.Count).Where(s => sources[s].IsCandidate)];
        double[] coefficients = new double[design.Columns], prior = new double[design.Columns];
        foreach (int s in likely)
        {
            var posterior = sources[s].Posterior!;
            posterior.Mean.CopyTo(coefficients.AsSpan(design.ColumnsOf(s)));
            foreach (double[] draw in posterior.Priors)
                Vectors.AddScaled(prior.AsSpan(design.ColumnsOf(s)), 1.0 / posterior.Priors.Count, draw);
        }

        Sampled = table.Sample(CycleEquations.PilotCycles);
        Noise = CycleEquations.Residuals(design, Sampled, coefficients).Find(robust: true);
        Residuals = new double[table.Count];
        int outliers = Whiten(design, coefficients, [.. likely.Select(s => (sources[s].Source, design.ColumnsOf(s)))]);
        double cost = likely.Length > 0 ? CostOf(design, coefficients) : 0;
        foreach (int s in likely)
            _driftChances[sources[s].Source] = DriftChance(design, coefficients, design.ColumnsOf(s), cost, sources[s]);
        double inflation = likely.Select(s => sources[s].Evidence!.Inflation).DefaultIfEmpty(1).Max();
        Fit = new(Compare(design, equations.Blocks, prior, coefficients), inflation, (double)outliers / table.Count);

        // σ² is the zero-frequency level of a spectrum that timing error also shapes, so ln σ² has a variance of about
        // (6 + 8√ρ)/n for a timing error of ρσ².
        double diffusion = Noise.Deviation * Noise.Deviation / (2 * table.Period);
        double factor = Math.Exp(Statistics.Normal95 * Math.Sqrt((6 + 8 * Math.Sqrt(Noise.Timing)) / Sampled.Length));
        Diffusion = new(diffusion, diffusion / factor, diffusion * factor);
    }

    public CycleNoise Noise { get; }

    /// <summary>The phase noise D, in rad²/s.</summary>
    public Interval Diffusion { get; }

    /// <summary>Each cycle's whitened residual in radians; NaN for a trial's first.</summary>
    public double[] Residuals { get; }

    /// <summary>The cycles that <see cref="Fit"/> describes.</summary>
    public int[] Sampled { get; }

    public FitDiagnostics Fit { get; }

    /// <summary>A likely link's whitened effect on each cycle in radians; null for any other source.</summary>
    public double[]? EffectOf(int source) => _links.GetValueOrDefault(source).Effect;

    /// <summary>A likely link's mean advance in radians a cycle, which is not zero where some phase differences are more common.</summary>
    public double MeanAdvanceOf(int source) => _links[source].Mean;

    /// <summary>The chance that drift alone would fit as well as a likely link.</summary>
    public double DriftChanceOf(int source) => _driftChances.GetValueOrDefault(source);

    private double CostOf(SourceDesign design, double[] coefficients) =>
        CycleEquations.Residuals(design, Sampled, coefficients).Find(robust: false).Cost;

    private double DriftChance(SourceDesign design, double[] coefficients, Range own, double cost, SourceFit link)
    {
        double[] without = [.. coefficients];
        without.AsSpan(own).Clear();
        double gain = (CostOf(design, without) - cost) * design.Table.Count / Sampled.Length;
        double freedom = link.Posterior!.Freedom;
        return Math.Max(
            DriftRival.OfRandomDrift(gain, freedom), DriftRival.OfSmoothTrend(design.Table, EffectOf(link.Source)!, Residuals, freedom));
    }

    private int Whiten(SourceDesign design, double[] coefficients, (int Source, Range Columns)[] links)
    {
        var table = design.Table;
        var filter = new WhiteningFilter(table, Noise, links.Length + 1);
        double[][] effects = Array.ConvertAll(links, _ => new double[table.Count]);
        double[] values = new double[links.Length + 1], sums = new double[links.Length];
        int k = 0, outliers = 0;
        foreach (double[] row in design.Rows(table.Sample(int.MaxValue), coefficients))
        {
            for (int i = 0; i < links.Length; i++)
                sums[i] += values[i] = Vectors.Dot(coefficients.AsSpan(links[i].Columns), row.AsSpan(links[i].Columns));
            values[^1] = table.Advance(k) - Vectors.Dot(coefficients, row);
            Residuals[k] = filter.Whiten(k, energy: 1, values) ? values[^1] : double.NaN;
            for (int i = 0; i < links.Length; i++)
                effects[i][k] = values[i];
            (k, outliers) = (k + 1, outliers + (filter.WasOutlier ? 1 : 0));
        }

        for (int i = 0; i < links.Length; i++)
            _links[links[i].Source] = (effects[i], sums[i] / table.Count);
        return outliers;
    }

    // A row knows only where its cycle starts, so the fitted advance is a true forecast.
    private CycleOutcome[] Compare(SourceDesign design, BlockedEquations blocks, double[] prior, double[] coefficients)
    {
        var table = design.Table;
        double[][] fits = [.. Enumerable.Range(0, BlockedEquations.Folds).Select(fold => new RidgeFit(blocks.Total(withoutFold: fold), prior).Coefficients)];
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
        return [.. Sampled.Select((k, i) => new CycleOutcome(table.TrialOf(k), table[k], Forecast(blocks.FoldOf(k), i), constant[i], shifts[i], 1, Residuals[k]))];

        double Forecast(int fold, int i) => periods[fold][i] * (1 - effects[fold][i] / Math.Tau);
    }
}
