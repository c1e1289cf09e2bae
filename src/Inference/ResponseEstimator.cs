using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Stimuli;

namespace PhaseFit.Inference;

/// <summary>A way to estimate the phase sensitivity Z(θ) from a phase and a stimulus.</summary>
public abstract record ResponseEstimator
{
    private protected ResponseEstimator()
    {
    }

    /// <summary>Seeds all that is random in a fit: the shuffles behind the verdict, and the Bayesian fit's sampler.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The dead time from the recorded stimulus to its effect, in seconds; negative where the record lags.</summary>
    public double StimulusDelay { get; init => field = Guard.Finite(value, nameof(StimulusDelay)); }

    /// <summary>The name as the command line spells it.</summary>
    internal abstract string Name { get; }

    /// <summary>The name in a sentence.</summary>
    private protected abstract string Title { get; }

    /// <summary>Fits Z to one recording.</summary>
    /// <exception cref="UnanswerableException">Too few cycles overlap the stimulus, or the method does not suit it.</exception>
    public Response Fit(Phase phase, Signal stimulus) => Fit([new StimulusTrial(phase, stimulus)]);

    /// <summary>Fits one Z to several trials of one oscillator, each with its own frequency.</summary>
    /// <exception cref="UnanswerableException">Too few cycles overlap the stimulus, or the method does not suit it.</exception>
    /// <exception cref="InputException">The trials' stimuli differ in their unit.</exception>
    public Response Fit(IReadOnlyList<StimulusTrial> trials)
    {
        ArgumentNullException.ThrowIfNull(trials);
        List<Warning> wild = [];
        return With(wild, Fit(new Experiment([.. trials.Select(trial => Tamed(trial, wild))], StimulusDelay)));
    }

    /// <summary>
    /// Fits one Z for each of several stimuli that were given at the same time, so that none is credited with another's effect.
    /// </summary>
    /// <exception cref="UnanswerableException">Too few cycles overlap the stimuli, or the method does not suit them.</exception>
    public IReadOnlyList<Response> FitTogether(Phase phase, IReadOnlyList<Signal> stimuli)
    {
        ArgumentNullException.ThrowIfNull(stimuli);
        ArgumentOutOfRangeException.ThrowIfZero(stimuli.Count, nameof(stimuli));
        List<Warning> wild = [];
        StimulusTrial[][] trials = [.. stimuli.Select(stimulus => new[] { Tamed(new(phase, stimulus), wild) })];
        return [.. Experiment.Together(trials, StimulusDelay).Select(experiment => With(wild, Fit(experiment)))];
    }

    internal Response Fit(Experiment experiment)
    {
        // Where Z cannot be had, nothing is fitted: any curve would be the prior's, and would be taken for a result.
        if (Judgement.Obstacle(experiment) is { } obstacle)
            return Describe(experiment, Verdict.Unidentifiable, obstacle, estimate: null);
        var estimate = Estimate(experiment);
        var (verdict, reason) = Judgement.Of(estimate);
        return Describe(experiment, verdict, reason, verdict == Verdict.Unidentifiable ? null : estimate);
    }

    private protected abstract Estimate Estimate(Experiment experiment);

    private static StimulusTrial Tamed(StimulusTrial trial, List<Warning> warnings)
    {
        ArgumentNullException.ThrowIfNull(trial);
        ArgumentNullException.ThrowIfNull(trial.Phase, "phase");
        ArgumentNullException.ThrowIfNull(trial.Stimulus, "stimulus");
        return trial with { Stimulus = WildSamples.Remove(trial.Stimulus, warnings) };
    }

    private static Response With(List<Warning> wild, Response fit) =>
        wild.Count == 0 ? fit : fit with { Warnings = [wild[0], .. fit.Warnings] };

    private Response Describe(Experiment experiment, Verdict verdict, string reason, Estimate? estimate)
    {
        var z = estimate?.Z ?? new(new double[PeriodicCurve.DefaultGrid]);
        var (phase, stimulus) = experiment.Trials[0];
        var omega = verdict == Verdict.Detected && estimate!.Omega.Value > 0 ? estimate.Omega : experiment.ObservedOmega;
        var modes = verdict == Verdict.Detected ? JointBand.Modes(z, [.. estimate?.Deviations ?? []], z.Count) : [];
        var model = new PhaseModel(omega.Value, z)
        {
            Modes = modes,
            OmegaError = omega.StandardError,
            Refusal = verdict == Verdict.Detected
                ? null
                : $"No response of {phase.Name} was detected, so its Z predicts nothing. {reason}",
        };
        return new(phase.Name, stimulus.Name, model, verdict, reason)
        {
            OmegaInterval = omega,
            Origin = phase.Account.Origin,
            Method = Name,
            Title = Title,
            Seed = Seed,
            Experiment = experiment,
            StimulusUnit = stimulus.Unit,
            RestingLevel = experiment.RestingLevel,
            Cycles = estimate?.Cycles ?? experiment.Table.Count,
            Warnings = [.. Judgement.Limits(experiment, isIdentifiable: estimate is not null), .. estimate?.Warnings ?? []],
            PValue = estimate?.PValue,
            Log10BayesFactor = estimate?.Log10BayesFactor,
            Jumps = verdict == Verdict.Detected ? estimate?.Jumps ?? [] : [],
            PulseGroups = estimate?.PulseGroups ?? [],
            Caveat = estimate?.Caveat ?? "",
            Notes = estimate?.Notes ?? [],
            Diagnostics = estimate?.Diagnostics,
        };
    }
}
