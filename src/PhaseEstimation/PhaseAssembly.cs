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

    public static Phase Build(Survey survey, CycleSet cycles, PhaseAccount account)
    {
        var (trace, signal) = (survey.Trace, survey.Trace.Signal);
        var timeline = new Timeline(signal.Name, signal.Time.Unit, cycles, trace.TimeAt);
        timeline.AddEnd(new(signal.Time.Start, trace.TimeAt(cycles.Events[0]), EndReason(survey, 0, cycles.Events[0])));
        timeline.AddEnd(new(trace.TimeAt(cycles.Events[^1]), signal.Time.End, EndReason(survey, cycles.Events[^1], trace.Values.Length)));
        var waveform = MeanWaveform.Of(trace.Values, cycles);
        return new(signal.Name, timeline.Cycles)
        {
            Waveform = waveform.InSignalUnit(trace),
            Invalid = timeline.Invalid,
            Warnings = [.. survey.Warnings, .. timeline.Warnings(), .. RecordingWarnings(trace, timeline)],
            InnerKnots = ValidKnots(cycles),
            Account = account with
            {
                Conditioning = [.. GridSteps(survey), .. survey.Conditioning],
                SignalUnit = signal.Unit,
                TimeUnit = signal.Time.Unit,
                HilbertLead = waveform.HilbertLead(),
            },
        };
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

    private static float[] ValidKnots(CycleSet cycles)
    {
        var valid = cycles.Valid();
        if (valid.Count == cycles.Count)
            return cycles.InnerKnots;
        int inner = cycles.InnerKnots.Length / cycles.Count;
        var knots = new float[valid.Count * inner];
        for (int v = 0; v < valid.Count; v++)
            cycles.KnotsOf(valid[v]).CopyTo(knots.AsSpan(v * inner));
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
            warnings.Add(new("few-samples", $"{signal.Name} has only {Number(perCycle, 2)} samples a cycle. The period holds, but the "
                + "waveform and the phase within a cycle are coarse. Sample 30 or more times a cycle to resolve them."));
        }

        if (trace.StepSpread > UnevenSteps)
        {
            warnings.Add(new("uneven-time", $"The time steps of {signal.Name} are uneven: a tenth of them differ from the usual one by "
                + $"{Percent(trace.StepSpread)} or more. The samples were interpolated onto even steps of {trace.FormatDuration(1)}."));
        }

        return warnings;
    }
}
