namespace PhaseFit.Inference;

/// <summary>An oscillator's phase and the stimulus that it was given, on one clock.</summary>
public sealed record StimulusTrial(Phase Phase, Signal Stimulus)
{
    /// <summary>Where the trial is many short sweeps, laid end to end; else null.</summary>
    internal SweepClock? Sweeps { get; init; }
}
