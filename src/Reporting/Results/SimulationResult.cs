namespace PhaseFit.Reporting;

/// <summary>The truth behind a simulated recording. One unit of the model's time is a second.</summary>
public sealed record SimulationResult
{
    internal SimulationResult()
    {
    }

    public required string Model { get; init; }

    /// <summary>The stimulus's strength in the model's units; 0 without one.</summary>
    public required double StimulusStrength { get; init; }

    /// <summary>The intrinsic noise's σ in the model's units.</summary>
    public required double NoiseStrength { get; init; }

    /// <summary>The first recorded quantity against phase, which shows where phase 0 lies.</summary>
    public required PeriodicCurve Waveform { get; init; }

    /// <summary>Z of the first oscillator; null for a network of phases.</summary>
    public required PeriodicCurve? Z { get; init; }

    /// <summary>Each oscillator's ω and diffusion, and each link's Γ with its mean.</summary>
    public required NetworkModel Network { get; init; }
}
