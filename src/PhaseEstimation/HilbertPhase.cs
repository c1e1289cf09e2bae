namespace PhaseFit.PhaseEstimation;

/// <summary>The angle of the analytic signal.</summary>
public sealed record HilbertPhase : PhaseEstimator
{
    internal override string Name => "hilbert";
}
