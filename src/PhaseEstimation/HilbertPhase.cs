using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Protophases;

namespace PhaseFit.PhaseEstimation;

/// <summary>
/// The angle of the analytic signal. It suits smooth waveforms with one peak a cycle. It is not causal, and it halves
/// changes of phase that are faster than the oscillation, so it biases a fit of Z.
/// </summary>
public sealed record HilbertPhase : PhaseEstimator
{
    internal override string Name => "hilbert";

    internal override (CycleSet Cycles, PhaseAccount Account) Follow(Survey survey) =>
        FromProtophase(survey, AnalyticSignal.Angle(survey.Trace, survey.Period, survey.Waveform.Mean), AnalyticSignal.Reach);
}
