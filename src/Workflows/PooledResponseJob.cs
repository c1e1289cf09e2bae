using PhaseFit.Inference;
using PhaseFit.PhaseEstimation;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Pooling;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>Fits and checks one Z(θ) for several trials of one oscillator.</summary>
/// <param name="Path">A list with the columns <c>recording</c>, <c>events</c> and <c>stimulus-times</c>, as needed.</param>
public sealed record PooledResponseJob(string Path) : RecordingJob
{
    /// <inheritdoc cref="ResponseJob.Stimulus"/>
    public string? Stimulus { get; init; }

    /// <summary>A list of pulses that each trial was given, or whose column <c>sweep</c> numbers the trials.</summary>
    public string? StimulusTimes { get; init; }

    public ResponseEstimator Estimator { get; init; } = new BayesianResponse();

    internal override string Command => "prc";

    internal override IReadOnlyList<string> Inputs => [Path, .. PulseLists.FilesOf(StimulusTimes)];

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var list = log.AddTrials(Path, Reading);
        bool hasEvents = list[0].Events.Length > 0, hasPulses = (StimulusTimes ?? list[0].Pulses) is not null;
        if (list.Any(files => files.Events.Length != (hasEvents ? 1 : 0)))
        {
            throw new InputException(list[0].Events.Length > 1
                ? $"'{Path}' has several trains of events, and Z belongs to one. Keep one column 'events', or use 'coupling'."
                : $"Only some trials in '{Path}' have events, so phase 0 would differ. Give events for all or for none.");
        }

        if (hasEvents && (Method != new AutomaticPhase() || SecondSignal is not null))
            throw new InputException($"The events in '{Path}' fix the phase. Leave out the options of the phase's method.");
        if (list[0].Recording is null && (!hasPulses || (Signal ?? Stimulus) is not null))
            throw new InputException($"'{Path}' lists no recordings, so the stimulus must be given as --stimulus-times alone.");

        var source = list[0].Recording is { } first ? new ChannelSource(first, Reading) : null;
        var roles = source is null ? new(null, null, null)
            : hasPulses && Stimulus is null ? ChannelRoles.ForPhase(source, this, log)
            : ChannelRoles.ForResponse(source, this, Stimulus, needsSignal: !hasEvents, log);
        var trials = PulseLists.AddAll(TrialInput.OfList(list, roles.Taken(), Reading, log), StimulusTimes, Reading, log);
        var pool = new TrialPool(this, roles, trials, log);
        log.Options.Add(this, roles, hasEvents);
        return pool.Fit(Estimator);
    }
}
