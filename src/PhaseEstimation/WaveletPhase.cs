namespace PhaseFit.PhaseEstimation;

/// <summary>The angle along a wavelet ridge.</summary>
public sealed record WaveletPhase : PhaseEstimator
{
    internal override string Name => "wavelet";
}
