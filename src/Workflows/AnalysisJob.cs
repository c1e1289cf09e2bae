using PhaseFit.Inference;
using PhaseFit.Inference.Links;
using PhaseFit.Ingest.Sources;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Picking;
using PhaseFit.Workflows.Pooling;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>
/// Picks the stimulus and the oscillators of a recording, and fits Z(θ) for each oscillator. Without a stimulus it fits
/// the couplings between several, or gives the phase of one. Where there are too many channels or too few cycles for a fit, it
/// gives a table of rhythms. The result's picks say what it chose and why.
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
    public ResponseEstimator Estimator { get; init => field = value ?? throw new ArgumentNullException(nameof(Estimator)); } =
        new BayesianResponse();

    internal override string Command => "analyze";

    internal override IReadOnlyList<string> Inputs => ListedAnalysis.InputsOf(this);

    /// <summary>The job for a recording in memory.</summary>
    public static AnalysisJob Of(Recording recording) => new(HeldRecording.Name) { Held = new(recording) };

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        if (ListedAnalysis.Suits(this))
            return new ListedAnalysis(this, log).Run();
        if (Replicates is not null)
            return Pooling.Replicates.Fit(this, new(Path, Reading, Held), Replicates, Stimulus, Estimator, log);
        var picked = new ChannelPicker(this, log).Pick();
        log.Options.Add(this, picked.Roles, events: null);
        return picked.Roles.Stimulus is null && picked.Signals.Count > 1 ? Couplings(picked, log) : Responses(picked, log);
    }

    private Chapter[] Couplings(Picked picked, JobLog log)
    {
        if (picked.Segments.Count > 1)
        {
            var pooled = EnsemblePool.Gather(Trials(picked, [.. picked.Signals.Select(signal => signal.Word)]), Method, log);
            return Couple(pooled, log) ?? [new PhaseChapter(pooled)];
        }

        List<string> words = [.. picked.Signals.Select(signal => signal.Word)];
        Phase[] found = [.. picked.Signals.Select(signal => signal.Phase).OfType<Phase>()];
        if (WhyNoNetwork(found) is { } reason)
        {
            log.Warn([WarningKind.NoFit.Raise($"No coupling was fitted. {reason}")]);
            return RhythmChapters.Of(picked.Surveyed, drive: null, log);
        }

        var together = found.Length == words.Count
            ? EnsemblePool.Gather([.. words.Select(picked.Segments[0])], found, Method, log)
            : EnsemblePool.Gather(Trials(picked, words), Method, log);
        return Couple(together, log) ?? RhythmChapters.Of(picked.Surveyed, drive: null, log);
    }

    // A network in which most links could not be judged says less than the channels' rhythms do.
    private static string? WhyNoNetwork(Phase[] phases)
    {
        const string Remedy = "To ask about a few of them, use 'phasefit coupling --signals'.";
        int needed = RecordedNetwork.CyclesNeeded(phases.Length);
        if (phases.Length > CouplingEstimator.MostOscillators)
            return Invariant($"Over {CouplingEstimator.MostOscillators} channels oscillate. {Remedy}");
        return 3 * phases.Count(phase => phase.Cycles.Count >= needed) < phases.Length
            ? Invariant($"Among {phases.Length} oscillators each needs {needed:N0} cycles, and most have fewer. ")
                + (phases.Length > 2 ? Remedy : "Record for longer.")
            : null;
    }

    private Chapter[] Responses(Picked picked, JobLog log)
    {
        var fallBack = picked is { Segments: [var only], Surveyed.Count: > 0, Roles.Stimulus: { } stimulus }
            ? new RhythmFallBack(picked.Surveyed, only(stimulus), Method, log)
            : null;
        if (fallBack?.BeforeFitting() is { } table)
            return table;

        var observed = picked.Signals.Select(signal => Observe(picked, signal, log)).ToList();
        var phases = new PhaseChapter(observed.ConvertAll(each => each.Oscillator));
        bool mayFallBack = picked.IsGuess || picked.IsUnaskedCommand
            || (fallBack is not null && (Stimulus is null || observed.Count > 1));
        List<CheckedResponse> responses = [];
        foreach (var (oscillator, trials) in observed.Where(each => each.Trials.Count > 0))
        {
            try
            {
                var response = Fitting.Of(oscillator, trials, Estimator, log, observed.Count > 1 ? oscillator.Name : null);
                responses.Add(response with { IsStimulusGuessed = picked.IsGuess });
            }
            catch (UnanswerableException refusal)
                when (mayFallBack || responses.Count > 0 || oscillator != observed[^1].Oscillator)
            {
                string name = oscillator.Name;
                log.Warn([WarningKind.NoFit.Raise($"No response of {name} was fitted. {refusal.Message}")], name);
            }
        }

        if (responses.Count == 0)
            return fallBack?.WithoutFit() ?? [phases];
        var locking = responses.Exists(response => response.Fit.Verdict == Verdict.Detected) ? null : fallBack?.BesideFits();
        return locking is null ? [phases, new ResponseChapter(responses)] : [phases, new ResponseChapter(responses), locking];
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
