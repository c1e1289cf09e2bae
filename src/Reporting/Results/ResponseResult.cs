using PhaseFit.Forward.Predictions;
using PhaseFit.Validation;

namespace PhaseFit.Reporting;

/// <summary>One oscillator's response to one stimulus.</summary>
public sealed record ResponseResult
{
    internal ResponseResult()
    {
    }

    public required string Oscillator { get; init; }

    public required string Stimulus { get; init; }

    /// <summary>Empty where the file gives none.</summary>
    public required string StimulusUnit { get; init; }

    /// <summary>The stimulus level that counts as I = 0.</summary>
    public required double RestingLevel { get; init; }

    public required Verdict Verdict { get; init; }

    /// <summary>The grounds for the verdict.</summary>
    public required string Reason { get; init; }

    /// <summary>Where phase 0 lies, in words; null in results that were stored without it.</summary>
    public string? Origin { get; internal init; }

    /// <inheritdoc cref="Inference.Response.PValue"/>
    public double? PValue { get; internal init; }

    /// <inheritdoc cref="Inference.Response.Log10BayesFactor"/>
    public double? Log10BayesFactor { get; internal init; }

    /// <summary>The estimator, as the command line spells it.</summary>
    public required string Estimator { get; init; }

    /// <summary>The frequency with the stimulus at rest, in rad/s.</summary>
    public required double Omega { get; init; }

    /// <summary>That frequency with its 95% interval; null in results that were stored without one.</summary>
    public Interval? OmegaInterval { get; internal init; }

    /// <summary>What the pulses do where they are too strong for a Z; else null.</summary>
    public PhaseResetting? Resetting { get; internal init; }

    /// <summary>The cycles that entered the fit.</summary>
    public required int Cycles { get; init; }

    public required IReadOnlyList<Check> Checks { get; init; }

    /// <summary>In rad per (stimulus unit · s). It is a finding only where a response was detected.</summary>
    public required PeriodicCurve Z { get; init; }

    /// <inheritdoc cref="PhaseModel.Modes"/>
    public IReadOnlyList<PeriodicCurve> Modes { get; internal init; } = [];

    /// <summary>
    /// The most that the stimulus gave within a quarter of a cycle, as |∫ I dt| in its unit · s; null without a detected
    /// response.
    /// </summary>
    public double? LargestArea { get; internal init; }

    // The interval holds the second order too, but older results have none.
    private double OmegaError =>
        Math.Max(OmegaInterval?.StandardError ?? 0, InputSize.SecondOrderShift(Omega, Z, LargestArea ?? 0));

    /// <summary>The model to predict from.</summary>
    /// <exception cref="UnanswerableException">No response was detected.</exception>
    public PhaseModel ToPhaseModel() => Verdict == Verdict.Detected
        ? new(Omega, Z) { Modes = Modes, OmegaError = OmegaError }
        : throw new UnanswerableException($"No response of {Oscillator} was detected, so its Z predicts nothing. {Reason}");
}
