namespace PhaseFit.Forward;

/// <summary>A simulated recording, and the truth that an analysis of it should find.</summary>
public sealed record Simulation
{
    internal Simulation(Recording recording, NetworkModel network, PeriodicCurve waveform) =>
        (Recording, Network, Waveform) = (recording, network, waveform);

    /// <summary>The signals, oscillator by oscillator, then the channel "stimulus" if there was one.</summary>
    public Recording Recording { get; }

    /// <summary>Each oscillator's ω and diffusion, and each link's Γ with its mean; one node for a lone oscillator.</summary>
    public NetworkModel Network { get; }

    /// <summary>The first observed quantity against phase, which shows where the truth's phase 0 lies.</summary>
    public PeriodicCurve Waveform { get; }

    /// <summary>ω and Z of the first oscillator, which gets the stimulus; null for a network of phases, which has no Z.</summary>
    public PhaseModel? Model { get; internal init; }

    /// <summary>The protocol's raw strength; 0 without one.</summary>
    public double StimulusStrength { get; internal init; }

    /// <summary>The intrinsic noise's raw strength σ.</summary>
    public double NoiseStrength { get; internal init; }

    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];
}
