namespace PhaseFit.PhaseEstimation;

/// <summary>The angle in the plane of two channels.</summary>
public sealed record PlanePhase(Signal Second) : PhaseEstimator
{
    internal override string Name => "plane";
}
