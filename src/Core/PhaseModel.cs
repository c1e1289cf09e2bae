namespace PhaseFit.Core;

/// <summary>An oscillator reduced to its phase: θ' = ω + Z(θ)·I(t), where I is the stimulus less its resting level.</summary>
public sealed class PhaseModel
{
    public PhaseModel(double omega, PeriodicCurve z)
    {
        ArgumentNullException.ThrowIfNull(z);
        Omega = Guard.Positive(omega);
        Z = z;
    }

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

    /// <summary>Why Z is no finding; null where it is one.</summary>
    internal string? Refusal { get; init; }

    /// <summary>The model itself, for anything that is about to predict from it.</summary>
    /// <exception cref="UnanswerableException">It comes from a fit that found no curve.</exception>
    internal static PhaseModel ToPredictFrom(PhaseModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return model.Refusal is null ? model : throw new UnanswerableException(model.Refusal);
    }
}
