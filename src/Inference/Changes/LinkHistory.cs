using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Links;

namespace PhaseFit.Inference.Changes;

/// <summary>A link that is fitted anew in each of a few stretches of the recording.</summary>
internal sealed class LinkHistory
{
    private const int MostStretches = 6, TurnsPerStretch = 2, MostHarmonics = 5, Rounds = 2;

    // The half-waves over the recording that a change is sought with: one for a step or a trend, and enough for three swings.
    private static readonly int[] Resolutions = [1, 2, 6];

    /// <param name="view">The source in the target's cycles.</param>
    /// <param name="ratio">The link's.</param>
    /// <param name="known">The advance of each cycle by the target's other links, in radians.</param>
    /// <param name="seed">For the intervals.</param>
    public LinkHistory(Stroboscope view, Ratio ratio, double[] known, int seed)
    {
        var table = view.Target;
        int count = (int)Math.Clamp(view.Difference(ratio).Turns / TurnsPerStretch, 2, MostStretches);
        int affordable = Math.Min(view.Count / count / (2 * Screening.CyclesPerColumn), Screening.MostHarmonics);
        int order = Math.Clamp(affordable, ratio.TargetTurns, MostHarmonics * ratio.TargetTurns);
        var design = new StretchDesign(new([view], [order]), count);
        var equations = LinkEquations.Settle(design, Rounds, known);
        var posterior = new Posterior(equations.Total(), new EvenChoice(), thorough: true);
        Expected = equations.Expected;

        double[][] terms = view.Resonance.GammaTerms(ratio, order, table.Period);
        var estimates = Enumerable.Range(0, count).Select(EstimateOf).ToList();
        Stretches = [.. estimates.Select(StretchOf)];

        // The course follows the shape of the strongest stretch through the whole recording.
        int strongest = estimates.Index().MaxBy(estimate => estimate.Item.Strength(isDetected: true).Lower).Index;
        double[] shape = new double[table.Count], row = new double[2 * order];
        for (int k = 0; k < shape.Length; k++)
        {
            design.Steady.Fill(row, k, Expected[k]);
            shape[k] = Vectors.Dot(row, posterior.Mean.AsSpan(2 * order * strongest));
        }

        double[] advances = [.. Expected.Zip(known, (all, other) => all - other)];
        var whitened = Whitening.Of(table, equations.Noise, Expected, shape, advances);
        Residuals = whitened.Residuals;
        double[] rest = [.. Residuals.Select((residual, k) => residual + whitened.Effects[1][k] - whitened.Effects[0][k])];
        var course = GainTracker.Follow(table, whitened.Effects[0], rest, estimates[strongest].Gamma.Rms, inflation: 1);
        Course = new(course.Points, course.TimeScale ?? table.Count * table.Period / count) { Stretches = Stretches };

        GammaEstimate EstimateOf(int stretch) => new(
            posterior, Array.ConvertAll<double[], double[]>(terms, own => [.. new double[2 * order * stretch], .. own]), 0, seed);

        CouplingStretch StretchOf(GammaEstimate estimate, int stretch)
        {
            int first = design.FirstOf(stretch), last = design.FirstOf(stretch + 1) - 1;
            return new(table.TrialOf(first), table[first].Start, table.TrialOf(last), table[last].End, estimate.Gamma);
        }
    }

    public IReadOnlyList<CouplingStretch> Stretches { get; }

    public StrengthCourse Course { get; }

    /// <summary>The advance of each cycle by this link and the known ones, in radians.</summary>
    public double[] Expected { get; }

    /// <summary>What that leaves, whitened.</summary>
    public double[] Residuals { get; }

    /// <summary>The stretches' variance about their mean Γ, less what their noise gives, over their mean square.</summary>
    public double ChangingShare
    {
        get
        {
            var curves = Stretches.Select(stretch => stretch.Gamma).ToList();
            double[] mean = Angle.Tabulate(PeriodicCurve.DefaultGrid, phase => curves.Average(curve => curve.At(phase)));
            double power = curves.Average(curve => curve.Rms * curve.Rms);
            double noise = curves.Average(curve =>
                curve.Upper.Zip(curve.Value, (upper, value) => Math.Pow(upper - value, 2)).Average());
            noise *= (1 - 1.0 / curves.Count) / (Statistics.Normal95 * Statistics.Normal95);
            return (power - Math.Pow(Statistics.Rms(mean), 2) - noise) / power;
        }
    }

    /// <summary>Of "the link is steady", by its first two harmonics at each resolution, with Bonferroni's correction.</summary>
    /// <param name="view">The source in the target's cycles.</param>
    /// <param name="ratio">The link's.</param>
    /// <param name="residuals">Of the steady fit, whitened.</param>
    public static double PValue(Stroboscope view, Ratio ratio, double[] residuals)
    {
        // Each half-wave needs a turn of φ, or a change cannot be told from a drift of the frequency.
        double turns = Math.Abs(view.Resonance.Mismatch(ratio)) * view.Count;
        var harmonics = Sidebands.Of(residuals, k => ratio.TargetTurns * view[k]);
        double[] chances =
            [.. from last in Resolutions where turns >= last + 3 from sidebands in harmonics select sidebands.PValue(1, last)];
        return chances.Length == 0 ? 1 : Math.Min(1, chances.Length * chances.Min());
    }

    private sealed class StretchDesign(SourceDesign steady, int stretches) : ICycleDesign
    {
        public SourceDesign Steady => steady;

        public CycleTable Table => steady.Table;

        public int Columns => stretches * steady.Columns;

        public int FirstOf(int stretch) => (int)(((long)stretch * Table.Count + stretches - 1) / stretches);

        public void Fill(Span<double> row, int k, double advance)
        {
            row[..Columns].Clear();
            steady.Fill(row[(steady.Columns * (int)((long)k * stretches / Table.Count))..], k, advance);
        }
    }

    // One variance for all terms, as large as the whole effect: it only keeps a stretch that missed some φ from running wild.
    private sealed class EvenChoice : IPriorChoice
    {
        public IReadOnlyList<double[]> Choose(NormalEquations equations, bool thorough)
        {
            double misfit = new RidgeFit(equations).Misfit;
            double power = Enumerable.Range(0, equations.Columns).Sum(equations.Diagonal);
            double variance = (equations.SumOfSquares - misfit) / (misfit / equations.Rows) / Math.Max(power, 1e-200);
            return [[.. Enumerable.Repeat(2 * MostHarmonics * variance + 1e-200, equations.Columns)]];
        }
    }
}
