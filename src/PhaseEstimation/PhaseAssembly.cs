using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation;

/// <summary>Turns a method's cycles into a <see cref="Phase"/>, with its waveform, invalid spans, warnings and account.</summary>
internal static class PhaseAssembly
{
    // With fewer samples a cycle, harmonics above the fifth are lost and an edge is not resolved.
    private const double FewSamples = 12;

    // Smaller departures from the median step are the rounding of time stamps.
    private const double UnevenSteps = 0.05;

    // The mean change between neighbouring intervals when each varies by an eighth, and noise as a share of the range.
    private const double IrregularScatter = 0.14, LittleNoise = 0.1;

    // Two methods that count the same cycles agree on the period to this share, and to one cycle in the recording.
    private const double Miscount = 0.03;

    public static Phase Build(Survey survey, CycleSet cycles, PhaseAccount account)
    {
        var (trace, signal) = (survey.Trace, survey.Trace.Signal);
        var timeline = new Timeline(signal.Name, signal.Time.Unit, cycles, trace.TimeAt, Timeline.FewestOfWaveform);
        double first = cycles.Events[0], last = cycles.Events[^1];
        timeline.AddEnd(new(signal.Time.Start, trace.TimeAt(first), EndReason(survey, 0, first)));
        timeline.AddEnd(new(trace.TimeAt(last), signal.Time.End, EndReason(survey, last, trace.Values.Length)));
        var waveform = MeanWaveform.Of(trace.Values, cycles);
        return new(signal.Name, timeline.Cycles)
        {
            Waveform = waveform.InSignalUnit(trace),
            Invalid = timeline.Invalid,
            Warnings =
            [
                .. survey.Warnings, .. LoopWarnings(survey, waveform, cycles), .. RhythmWarnings(survey, cycles, timeline),
                .. RecordingWarnings(trace, timeline),
            ],
            InnerKnots = ValidKnots(cycles),
            Amplitudes = CycleAmplitudes.Of(trace.Values, cycles),
            Account = account with
            {
                Conditioning = [.. account.Conditioning, .. GridSteps(survey), .. survey.Conditioning],
                Evidence = survey.Evidence,
                SignalUnit = signal.Unit,
                TimeUnit = signal.Time.Unit,
                HilbertLead = waveform.HilbertLead(),
            },
        };
    }

    private static List<Warning> LoopWarnings(Survey survey, MeanWaveform waveform, CycleSet cycles)
    {
        int loops = waveform.Loops();
        if (loops < 2 || survey.IsCycleGiven || WarningKind.SecondRhythm.IsIn(survey.Warnings))
            return [];
        var trace = survey.Trace;
        return
        [
            WarningKind.SecondRhythm.Raise($"{trace.Signal.Name} repeats a pattern of {loops} large swings every "
                + $"{trace.FormatDuration(cycles.MeanLength())}, and that was taken for the cycle. One swing lasts about "
                + $"{trace.FormatDuration(cycles.MeanLength() / loops)}."),
        ];
    }

    private static List<Warning> RhythmWarnings(Survey survey, CycleSet cycles, Timeline timeline)
    {
        var (trace, warnings) = (survey.Trace, timeline.Warnings());

        // A filter's phase evens out the cycles, but the trigger still sees them as they are, unless noise misleads it.
        if (!WarningKind.IrregularRhythm.IsIn(warnings) && survey.Trial.Scatter > IrregularScatter
            && Series.Noise(trace.Values) < LittleNoise * survey.Trial.Trigger.Envelope.Range)
        {
            warnings.Add(WarningKind.IrregularRhythm.Raise(
                $"The peaks of {trace.Signal.Name} come at intervals that change by about "
                + $"{Percent(survey.Trial.Scatter)} from one to the next, though its phase is smoother. The rhythm is chaotic or "
                + "strongly driven, so a phase model describes it only roughly."));
        }

        double found = cycles.MeanLength(), expected = survey.Cycles.MeanLength();
        if (Math.Abs(found / expected - 1) > Miscount + 1.0 / cycles.CountValid())
        {
            warnings.Add(WarningKind.MiscountedCycles.Raise(
                $"This method gives {trace.Signal.Name} a period of "
                + $"{trace.FormatDuration(found)}, but --method {survey.CountedBy} "
                + $"gives {trace.FormatDuration(expected)} and suits the waveform better. Some cycles are probably skipped or "
                + "counted twice."));
        }

        return warnings;
    }

    /// <summary>A method trims up to three cycles from an end. A longer stretch without events has another cause.</summary>
    private static InvalidReason EndReason(Survey survey, double start, double end)
    {
        int missing = 0;
        foreach (var gap in survey.Gaps)
            missing += gap.End > start && gap.Start < end ? gap.Length : 0;
        if (missing > survey.Period)
            return InvalidReason.Gap;
        return end - start > (CycleSet.ShortestPause + 1) * survey.Period ? InvalidReason.Pause : InvalidReason.Edge;
    }

    public static float[] ValidKnots(CycleSet cycles)
    {
        var knots = new float[cycles.CountValid() * cycles.KnotsPerInterval];
        for (int k = 0, kept = 0; k < cycles.Count; k++)
        {
            if (cycles.Faults[k] is null)
                cycles.KnotsOf(k).CopyTo(knots.AsSpan(kept++ * cycles.KnotsPerInterval));
        }

        return knots;
    }

    private static List<string> GridSteps(Survey survey)
    {
        var trace = survey.Trace;
        List<string> steps = [];
        if (!trace.Signal.Time.IsUniform)
            steps.Add($"The samples were interpolated onto even steps of {trace.FormatDuration(1)}.");
        if (trace.Bridges.Count > 0)
        {
            steps.Add($"Straight lines bridge {Counted(trace.Bridges.Sum(bridge => bridge.Length), "missing sample")}, "
                + $"in runs of at most {trace.FormatDuration(trace.Bridges.Max(bridge => bridge.Length))}.");
        }

        return steps;
    }

    private static List<Warning> RecordingWarnings(Trace trace, Timeline timeline)
    {
        var signal = trace.Signal;
        List<Warning> warnings = Clipping.Find(signal, timeline) is { } clipping ? [clipping] : [];
        if (timeline.Period / trace.Step is var perCycle and < FewSamples)
        {
            warnings.Add(WarningKind.FewSamples.Raise(
                $"{signal.Name} has only {Number(perCycle, 2)} samples a cycle. The period holds, "
                + "but the waveform and the phase within a cycle are coarse."));
        }

        if (trace.StepSpread > UnevenSteps)
        {
            warnings.Add(WarningKind.UnevenTime.Raise(
                $"The time steps of {signal.Name} are uneven: a tenth of them differ from the usual "
                + $"one by {Percent(trace.StepSpread)} or more. The samples were interpolated onto even steps of "
                + $"{trace.FormatDuration(1)}."));
        }

        return warnings;
    }
}
