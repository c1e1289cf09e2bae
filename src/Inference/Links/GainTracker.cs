using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Links;

/// <summary>
/// Follows the gain on a link's mean effect as a random walk, by a Kalman smoother over bins of cycles. The walk's variance is
/// averaged over by its evidence, so the data choose the time scale.
/// </summary>
internal static class GainTracker
{
    private const int MostBins = 200, FewestCyclesABin = 4;

    // The evidence for a walk must be e⁵ ≈ 150 times that for a constant; and the gain must move by this much, since in a long
    // recording any drift of the frequencies changes it a little.
    private const double ClearLogEvidence = 5, NotableChange = 0.3;

    /// <param name="table">The target's cycles.</param>
    /// <param name="effect">The link's whitened effect on each.</param>
    /// <param name="residuals">What is left of each, whitened.</param>
    /// <param name="strength">The strength that a gain of 1 stands for.</param>
    /// <param name="inflation">The link's design effect.</param>
    public static StrengthCourse Follow(CycleTable table, double[] effect, double[] residuals, double strength, double inflation)
    {
        int count = Math.Clamp(table.Count / FewestCyclesABin, 1, MostBins);
        double[] powers = new double[count], moments = new double[count];
        (double squares, int rows) = (0, 0);
        for (int k = 0; k < table.Count; k++)
        {
            if (double.IsNaN(residuals[k]))
                continue;
            int bin = (int)((long)k * count / table.Count);
            (powers[bin], moments[bin]) = (powers[bin] + effect[k] * effect[k], moments[bin] + effect[k] * residuals[k]);
            (squares, rows) = (squares + residuals[k] * residuals[k], rows + 1);
        }

        // σ² from within the bins, which a changing gain does not inflate. The design effect would count the change itself as
        // noise, so only its root is applied.
        double within = squares - powers.Zip(moments, (power, moment) => power > 0 ? moment * moment / power : 0).Sum();
        double noise = Math.Max(within / Math.Max(1, rows - count), 1e-20) * Math.Min(Math.Sqrt(inflation), 2);
        double[] precisions = Array.ConvertAll(powers, power => power / noise);
        double[] pulls = Array.ConvertAll(moments, moment => moment / noise);

        // A walk with variance q a bin is smoothed over 1/√(q·precision) bins: from one bin to all, and no walk at all.
        double precision = Math.Max(precisions.Average(), 1e-20);
        double[] scales = [double.PositiveInfinity, .. Enumerable.Range(0, 16).Select(step => Math.Pow(count, step / 15.0))];
        var walks = Array.ConvertAll(scales, scale => Smooth(precisions, pulls, 1 / (precision * scale * scale)));
        var best = walks.Index().MaxBy(walk => walk.Item.LogEvidence);
        double[] weights = Array.ConvertAll(walks, walk => Math.Exp(walk.LogEvidence - best.Item.LogEvidence));

        bool isClear = best.Item.LogEvidence - walks[0].LogEvidence > ClearLogEvidence;
        bool isNotable = best.Item.Means.Max() - best.Item.Means.Min() > NotableChange;
        double? timeScale = isClear && isNotable ? scales[best.Index] * table.Count / count * table.Period : null;
        return new([.. Enumerable.Range(0, count).Select(PointOf)], timeScale);

        StrengthPoint PointOf(int bin)
        {
            double mean = Mixed(walk => walk.Means[bin]);
            double variance = Mixed(walk => walk.Variances[bin] + Math.Pow(walk.Means[bin] - mean, 2));
            double margin = strength * Statistics.Normal95 * Math.Sqrt(variance);
            int k = (int)((bin + 0.5) * table.Count / count);
            return new(table.TrialOf(k), table[k].Start, Interval.WithMargin(strength * (1 + mean), margin));
        }

        double Mixed(Func<Walk, double> value) =>
            walks.Zip(weights, (walk, weight) => weight * value(walk)).Sum() / weights.Sum();
    }

    // Each bin says exp(pull·x − precision·x²/2) about the gain's departure x from 1. Rauch, Tung and Striebel's backward pass.
    private static Walk Smooth(double[] precisions, double[] pulls, double step)
    {
        const double StartingVariance = 4;
        double[] means = new double[precisions.Length], variances = new double[precisions.Length];
        (double mean, double variance, double logEvidence) = (0, StartingVariance, 0);
        for (int bin = 0; bin < means.Length; bin++)
        {
            double after = variance / (1 + variance * precisions[bin]), surprise = pulls[bin] - precisions[bin] * mean;
            logEvidence += 0.5 * (Math.Log(after / variance) + after * surprise * surprise)
                + mean * (pulls[bin] - 0.5 * precisions[bin] * mean);
            mean += after * surprise;
            (means[bin], variances[bin]) = (mean, after);
            variance = after + step;
        }

        for (int bin = means.Length - 2; bin >= 0; bin--)
        {
            double gain = variances[bin] / (variances[bin] + step);
            variances[bin] += gain * gain * (variances[bin + 1] - variances[bin] - step);
            means[bin] += gain * (means[bin + 1] - means[bin]);
        }

        return new(means, variances, logEvidence);
    }

    private sealed record Walk(double[] Means, double[] Variances, double LogEvidence);
}
