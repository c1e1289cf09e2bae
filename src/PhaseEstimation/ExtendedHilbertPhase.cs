namespace PhaseFit.PhaseEstimation;

/// <summary>The Hilbert phase with fast modulation restored.</summary>
public sealed record ExtendedHilbertPhase : PhaseEstimator
{
    internal override string Name => "extended-hilbert";
}
