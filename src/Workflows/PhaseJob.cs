using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>Finds the phase, the period and the mean waveform of one channel of a recording.</summary>
public sealed record PhaseJob(string Path) : RecordingJob
{
    /// <summary>A file of event times that give the phase. The signal is then only drawn.</summary>
    public string? Events { get; init; }

    internal override string Command => "phase";

    internal override IReadOnlyList<string> Inputs => Events is null ? [Path] : [Path, Events];

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var source = new ChannelSource(Path, Reading);
        var roles = ChannelRoles.ForPhase(source, this, log);
        var channels = source.Read(roles, log);
        var phase = Phasing.Of(this, channels, Events, log);
        log.Options.Add(this, roles, Events);
        return [new PhaseChapter([Oscillator.Of(phase, channels.Signal, stimulus: null)])];
    }
}
