using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation.Triggering;

/// <summary>How well a trigger gives one event a cycle.</summary>
internal sealed class TriggerTrial
{
    // An interval within these multiples of the period counts as one cycle.
    private const double Shortest = 0.55, Longest = 1.7;

    // Beyond this change from one interval to the next, one mistake is as bad as another.
    private const double LargestChange = 0.5;

    // Events are all-or-none when levels this far above and below the middle give their number to within this share.
    private const double LevelShift = 0.15, CountChange = 0.02;

    // A trigger counts cycles if they are steady and nearly all single, or if its events are all-or-none, like spikes:
    // then the odd intervals are the oscillator's own.
    private const double SteadyChange = 0.12, MostOdd = 0.05, MostOddAmongSpikes = 0.4;

    private readonly int _count;

    public TriggerTrial(Trigger trigger, ReadOnlySpan<float> normalised, List<Stretch> runs)
    {
        double period = trigger.Envelope.Period, covered = 0, available = 0, scatter = 0;
        var events = trigger.Fire(normalised, out double edgeWidth);
        int intervals = 0, odd = 0, pauses = 0, k = 0;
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
                pauses += length > CycleSet.ShortestPause * period ? 1 : 0;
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

        (Trigger, EdgeWidth, _count) = (trigger, edgeWidth, events.Count);
        Coverage = covered > 0 ? Math.Min(1, covered / available) : 0;
        OddShare = intervals > 0 ? (double)odd / intervals : 1;
        PauseShare = intervals > 0 ? (double)pauses / intervals : 0;
        Scatter = Changes.Count > 0 ? scatter / Changes.Count : LargestChange;
    }

    public Trigger Trigger { get; }

    /// <summary>The samples that the whole range would take at the edge's slope.</summary>
    public double EdgeWidth { get; }

    /// <summary>The share of the time that lies in single cycles.</summary>
    public double Coverage { get; }

    /// <summary>The share of the intervals that are not single cycles.</summary>
    public double OddShare { get; }

    /// <summary>The share of the intervals that are long enough to be pauses.</summary>
    public double PauseShare { get; }

    /// <summary>|ln(T₂/T₁)| for each two intervals in a row.</summary>
    public List<double> Changes { get; } = [];

    /// <summary>The mean of the changes.</summary>
    public double Scatter { get; }

    /// <summary>0 for a perfect clock.</summary>
    public double Cost => 1 - Coverage + OddShare + Scatter / 2;

    /// <summary>Whether the events can be trusted to be the oscillator's cycles.</summary>
    /// <param name="values">The samples on which the trigger was tried.</param>
    public bool CountsCycles(ReadOnlySpan<float> values)
    {
        if (OddShare <= MostOdd && Scatter <= SteadyChange)
            return true;
        if (OddShare > MostOddAmongSpikes)
            return false;
        var normalised = new float[values.Length];
        Trigger.Envelope.Normalise(values, normalised);
        return KeepsCount(0.5 - LevelShift) && KeepsCount(0.5 + LevelShift);

        bool KeepsCount(double level) =>
            Math.Abs((Trigger with { Level = level, Hysteresis = LevelShift, Rest = 0 }).Fire(normalised, out _).Count - _count)
                <= CountChange * _count;
    }
}
