using PhaseFit.Core.Numerics;

namespace PhaseFit.Core;

/// <summary>
/// The period from all events. A cycle's length is period + ε_k + e_{k+1} − e_k, with the oscillator's own jitter ε and the
/// events' timing error e. Under jitter alone the best estimate is the mean length, and under timing error alone it is the slope
/// of a line through the events. Generalised least squares covers both, with the mix of the highest restricted likelihood.
/// </summary>
internal static class MeanPeriod
{
    // The first and the last event of a run weigh most in a mean, so one this many deviations astray is left out.
    private const double Astray = 4;

    // Timing error must raise twice the log-likelihood by this much: the 95% point of a test at the edge of its range.
    private const double Significant = 2.71;

    // Crossings that are each timed from half a cycle of samples average the jitter. That makes neighbouring lengths alike, as a
    // negative share would, and hides part of the variance: by simulation, the rest is short by this factor.
    private const double HiddenJitter = 1.6;
    private static readonly double[] HalfCycleShares = [-0.9, -0.8, -0.6, -0.3, 0, 0.5, 0.85, 1];

    private const int FewestBatches = 8, LongestBatch = 16;

    // The timing error's share of a length's variance.
    private static readonly double[] TimingShares = [0.1, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99, 1];

    /// <summary>
    /// In seconds. With several trials it is their mean by cycles, and its interval also holds how they differ.
    /// </summary>
    public static Interval Of(IReadOnlyList<Phase> trials)
    {
        var fits = trials.Select(Fit).ToList();
        double cycles = fits.Sum(fit => fit.Cycles), period = fits.Sum(fit => fit.Cycles * fit.Period) / cycles;
        double within = Math.Sqrt(fits.Sum(fit => fit.Cycles * fit.Cycles * fit.Variance)) / cycles;
        double margin = Statistics.Student95(cycles - fits.Count) * within;
        if (fits.Count == 1)
            return Interval.WithMargin(period, margin);
        double scatter = fits.Sum(fit => Math.Pow(fit.Cycles * (fit.Period - period), 2)) * fits.Count / (fits.Count - 1);
        return Interval.WithMargin(period, Math.Max(margin, Statistics.Student95(fits.Count - 1) * Math.Sqrt(scatter) / cycles));
    }

    private static Estimate Fit(Phase phase)
    {
        if (phase.Account.Crossings.Sum(run => run.Length - 1) > phase.Cycles.Count)
            return Scaled(OfHalves(phase.Account.Crossings), 2);
        var runs = Runs(phase.Cycles);
        var fit = Likeliest(runs);
        if (phase.Account.EventReach < Math.PI / 2)
            return fit;

        // A filter's phase evens out neighbouring cycles, but hardly the sums of several.
        int batch = Math.Clamp(phase.Cycles.Count / FewestBatches, 1, LongestBatch);
        var sums = runs.ConvertAll(run =>
            run.Chunk(batch).Where(each => each.Length == batch).Select(each => each.Sum()).ToList());
        sums.RemoveAll(run => run.Count == 0);
        if (sums.Sum(run => run.Count) < FewestBatches / 2)
            return fit;
        var batched = Scaled(Likeliest(sums), 1.0 / batch);
        return fit with { Variance = Math.Max(fit.Variance, batched.Variance) };

        static Estimate Scaled(Estimate fit, double by) =>
            fit with { Period = by * fit.Period, Variance = by * by * fit.Variance };
    }

    // A few half cycles cannot settle the mix, so the estimates are averaged by their likelihoods.
    private static Estimate OfHalves(IReadOnlyList<MidCrossing[]> crossings)
    {
        List<List<double>> runs =
            [.. crossings.Select(run => run.Zip(run.Skip(1), (one, next) => next.Time - one.Time).ToList())];
        double usual = Statistics.Median([.. crossings.SelectMany(run => run).Select(crossing => crossing.Variance)]);
        var fits = Array.ConvertAll(HalfCycleShares, share =>
            Fit(runs, share, share > 0 && usual > 0 ? (run, k) => crossings[run][k].Variance / usual : null));
        double least = fits.Min(fit => fit.Deviance);
        if (!double.IsFinite(least))
            return fits[0];
        double[] weights = Array.ConvertAll(fits, fit => Math.Exp((least - fit.Deviance) / 2));
        double period = Mean(i => fits[i].Period);
        double variance = Mean(i => Math.Pow(fits[i].Period - period, 2)
            + fits[i].Variance * (HalfCycleShares[i] < 0 ? HiddenJitter : 1));
        return fits[0] with { Period = period, Variance = variance };

        double Mean(Func<int, double> value) => weights.Select((weight, i) => weight * value(i)).Sum() / weights.Sum();
    }

    // The lengths in each unbroken run of cycles.
    private static List<List<double>> Runs(IReadOnlyList<Cycle> cycles)
    {
        List<List<double>> runs = [];
        for (int k = 0; k < cycles.Count; k++)
        {
            if (k == 0 || cycles[k].Start != cycles[k - 1].End)
                runs.Add([]);
            runs[^1].Add(cycles[k].Length);
        }

        double[] lengths = [.. cycles.Select(cycle => cycle.Length)];
        double mean = Statistics.Mean(lengths), limit = Astray * Statistics.StandardDeviation(lengths);
        foreach (var run in runs.Where(run => run.Count > 2))
        {
            if (Math.Abs(run[^1] - mean) > limit)
                run.RemoveAt(run.Count - 1);
            if (Math.Abs(run[0] - mean) > limit)
                run.RemoveAt(0);
        }

        return runs;
    }

    private static Estimate Likeliest(List<List<double>> runs)
    {
        var plain = Fit(runs, timingShare: 0);
        var best = TimingShares.Select(share => Fit(runs, share)).MinBy(fit => fit.Deviance);
        return plain.Deviance - best.Deviance > Significant ? best : plain;
    }

    // The lengths' covariance has −share·v/2 beside its diagonal, so its Cholesky factor whitens them in one sweep. An event's
    // timing variance v, by run and place, is relative to the usual one.
    private static Estimate Fit(List<List<double>> runs, double timingShare, Func<int, int, double>? timingVariance = null)
    {
        double offset = runs[0][0], ones = 0, products = 0, squares = 0, logDeterminant = 0;
        int count = runs.Sum(run => run.Count);
        for (int run = 0; run < runs.Count; run++)
        {
            double one = 0, value = 0, gain = 0, atStart = timingShare / 2 * (timingVariance?.Invoke(run, 0) ?? 1);
            for (int k = 0; k < runs[run].Count; k++)
            {
                double atEnd = timingShare / 2 * (timingVariance?.Invoke(run, k + 1) ?? 1);
                double variance = 1 - timingShare + atStart + atEnd - gain * atStart;
                one = 1 + gain * one;
                value = runs[run][k] - offset + gain * value;
                ones += one * one / variance;
                products += one * value / variance;
                squares += value * value / variance;
                logDeterminant += timingShare != 0 ? Math.Log(variance) : 0;
                gain = atEnd / variance;
                atStart = atEnd;
            }
        }

        double noise = Math.Max(0, squares - products * products / ones) / Math.Max(1, count - 1);
        double deviance = (count - 1) * Math.Log(noise) + logDeterminant + Math.Log(ones);
        return new(offset + products / ones, noise / ones, count, deviance);
    }

    private readonly record struct Estimate(double Period, double Variance, double Cycles, double Deviance);
}
