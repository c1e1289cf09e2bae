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

    // The timing error's share of a length's variance.
    private static readonly double[] TimingShares = [0.1, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99, 1];

    /// <summary>
    /// In seconds. With several trials it is their mean by cycles, and its interval also holds how they differ.
    /// </summary>
    public static Interval Of(IReadOnlyList<Phase> trials)
    {
        var fits = trials.Select(phase => Fit(Runs(phase.Cycles))).ToList();
        double cycles = fits.Sum(fit => fit.Cycles), period = fits.Sum(fit => fit.Cycles * fit.Period) / cycles;
        double within = Math.Sqrt(fits.Sum(fit => fit.Cycles * fit.Cycles * fit.Variance)) / cycles;
        double margin = Statistics.Student95(cycles - fits.Count) * within;
        if (fits.Count == 1)
            return Interval.WithMargin(period, margin);
        double scatter = fits.Sum(fit => Math.Pow(fit.Cycles * (fit.Period - period), 2)) * fits.Count / (fits.Count - 1);
        return Interval.WithMargin(period, Math.Max(margin, Statistics.Student95(fits.Count - 1) * Math.Sqrt(scatter) / cycles));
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

    private static Estimate Fit(List<List<double>> runs)
    {
        var plain = Fit(runs, timingShare: 0);
        var best = TimingShares.Select(share => Fit(runs, share)).MinBy(fit => fit.Deviance);
        return plain.Deviance - best.Deviance > Significant ? best : plain;
    }

    // The lengths' correlation matrix has −share/2 beside its diagonal, so its Cholesky factor whitens them in one sweep.
    private static Estimate Fit(List<List<double>> runs, double timingShare)
    {
        double offset = runs[0][0], ones = 0, products = 0, squares = 0, logDeterminant = 0;
        int count = runs.Sum(run => run.Count);
        foreach (var run in runs)
        {
            double one = 0, value = 0, gain = 0;
            foreach (double length in run)
            {
                double variance = 1 - gain * timingShare / 2;
                one = 1 + gain * one;
                value = length - offset + gain * value;
                ones += one * one / variance;
                products += one * value / variance;
                squares += value * value / variance;
                logDeterminant += timingShare > 0 ? Math.Log(variance) : 0;
                gain = timingShare / 2 / variance;
            }
        }

        double noise = Math.Max(0, squares - products * products / ones) / Math.Max(1, count - 1);
        double deviance = (count - 1) * Math.Log(noise) + logDeterminant + Math.Log(ones);
        return new(offset + products / ones, noise / ones, count, deviance);
    }

    private readonly record struct Estimate(double Period, double Variance, double Cycles, double Deviance);
}
