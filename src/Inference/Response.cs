namespace PhaseFit.Inference;

/// <summary>An oscillator's fitted response to one stimulus.</summary>
public sealed record Response
{
    internal Response(string oscillator, string stimulus, PhaseModel model, Verdict verdict, string reason) =>
        (Oscillator, Stimulus, Model, Verdict, Reason) = (oscillator, stimulus, model, verdict, reason);

    public string Oscillator { get; }

    public string Stimulus { get; }

    /// <summary>
    /// ω, and Z(θ) with its 95% band. Where the verdict is unidentifiable, Z is all zero and has no band. Only the model of a
    /// detected response predicts.
    /// </summary>
    public PhaseModel Model { get; }

    /// <summary>The model's ω with its 95% interval, in rad/s: the mean frequency had the stimulus been at rest.</summary>
    public Interval OmegaInterval { get; internal init; }

    /// <summary>Where phase 0 lies, in words.</summary>
    public string Origin { get; internal init; } = "";

    public Verdict Verdict { get; }

    /// <summary>The grounds for the verdict, as a sentence.</summary>
    public string Reason { get; }

    /// <summary>The cycles that entered the fit.</summary>
    public int Cycles { get; internal init; }

    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>The direct method's pulses, smallest size first; empty for the other estimators.</summary>
    public IReadOnlyList<PulseGroup> PulseGroups { get; internal init; } = [];

    /// <summary>The estimator's name as the command line spells it.</summary>
    internal string Method { get; init; } = "";

    /// <summary>The estimator's name in a sentence.</summary>
    internal string Title { get; init; } = "";

    internal int Seed { get; init; }

    /// <summary>The trials as the fit saw them, which its checks use again.</summary>
    internal Stimuli.Experiment? Experiment { get; init; }

    internal string StimulusUnit { get; init; } = "";

    /// <summary>The stimulus level that counts as I = 0.</summary>
    internal double RestingLevel { get; init; }

    /// <summary>The chance of so strong a response where the stimulus has no effect; null where it was not tested.</summary>
    public double? PValue { get; internal init; }

    /// <summary>log₁₀ of the evidence for a response over the evidence for none; null but for the Bayesian fit.</summary>
    public double? Log10BayesFactor { get; internal init; }

    /// <summary>The phases at which Z jumps, in radians.</summary>
    internal IReadOnlyList<double> Jumps { get; init; } = [];

    /// <summary>What the checks of the fit need; null where nothing was fitted.</summary>
    internal FitDiagnostics? Diagnostics { get; init; }

    /// <inheritdoc cref="Estimate.Caveat"/>
    internal string Caveat { get; init; } = "";

    /// <summary>What the fit chose and found, a sentence each.</summary>
    internal IReadOnlyList<string> Notes { get; init; } = [];
}
