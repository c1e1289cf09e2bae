namespace PhaseFit.PhaseEstimation;

/// <summary>Picks a method from the waveform.</summary>
public sealed record AutomaticPhase : PhaseEstimator
{
    public bool ForResponse { get; init; }

    internal override string Name => "auto";
}
