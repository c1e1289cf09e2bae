using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Links;

/// <summary>What the small fluctuations of a locked pair can still tell.</summary>
internal static class Locking
{
    /// <summary>
    /// Whether two phases observe one oscillator. Two oscillators each have their own noise, which takes several cycles to be
    /// shared; two views of one share every fluctuation at once, or differ only by errors of timing that no cycle remembers.
    /// </summary>
    public static bool AreOneOscillator(Phase one, Phase other) =>
        AreOneOscillator(new Stroboscope(new CycleTable([one.Cycles]), [other]));

    public static bool AreOneOscillator(Stroboscope view)
    {
        const double NarrowSpread = 0.85, Shared = 0.8, Forgotten = 0.05;
        if (Math.Abs(view.Resonance.SourceTurns - 1) > 0.05 || view.Count < Math.Max(3, view.Target.Count / 2))
            return false;
        var difference = view.Difference(Ratio.OneToOne);
        return difference.Synchronisation().Value > NarrowSpread
            && (SharedFluctuation(difference) > Shared || Memory(difference) < Forgotten);
    }

    /// <summary>
    /// dΓ/dφ at the lock in 1/s, from how the target's advance follows φ; null where φ remembers too little to tell. An event's
    /// timing error enters both, so φ two cycles earlier serves as an instrument, less its own recent mean to shed drift.
    /// </summary>
    public static Interval? LocalSlope(PhaseDifference difference)
    {
        const int Lag = 2, Stretches = 16;
        const double Forgetting = 0.03, Student95 = 2.13, ClearInstrument = 5;
        var table = difference.Table;
        double[] advances = new double[Stretches], offsets = new double[Stretches];
        double centre = difference.Centre;
        foreach (var (first, end) in table.TrialRanges())
        {
            double[] offset = [.. Enumerable.Range(first, end - first).Select(k => Angle.WrapSigned(difference[k] - centre))];
            double mean = offset.Where(double.IsFinite).DefaultIfEmpty().Average(), recent = mean;
            for (int k = first + Lag; k < end; k++)
            {
                if (!difference.Follows(k) || !difference.Follows(k - 1))
                    continue;
                double instrument = offset[k - first - Lag] - recent;
                recent += Forgetting * instrument;
                int stretch = (int)((long)k * Stretches / table.Count);
                advances[stretch] += instrument * table.Advance(k);
                offsets[stretch] += instrument * (offset[k - first] - mean);
            }
        }

        if (!(Statistics.Mean(offsets) > ClearInstrument * Statistics.StandardDeviation(offsets) / Math.Sqrt(Stretches)))
            return null;
        double slope = advances.Sum() / offsets.Sum();
        double[] misses = [.. advances.Zip(offsets, (y, x) => y - slope * x)];
        double error = Statistics.StandardDeviation(misses) * Math.Sqrt(Stretches) / offsets.Sum();
        return Interval.WithMargin(slope / table.Period, Student95 * error / table.Period);
    }

    // The correlation of the two's timing, in second differences over three cycles, which a slow drift does not enter.
    private static double SharedFluctuation(PhaseDifference difference)
    {
        const int Span = 3;
        var table = difference.Table;
        (double product, double first, double second, int run) = (0, 0, 0, 0);
        for (int k = 0; k < table.Count; k++)
        {
            run = difference.Follows(k) ? run + 1 : 0;
            if (run < 2 * Span)
                continue;
            double own = Math.Tau * (table[k].Start - 2 * table[k - Span].Start + table[k - 2 * Span].Start) / table.Period;

            // φ was read half a cycle after the event, so it is taken back to there.
            double other = own + Bend(k) / 2 + (run > 2 * Span ? Bend(k - 1) : Bend(k)) / 2;
            (product, first, second) = (product + own * other, first + own * own, second + other * other);
        }

        return product / Math.Sqrt(first * second);

        double Bend(int k) => difference[k] - 2 * difference[k - Span] + difference[k - 2 * Span];
    }

    // φ's mean autocorrelation over lags of two to six cycles, less what chance gives. Lag one may share a timing window.
    private static double Memory(PhaseDifference difference)
    {
        double centre = difference.Centre;
        double[] offsets = [.. Enumerable.Range(0, difference.Table.Count).Select(k => Angle.WrapSigned(difference[k] - centre))];
        return Enumerable.Range(2, 5).Average(Covariance) / (Covariance(0) + 1e-12) - 1 / Math.Sqrt(difference.Count);

        double Covariance(int lag) =>
            offsets.Zip(offsets.Skip(lag), (a, b) => a * b).Where(double.IsFinite).DefaultIfEmpty().Average();
    }
}
