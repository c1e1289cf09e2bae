using System.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Links;

/// <summary>The phase difference φ of two oscillators, once in each cycle of the first.</summary>
internal sealed class PhaseDifference
{
    public const int Bins = 24;

    // Γ can be told from a drift of the frequency only once φ has come round, and only where φ has been.
    private const double FewestTurns = 1, LeastVisited = 0.8;

    private readonly double[] _values;

    /// <param name="table">The first oscillator's cycles.</param>
    /// <param name="wrapped">φ in each, up to whole turns; NaN where it is unknown. It is unwrapped in place.</param>
    /// <param name="usualStep">The mean change of φ from one cycle to the next.</param>
    public PhaseDifference(CycleTable table, double[] wrapped, double usualStep)
    {
        (Table, _values) = (table, wrapped);
        var visits = new double[Bins];
        (double last, double low, double high, double anchor, int lastCycle) = (0, 0, 0, 0, -1);
        for (int k = 0; k < wrapped.Length; k++)
        {
            if (double.IsNaN(wrapped[k]))
                continue;
            visits[Math.Min(Bins - 1, (int)(Angle.Wrap(wrapped[k]) / Math.Tau * Bins))]++;
            if (lastCycle < 0 || table.TrialOf(k) != table.TrialOf(lastCycle))
            {
                Turns += (high - low) / Math.Tau;
                last = low = high = anchor = Angle.Wrap(wrapped[k]);
            }
            else
            {
                // Across a break the turns are unknown, so none are counted.
                double expected = Follows(k) ? usualStep : 0;
                last += expected + Angle.WrapSigned(wrapped[k] - last - expected);
            }

            if (Math.Abs(last - anchor) >= Math.Tau)
                (Slips, anchor) = (Slips + 1, anchor + Math.CopySign(Math.Tau, last - anchor));
            (_values[k], low, high, lastCycle) = (last, Math.Min(low, last), Math.Max(high, last), k);
            Count++;
        }

        Turns += (high - low) / Math.Tau;
        Visits = Array.ConvertAll(visits, count => count / Math.Max(Count, 1));
    }

    public CycleTable Table { get; }

    /// <summary>The cycles in which φ is known.</summary>
    public int Count { get; }

    /// <summary>The range that φ covered in turns, summed over the trials.</summary>
    public double Turns { get; }

    /// <summary>How often φ moved a whole turn on, either way.</summary>
    public int Slips { get; }

    /// <summary>The share of cycles in each bin of φ.</summary>
    public double[] Visits { get; }

    /// <summary>The share of all phase differences that were seen, judged in bins wide enough for the number of cycles.</summary>
    public double VisitedShare => Visits.Chunk(Count < 100 ? 3 : Count < 200 ? 2 : 1).Average(bins => bins.Sum() > 0 ? 1.0 : 0);

    public bool Circulates => Turns >= FewestTurns && VisitedShare >= LeastVisited;

    /// <summary>The circular mean of φ, in [0, 2π).</summary>
    public double Centre => Angle.Wrap(Resultant(0, _values.Length).Sum.Phase);

    /// <summary>φ in cycle k, unwrapped within its trial; NaN where it is unknown.</summary>
    public double this[int k] => _values[k];

    /// <summary>Whether cycle k and the one before are adjacent, and φ is known in both.</summary>
    public bool Follows(int k) => Table.Follows(k) && !double.IsNaN(_values[k - 1]) && !double.IsNaN(_values[k]);

    /// <summary>
    /// |⟨e^(iφ)⟩|, with a jackknife interval over stretches, since neighbouring cycles are far from independent.
    /// </summary>
    public Interval Synchronisation()
    {
        const int Stretches = 12;
        const double Student95 = 2.2;
        int[] firsts =
            [.. Enumerable.Range(0, Stretches + 1).Select(stretch => (int)((long)stretch * _values.Length / Stretches))];
        var parts = firsts.Zip(firsts[1..], Resultant).ToArray();
        var all = parts.Aggregate(Complex.Zero, (sum, part) => sum + part.Sum);
        double index = Math.Min(1, all.Magnitude / Math.Max(Count, 1));
        double[] without = Array.ConvertAll(parts, part => (all - part.Sum).Magnitude / Math.Max(1, Count - part.Count));
        double margin = Student95 * Statistics.StandardDeviation(without) * (Stretches - 1) / Math.Sqrt(Stretches);
        return new(index, Math.Max(0, index - margin), Math.Min(1, index + margin));
    }

    private (Complex Sum, int Count) Resultant(int first, int end)
    {
        var sum = Complex.Zero;
        int count = 0;
        foreach (double value in _values.AsSpan(first..end))
        {
            if (double.IsNaN(value))
                continue;
            var (sin, cos) = Math.SinCos(Angle.WrapSigned(value));
            sum += new Complex(cos, sin);
            count++;
        }

        return (sum, count);
    }
}
