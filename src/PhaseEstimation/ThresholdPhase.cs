using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Sampling;
using PhaseFit.PhaseEstimation.Triggering;

namespace PhaseFit.PhaseEstimation;

/// <summary>
/// One event a cycle, where the steeper edge passes a level, timed against the mean waveform. The phase grows evenly from
/// each event to the next.
/// </summary>
public sealed record ThresholdPhase : PhaseEstimator
{
    // A level nearer than this share of the range to a peak or a trough leaves no room for hysteresis.
    private const double LeastMargin = 0.03;

    // With more than this share of odd intervals, the events are not the oscillator's cycles.
    private const double MostOdd = 0.5;

    /// <summary>The level, in the signal's unit. Null takes one that is passed once a cycle, the middle if possible.</summary>
    public double? Level
    {
        get;
        init => field = value is { } level ? Guard.Finite(level, nameof(Level)) : null;
    }

    internal override string Name => "threshold";

    internal override (CycleSet Cycles, PhaseAccount Account) Follow(Survey survey)
    {
        var trace = survey.Trace;
        double? level = Level is { } given ? trace.FromSignalUnit(given) : null;
        var trial = ChooseTrigger(survey, level);
        bool counted = trial == survey.Trial && survey.CountedBy == Name;
        var rough = counted ? survey.Cycles : survey.Judge(trial.Trigger.Events(trace.Values));
        var samples = new EdgeSamples(trace.Values, survey.Waveform.Mean, survey.Gain);
        var timing = EdgeTiming.Refine(samples, trial, rough.Events, level);
        var cycles = rough.MovedTo(timing.Events);

        // A peak is timed by its edge and a fixed delay, which keeps the cycles' lengths as they are.
        var landmark = Origin ?? (trial.Trigger.Rising ? Landmark.Rise : Landmark.Fall);
        double delay = 0;
        if (landmark is Landmark.Maximum or Landmark.Minimum)
        {
            double peak = MeanWaveform.Sketch(trace.Values, cycles).PhaseOf(landmark);
            delay = Angle.WrapSigned(peak) / Math.Tau * cycles.MeanLength();
            double[] delayed = Array.ConvertAll(timing.Events, position => position + delay);
            cycles = survey.Judge(Array.FindAll(delayed, position => position >= 0 && position <= trace.Values.Length - 1));
        }

        DropBridgedEdges(cycles, trace.Bridges, trial.EdgeWidth, delay);
        return (cycles, new()
        {
            Method = Name,
            Origin = Describe(landmark, trace.FormatLevel(timing.Level)),
            EventReach = Math.Tau * Math.Max(0, timing.Reach - delay) / cycles.MeanLength(),
        });
    }

    /// <summary>An edge that fell among missing samples has no known time, unless it is much wider than they are.</summary>
    private static void DropBridgedEdges(CycleSet cycles, List<Stretch> bridges, double edgeWidth, double delay)
    {
        foreach (var bridge in bridges)
        {
            int k = Sorted.LastAtOrBelow<double>(cycles.Events, bridge.End + delay);
            if (k < 0 || cycles.Events[k] - delay < bridge.Start - 1 || bridge.Length < edgeWidth / 2)
                continue;
            for (int interval = Math.Max(0, k - 1); interval <= Math.Min(k, cycles.Count - 1); interval++)
                cycles.Faults[interval] = InvalidReason.Gap;
        }
    }

    private TriggerTrial ChooseTrigger(Survey survey, double? level)
    {
        var (trace, waveform) = (survey.Trace, survey.Waveform);
        double? share = (level - waveform.Low) / waveform.Range;
        if (share is < LeastMargin or > 1 - LeastMargin)
        {
            throw new InputException($"The threshold {trace.FormatLevel(level!.Value)} is not well inside the swing of "
                + $"{trace.Signal.Name}, from {trace.FormatLevel(waveform.Low)} to {trace.FormatLevel(waveform.High)}. Choose a "
                + "level between, or leave it out.");
        }

        bool? rising = Origin switch { Landmark.Rise => true, Landmark.Fall => false, _ => null };
        var trial = share is null && rising is null ? survey.Trial : survey.FindTrigger(rising, share);
        if (trial.OddShare <= MostOdd)
            return trial;
        throw new UnanswerableException($"{trace.Signal.Name} does not pass {(level is null ? "any" : "that")} level once in "
            + $"each period of {trace.FormatDuration(survey.Period)}: {Percent(trial.OddShare)} of the intervals are too long "
            + "or too short. --method wavelet needs no level, but it blurs the phase over about two cycles.");
    }
}
