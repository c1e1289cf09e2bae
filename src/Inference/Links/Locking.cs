using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Links;

/// <summary>Tells two views of one oscillator from two oscillators that are locked.</summary>
internal static class Locking
{
    /// <summary>
    /// Whether two phases observe one oscillator. Two oscillators each have their own noise, which takes several cycles to be
    /// shared; two views of one share every fluctuation at once, or differ only by errors of timing that no cycle remembers.
    /// </summary>
    public static bool AreOneOscillator(Phase one, Phase other) =>
        AreOneOscillator(new Stroboscope(new CycleTable([one.Cycles]), [other]) { TargetAccount = one.Account });

    public static bool AreOneOscillator(Stroboscope view)
    {
        const double NarrowSpread = 0.85, Shared = 0.8, Forgotten = 0.05, Remembered = 0.1;
        if (Math.Abs(view.Resonance.SourceTurns - 1) > 0.05 || view.Count < Math.Max(3, view.Target.Count / 2))
            return false;
        var difference = view.Difference(Ratio.OneToOne);
        if (difference.Synchronisation().Value <= NarrowSpread)
            return false;

        // A finger corrects most of its error by the next beat. Listed events have no sensor whose noise could dwarf a clock's.
        if (view.HasListedEvents && LockFit.HasClock(view))
            return false;
        return SharedFluctuation(difference) > Shared || (Memory(difference) < Forgotten && LockFit.Memory(view) < Remembered);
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
