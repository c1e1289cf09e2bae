using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Triggering;

/// <summary>How well a trigger gives one event a cycle.</summary>
internal sealed class TriggerTrial
{
    // An interval within these multiples of the period counts as one cycle.
    private const double Shortest = 0.55, Longest = 1.7;

    // Beyond this change from one interval to the next, one mistake is as bad as another.
    private const double LargestChange = 0.5;

    public TriggerTrial(Trigger trigger, ReadOnlySpan<float> normalised, List<Stretch> runs)
    {
        double period = trigger.Envelope.Period, covered = 0, available = 0, scatter = 0;
        var events = trigger.Fire(normalised, out double edgeWidth);
        int intervals = 0, odd = 0, k = 0;
        foreach (var run in runs)
        {
            available += Math.Max(0, run.Length - 2 * period);
            double previous = double.NaN;
            for (; k < events.Count && events[k] < run.End; k++)
            {
                if (k == 0 || events[k - 1] < run.Start)
                    continue;
                double length = events[k] - events[k - 1];
                intervals++;
                if (length < Shortest * period || length > Longest * period)
                    odd++;
                else
                    covered += length;
                if (!double.IsNaN(previous))
                {
                    Changes.Add(Math.Abs(Math.Log(length / previous)));
                    scatter += Math.Min(Changes[^1], LargestChange);
                }

                previous = length;
            }
        }

        (Trigger, EdgeWidth) = (trigger, edgeWidth);
        Coverage = covered > 0 ? Math.Min(1, covered / available) : 0;
        OddShare = intervals > 0 ? (double)odd / intervals : 1;
        Scatter = Changes.Count > 0 ? scatter / Changes.Count : LargestChange;
        MeanCycle = covered > 0 ? covered / (intervals - odd) : period;
    }

    public Trigger Trigger { get; }

    /// <summary>The samples that the whole range would take at the edge's slope.</summary>
    public double EdgeWidth { get; }

    /// <summary>The share of the time that lies in single cycles.</summary>
    public double Coverage { get; }

    /// <summary>The share of the intervals that are not single cycles.</summary>
    public double OddShare { get; }

    /// <summary>|ln(T₂/T₁)| for each two intervals in a row.</summary>
    public List<double> Changes { get; } = [];

    /// <summary>The mean of the changes.</summary>
    public double Scatter { get; }

    /// <summary>The mean length of the single cycles, in samples.</summary>
    public double MeanCycle { get; }

    /// <summary>0 for a perfect clock.</summary>
    public double Cost => 1 - Coverage + OddShare + Scatter / 2;
}
