using PhaseFit.Forward.Lab;

namespace PhaseFit.Forward;

/// <summary>An experiment to simulate. One unit of the model's time is recorded as one second.</summary>
public sealed record VirtualLab
{
    /// <summary>The recording's length, in periods of the model or of a network's first oscillator.</summary>
    public double Cycles
    {
        get;
        init => field = Option.Within(value, 1, 1e12, "The number of cycles");
    } = 500;

    /// <summary>The default is no whole number, so that the samples do not keep to the same phases.</summary>
    public double SamplesPerCycle
    {
        get;
        init => field = Option.Within(value, 2, 1e9, "The number of samples in a cycle");
    } = 200.618;

    /// <summary>It acts on the first oscillator.</summary>
    public Protocol? Stimulus { get; init; }

    /// <summary>
    /// Unrecorded white noise on every oscillator's input. Raw, it is σ in ⟨ξ(t) ξ(s)⟩ = σ² δ(t − s); in radians, the standard
    /// deviation of the phase that it adds in a cycle.
    /// </summary>
    public Strength IntrinsicNoise { get; init; }

    public Sensor Sensor { get; init; } = new();

    public int Seed { get; init; } = 1;

    /// <summary>
    /// Simulates a model that has equations; by default one copy, in full, driven and observed in its first variable.
    /// </summary>
    /// <exception cref="InputException">A name is unknown, or the run cannot fit in memory.</exception>
    /// <exception cref="UnanswerableException">The input drives the equations where they cannot be followed.</exception>
    public Simulation Run(Reduction reduction, Rig? rig = null, CancellationToken cancellation = default) =>
        Bench.Of(this, reduction, rig ?? new()).Run(cancellation);

    /// <summary>Simulates θ′ = ω + Z(θ)·I(t) and records the waveform at θ, in the channel "signal".</summary>
    public Simulation Run(PhaseModel model, PeriodicCurve waveform, CancellationToken cancellation = default) =>
        Bench.Of(this, model, waveform).Run(cancellation);

    /// <summary>Simulates a network of phases with its nodes' own noise, and records the waveform at each phase.</summary>
    public Simulation Run(NetworkModel network, PeriodicCurve waveform, CancellationToken cancellation = default) =>
        Bench.Of(this, network, waveform).Run(cancellation);
}

/// <summary>How a model with equations is wired into the virtual lab.</summary>
public sealed record Rig
{
    /// <summary>The variable to whose rate the stimulus and the noise are added; null is the first.</summary>
    public string? Input { get; init; }

    /// <summary>The variables, fixed variables or aux quantities to record; none means the first variable.</summary>
    public IReadOnlyList<string> Observed { get; init; } = [];

    /// <summary>Coupled copies, in place of one oscillator.</summary>
    public Ensemble? Ensemble { get; init; }

    public Dynamics Dynamics { get; init; }
}

/// <summary>Which equations the virtual lab integrates.</summary>
public enum Dynamics
{
    FullEquations,

    /// <summary>The reduced equations, for which the truth is exact at any strength.</summary>
    PhaseModel,
}
