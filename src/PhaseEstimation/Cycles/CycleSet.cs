using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Cycles;

/// <summary>Rising events, and for each interval between two of them whether it is a valid cycle.</summary>
internal sealed class CycleSet
{
    /// <summary>A longer interval, in periods, is a pause rather than one or two missed events.</summary>
    public const double ShortestPause = 3.5;

    // An interval is judged against the median of the 21 around it, kept within a factor of the period.
    private const int NeighbourReach = 10;
    private const double FurthestDrift = 2;

    // The limits lie this many standard deviations of ln(length) out, but always between an ordinary cycle and a mistake.
    private const double Deviations = 3.5;
    private const double LeastLong = 1.6, MostLong = 1.8, LeastShort = 1.0 / 3, MostShort = 0.5, LeastPair = 1.1, MostPair = 1.35;

    /// <param name="events">In samples or in seconds.</param>
    /// <param name="period">In the same unit; null takes the median interval.</param>
    /// <param name="gaps">Where samples are missing, in order.</param>
    public CycleSet(double[] events, double? period, IReadOnlyList<Stretch> gaps)
    {
        Events = events;
        Faults = new InvalidReason?[Math.Max(0, events.Length - 1)];
        var lengths = new double[Faults.Length];
        for (int k = 0, g = 0; k < lengths.Length; k++)
        {
            while (g < gaps.Count && gaps[g].End <= events[k])
                g++;
            Faults[k] = g < gaps.Count && gaps[g].Start - 1 < events[k + 1] ? InvalidReason.Gap : null;
            lengths[k] = Faults[k] is null ? Length(k) : double.NaN;
        }

        double typical = period ?? Statistics.Median(Series.Probes(lengths));
        double[] ratios = Series.RunningMedian(lengths, NeighbourReach);
        for (int k = 0; k < ratios.Length; k++)
            ratios[k] = lengths[k] / Math.Min(Math.Max(ratios[k], typical / FurthestDrift), typical * FurthestDrift);
        Judge(ratios);
    }

    private CycleSet(double[] events, InvalidReason?[] faults) => (Events, Faults) = (events, faults);

    public double[] Events { get; }

    /// <summary>Null for a valid cycle.</summary>
    public InvalidReason?[] Faults { get; }

    /// <summary>For every interval, valid or not, what <see cref="Phase.InnerKnots"/> holds for a cycle.</summary>
    public float[] InnerKnots { get; set; } = [];

    public int KnotsPerInterval { get; set; }

    public int Count => Faults.Length;

    public double Length(int interval) => Events[interval + 1] - Events[interval];

    /// <summary>Over the valid cycles.</summary>
    public double MeanLength()
    {
        double sum = 0;
        for (int k = 0; k < Count; k++)
            sum += Faults[k] is null ? Length(k) : 0;
        return sum / CountValid();
    }

    /// <summary>How many cycles are worth handing to a thread.</summary>
    public int PerPiece() => Count == 0 ? 1 : (int)Math.Max(1, Count / (Events[^1] - Events[0]) * Trace.PieceSamples);

    public ReadOnlySpan<float> KnotsOf(int interval) => InnerKnots.AsSpan(interval * KnotsPerInterval, KnotsPerInterval);

    public int CountValid()
    {
        int count = 0;
        foreach (var fault in Faults)
            count += fault is null ? 1 : 0;
        return count;
    }

    /// <summary>The numbers of the valid cycles.</summary>
    public int[] Valid()
    {
        var valid = new int[CountValid()];
        for (int k = 0, count = 0; k < Count; k++)
        {
            if (Faults[k] is null)
                valid[count++] = k;
        }

        return valid;
    }

    /// <summary>The same intervals, as valid as before, between events that have moved a little.</summary>
    public CycleSet MovedTo(double[] events) => new(events, [.. Faults]);

    /// <summary>The samples that lie in an interval.</summary>
    public Stretch SamplesOf(int interval, int sampleCount) => new(
        Math.Clamp((int)Math.Ceiling(Events[interval]), 0, sampleCount),
        Math.Clamp((int)Math.Ceiling(Events[interval + 1]), 0, sampleCount));

    /// <summary>An extra event splits a cycle into two intervals that add up to about one, and both go.</summary>
    private void Judge(double[] ratios)
    {
        double[] logarithms = Array.ConvertAll(Series.Probes(ratios), Math.Log);
        double spread = logarithms.Length == 0 ? 0 : Deviations * Statistics.RobustDeviation(logarithms);
        double longest = Math.Clamp(Math.Exp(spread), LeastLong, MostLong);
        double shortest = Math.Clamp(Math.Exp(-spread), LeastShort, MostShort);
        double shortestPair = Math.Clamp(2 * Math.Exp(-spread / Math.Sqrt(2)), LeastPair, MostPair);
        for (int k = 0; k < ratios.Length; k++)
        {
            if (ratios[k] > longest)
                Faults[k] = ratios[k] > ShortestPause ? InvalidReason.Pause : InvalidReason.MissedEvent;
            int partner = Misfit(k, k - 1) < Misfit(k, k + 1) ? k - 1 : k + 1;
            bool split = double.IsFinite(Misfit(k, partner)) && ratios[k] <= ratios[partner]
                && ratios[k] + ratios[partner] < shortestPair;
            if (split)
                Faults[partner] = InvalidReason.ExtraEvent;
            if (split || ratios[k] < shortest)
                Faults[k] = InvalidReason.ExtraEvent;
        }

        double Misfit(int k, int other) => other >= 0 && other < ratios.Length && !double.IsNaN(ratios[k] + ratios[other])
            ? Math.Abs(ratios[k] + ratios[other] - 1)
            : double.PositiveInfinity;
    }
}
