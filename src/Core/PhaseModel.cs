namespace PhaseFit.Core;

/// <summary>An oscillator reduced to its phase: θ' = ω + Z(θ)·I(t), where I is the stimulus less its resting level.</summary>
public sealed class PhaseModel
{
    public PhaseModel(double omega, PeriodicCurve z) => (Omega, Z) = (Guard.Positive(omega), z);

    /// <summary>The frequency with the stimulus at rest, in rad/s.</summary>
    public double Omega { get; }

    /// <summary>The phase sensitivity, in rad per (stimulus unit · s). Positive is an advance.</summary>
    public PeriodicCurve Z { get; }

    /// <summary>
    /// A fitted Z's joint uncertainty: with independent standard normal ξ_k, Z + Σ ξ_k · Modes[k] is a draw from its posterior.
    /// Empty for an exact Z, and for one that was not detected.
    /// </summary>
    public IReadOnlyList<PeriodicCurve> Modes { get; internal init; } = [];

    /// <summary>The standard error of a fitted ω, in rad/s; 0 for an exact one.</summary>
    internal double OmegaError { get; init; }
}
