using PhaseFit.Inference;
using PhaseFit.PhaseEstimation;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Pooling;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>Fits and checks one Z(θ) for several trials of one oscillator.</summary>
/// <param name="Path">A list with the columns <c>recording</c> and, optionally, <c>events</c>.</param>
public sealed record PooledResponseJob(string Path) : RecordingJob
{
    /// <summary>The stimulus's channel. Null takes the only one that is left.</summary>
    public string? Stimulus { get; init; }

    public ResponseEstimator Estimator { get; init; } = new BayesianResponse();

    internal override string Command => "prc";

    internal override IReadOnlyList<string> Inputs => [Path];

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var list = log.AddTrials(Path, Reading);
        bool hasEvents = list[0].Events is not null;
        if (list.Any(files => files.Events is not null != hasEvents))
        {
            throw new InputException(
                $"Only some trials in '{Path}' have events, so phase 0 would differ. Give events for all or for none.");
        }

        if (hasEvents && (Method != new AutomaticPhase() || SecondSignal is not null))
            throw new InputException($"The events in '{Path}' fix the phase. Leave out the options of the phase's method.");

        var roles = ChannelRoles.ForResponse(new(list[0].Recording, Reading), this, Stimulus, needsSignal: !hasEvents, log);
        var pool = new TrialPool(this, roles, TrialInput.OfList(list, roles.Taken(), Reading, log), log);
        log.Options.Add(this, roles, hasEvents);
        return [new PhaseChapter([pool.Oscillator]),
            new ResponseChapter([Fitting.Of(pool.Oscillator, pool.Trials, Estimator, log)])];
    }
}
