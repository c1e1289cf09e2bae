using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Triggering;

/// <summary>
/// Maps a signal onto 0 at its local troughs and 1 at its local peaks, so that one level follows trends and fading.
/// </summary>
/// <param name="Period">In samples.</param>
/// <param name="Smoothing">The reach of the moving mean that comes first, in samples to each side.</param>
/// <param name="LeastRange">Weaker swings are muted, so that noise in a pause fires nothing.</param>
internal sealed record Envelope(double Period, int Smoothing, double LeastRange)
{
    // Peaks and troughs are medians over seven cycles, which ignore a glitch or a missed beat.
    private const int MedianReach = 3;

    // An oscillation may fade to a twentieth of its full size, and until noise alone would have nearly its range.
    private const double FaintestShare = 0.05, NoiseRange = 7, HighestFloor = 0.5, Muting = 5;

    /// <summary>How many blocks to each side of a sample affect its normalised value.</summary>
    public const int BlocksOfInfluence = MedianReach + 5;

    public int Block => Math.Max(2, (int)Math.Round(Period));

    /// <summary>The full peak-to-peak range, which a tenth of the cycles reach.</summary>
    public double Range { get; private init; }

    // The trough, where it and the range are the same throughout.
    private double? FixedLow { get; init; }

    public static Envelope Fixed(double period, double low, double range) => new(period, 0, 0) { FixedLow = low, Range = range };

    public static Envelope Of(ReadOnlySpan<float> values, double period, int smoothing, double noise)
    {
        var envelope = new Envelope(period, smoothing, 0);
        var levelled = new float[values.Length];
        envelope.Level(values, levelled);
        double range = Statistics.Quantile(Series.BlockRanges(levelled, envelope.Block), 0.9);
        double smoothedNoise = period < Series.FewestForNoise ? 0 : noise / Math.Sqrt(2 * smoothing + 1);
        double floor = Math.Clamp(NoiseRange * smoothedNoise / range, FaintestShare, HighestFloor);
        return envelope with { Range = range, LeastRange = range > 0 ? floor * range : 1 };
    }

    /// <summary>
    /// Means under a triangle that reaches one period to each side: its spectrum has a double zero at each harmonic.
    /// </summary>
    public static Polyline Baseline(ReadOnlySpan<float> values, int block)
    {
        const double LeastFilled = 0.9;
        List<double> positions = [], means = [];
        var after = values.Length < block ? default : Sums.Of(values[..block]);
        for (int centre = block - 1; centre + block <= values.Length; centre += block)
        {
            // The weights rise as i + 1 through the block that ends at the centre, and fall as block − 1 − i through the next.
            (var before, after) = (after, Sums.Of(values[(centre + 1)..Math.Min(values.Length, centre + 1 + block)]));
            double sum = before.Moment + before.Total + (block - 1) * after.Total - after.Moment;
            double weights = before.Places + before.Count + (block - 1) * after.Count - after.Places;
            if (weights < LeastFilled * block * block)
                continue;
            positions.Add(centre);
            means.Add(sum / weights);
        }

        return positions.Count == 0 ? Polyline.Level(0) : new Polyline([.. positions], [.. means]).Extended(2 * block);
    }

    public void Normalise(ReadOnlySpan<float> values, Span<float> target)
    {
        if (FixedLow is { } low)
        {
            for (int i = 0; i < values.Length; i++)
                target[i] = (float)((values[i] - low) / Range);
            return;
        }

        Level(values, target);
        int blocks = Math.Max(1, values.Length / Block);
        double[] centres = new double[blocks], lows = new double[blocks], highs = new double[blocks];
        for (int b = 0; b < blocks; b++)
        {
            // Half as long again as a period, so that a slow cycle still has its peak and its trough inside.
            int start = Math.Max(0, b * Block - Block / 4), end = Math.Min(values.Length, (b + 1) * Block + Block / 4 + 1);
            centres[b] = (b + 0.5) * Block;
            (lows[b], highs[b]) = VectorScan.Extremes(target[start..end]);
        }

        (lows, highs) = (Series.RunningMedian(lows, MedianReach), Series.RunningMedian(highs, MedianReach));
        var ranges = new double[blocks];
        for (int b = 0; b < blocks; b++)
        {
            ranges[b] = highs[b] - lows[b] >= LeastRange ? highs[b] - lows[b] : Muting * LeastRange;
            lows[b] = double.IsNaN(lows[b]) ? 0 : (highs[b] + lows[b] - ranges[b]) / 2;
        }

        new Polyline(centres, lows).SubtractFrom(target);
        new Polyline(centres, ranges).DivideInto(target);
    }

    private void Level(ReadOnlySpan<float> values, Span<float> target)
    {
        Series.Smooth(values, Smoothing, target);
        Baseline(target, Block).SubtractFrom(target);
    }
}
