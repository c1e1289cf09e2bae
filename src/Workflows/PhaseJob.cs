using PhaseFit.Ingest.Sources;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Pooling;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>Finds the phase, the period and the mean waveform of one channel of a recording.</summary>
public sealed record PhaseJob(string Path) : RecordingJob
{
    /// <summary>A file of event times that give the phase. The signal is then only drawn.</summary>
    public string? Events { get; init; }

    internal override string Command => "phase";

    internal override IReadOnlyList<string> Inputs => Events is null ? [Path] : [Path, Events];

    /// <summary>The job for a recording in memory.</summary>
    public static PhaseJob Of(Recording recording) => new(HeldRecording.Name) { Held = new(recording) };

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var source = new ChannelSource(Path, Reading, Held);
        var roles = ChannelRoles.ForPhase(source, this, log);
        var pool = new TrialPool(this, roles, TrialInput.OfFile(source, roles.Taken(), Events is null ? [] : [Events], log), log);
        log.Options.Add(this, roles, Events);
        return [new PhaseChapter([pool.Oscillator])];
    }
}
