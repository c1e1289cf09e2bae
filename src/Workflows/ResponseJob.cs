using PhaseFit.Inference;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>Fits and checks the phase sensitivity Z(θ) of one oscillator in one recording.</summary>
public sealed record ResponseJob(string Path) : RecordingJob
{
    /// <summary>The stimulus's channel. Null takes the only one that is left.</summary>
    public string? Stimulus { get; init; }

    /// <summary>A file of event times that give the phase. A signal is then not needed, and is only drawn.</summary>
    public string? Events { get; init; }

    public ResponseEstimator Estimator { get; init; } = new BayesianResponse();

    internal override string Command => "prc";

    internal override IReadOnlyList<string> Inputs => Events is null ? [Path] : [Path, Events];

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var source = new ChannelSource(Path, Reading);
        var roles = ChannelRoles.ForResponse(source, this, Stimulus, needsSignal: Events is null, log);
        var (oscillator, trial) = Observe(source.Read(roles, log), log);
        log.Options.Add(this, roles, Events);
        return [new PhaseChapter([oscillator]), new ResponseChapter([Fitting.Of(oscillator, [trial], Estimator, log)])];
    }

    private (Oscillator, StimulusTrial) Observe(Channels channels, JobLog log)
    {
        var phase = Phasing.Of(this, channels, Events, log);
        return (Oscillator.Of(phase, channels.Signal, channels.Stimulus), new(phase, channels.Stimulus!));
    }
}
