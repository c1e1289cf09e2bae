using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Protophases;

namespace PhaseFit.PhaseEstimation;

/// <summary>
/// The angle along the ridge of a Morlet wavelet transform. It copes with strong noise, several peaks a cycle and few
/// samples, at the price of blurring the phase over about two cycles.
/// </summary>
public sealed record WaveletPhase : PhaseEstimator
{
    internal override string Name => "wavelet";

    internal override (CycleSet Cycles, PhaseAccount Account) Follow(Survey survey) =>
        FromProtophase(survey, WaveletRidge.Angle(survey.Trace, survey.Period), reach: Math.Tau);
}
