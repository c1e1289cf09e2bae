using PhaseFit.Inference;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Picking;
using PhaseFit.Workflows.Pooling;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>
/// Picks the stimulus and the oscillators of a recording, and fits Z(θ) for each oscillator. Without a stimulus it fits
/// the couplings between several, or gives the phase of one. The result's picks say what it chose and why.
/// </summary>
public sealed record AnalysisJob(string Path) : RecordingJob
{
    /// <summary>The stimulus's channel. Null picks it by its name, or else by its data.</summary>
    public string? Stimulus { get; init; }

    /// <inheritdoc cref="ResponseJob.Events"/>
    public string? Events { get; init; }

    /// <summary>A list of pulses as the stimulus, as for <see cref="PulseListJob"/>.</summary>
    public string? StimulusTimes { get; init; }

    /// <inheritdoc cref="ResponseJob.Replicates"/>
    public IReadOnlyList<string>? Replicates { get; init; }

    /// <summary>Couplings are fitted by regression if this is one, and else by the Bayesian fit, with the same seed.</summary>
    public ResponseEstimator Estimator { get; init; } = new BayesianResponse();

    internal override string Command => "analyze";

    internal override IReadOnlyList<string> Inputs => ListedAnalysis.InputsOf(this);

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        if (ListedAnalysis.Suits(this))
            return new ListedAnalysis(this, log).Run();
        if (Replicates is not null)
            return Pooling.Replicates.Fit(this, new(Path, Reading), Replicates, Stimulus, Estimator, log);
        var picked = new ChannelPicker(this, log).Pick();
        log.Options.Add(this, picked.Roles, events: null);
        if (picked.Roles.Stimulus is null && picked.Signals.Count > 1)
        {
            var together = picked.Segments.Count == 1
                ? [.. picked.Signals.Select(signal => Observe(picked, signal, log).Oscillator)]
                : EnsemblePool.Gather(Trials(picked, [.. picked.Signals.Select(signal => signal.Word)]), Method, log);
            return Couple(together, log) ?? [new PhaseChapter(together)];
        }

        var observed = picked.Signals.Select(signal => Observe(picked, signal, log)).ToList();
        var phases = new PhaseChapter(observed.ConvertAll(each => each.Oscillator));
        List<CheckedResponse> responses = [];
        foreach (var (oscillator, trials) in observed.Where(each => each.Trials.Count > 0))
        {
            try
            {
                var response = Fitting.Of(oscillator, trials, Estimator, log, observed.Count > 1 ? oscillator.Name : null);
                responses.Add(response with { IsStimulusGuessed = picked.IsGuess });
            }
            catch (UnanswerableException refusal) when (picked.IsGuess || picked.IsUnaskedCommand || responses.Count > 0
                || oscillator != observed[^1].Oscillator)
            {
                log.Warn([WarningKind.NoFit.Raise($"No response of {oscillator.Name} was fitted. {refusal.Message}")]);
            }
        }

        return responses.Count == 0 ? [phases] : [phases, new ResponseChapter(responses)];
    }

    private IEnumerable<TrialInput> Trials(Picked picked, List<string> words) =>
        TrialInput.OfSegments([.. picked.Segments.Select(channelOf => words.Select(channelOf).ToArray())], events: [], Reading);

    // The phase that the pick has found serves where there is one segment; else each segment gets its own.
    private (Oscillator Oscillator, IReadOnlyList<StimulusTrial> Trials) Observe(
        Picked picked, (string Word, Phase? Phase) signal, JobLog log)
    {
        var roles = picked.Roles with { Signal = signal.Word };
        if (signal.Phase is not { } phase || picked.Segments is not [var only])
        {
            var pool = new TrialPool(this, roles, Trials(picked, roles.Taken()), log);
            return (pool.Oscillator, pool.Trials);
        }

        log.Warn(phase.Warnings, phase.Name);
        var stimulus = roles.Stimulus is null ? null : only(roles.Stimulus);
        return (Oscillator.Of(phase, only(signal.Word), stimulus), stimulus is null ? [] : [new(phase, stimulus)]);
    }

    // Null where the oscillators are too many or their cycles too few; their phases are still an answer.
    private Chapter[]? Couple(IReadOnlyList<Oscillator> oscillators, JobLog log)
    {
        CouplingEstimator estimator = Estimator is RegressionResponse ? new RegressionCoupling() : new BayesianCoupling();
        try
        {
            return Fitting.Couplings(oscillators, estimator with { Seed = Estimator.Seed }, new(), log);
        }
        catch (Exception refusal) when (refusal is UnanswerableException or InputException)
        {
            log.Warn([WarningKind.NoFit.Raise($"No coupling was fitted. {refusal.Message}")]);
            return null;
        }
    }
}
