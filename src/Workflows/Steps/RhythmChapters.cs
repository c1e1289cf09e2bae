using PhaseFit.PhaseEstimation;
using PhaseFit.PhaseEstimation.Summaries;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Rhythms;
using PhaseFit.Workflows.Picking;

namespace PhaseFit.Workflows.Steps;

/// <summary>Turns channels that were each looked at alone into a table of rhythms.</summary>
internal static class RhythmChapters
{
    // The channels whose recordings are drawn, as a check of how the cycles were found.
    private const int Drawn = 1;

    /// <exception cref="UnanswerableException">The channel is not periodic.</exception>
    public static PeriodicDrive DriveOf(Signal channel) =>
        PeriodicDrive.Of(new ThresholdPhase { Origin = Landmark.Rise }.Estimate(channel));

    /// <exception cref="UnanswerableException">No channel oscillates.</exception>
    public static Chapter[] Of(IReadOnlyList<OpenChannel> channels, PeriodicDrive? drive, JobLog log)
    {
        SignalChoice.RequireRhythm(channels);
        log.Step("Comparing the channels");
        List<Oscillator> oscillators = [];
        foreach (var channel in channels)
        {
            if (channel.Phase is not { } phase)
                continue;
            log.Warn(phase.Warnings, phase.Name);
            var trial = PhaseTrial.Of(1, phase, channel.Signal.Time);
            oscillators.Add(new(phase.Name, [trial], Traces.Of(trial, oscillators.Count < Drawn ? channel.Signal : null, null)));
        }

        var phases = new PhaseChapter(oscillators) { Shown = Drawn, HasOverview = false };
        return [phases, new RhythmsChapter(TableOf(channels, drive))];
    }

    public static RhythmTable TableOf(IReadOnlyList<OpenChannel> channels, PeriodicDrive? drive) => new(
        [.. channels.Select(each => new TableChannel(each.Signal, each.Phase is null ? null : new(each.Phase), each.Refusal))],
        drive);
}
