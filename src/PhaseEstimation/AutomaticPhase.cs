using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Sampling;

namespace PhaseFit.PhaseEstimation;

/// <summary>Picks the method that suits the waveform and the length of the recording, and says why.</summary>
public sealed record AutomaticPhase : PhaseEstimator
{
    // A near-sinusoid has this share of its variance in the first harmonic.
    private const double Sinusoidal = 0.95;

    // Noise beyond this share of the range makes the Hilbert angle rough, and beyond the second, a crossing too.
    private const double SomeNoise = 0.05, StrongNoise = 0.25;

    // A mean change of this share from one cycle's length to the next is too wide a band for the analytic signal.
    private const double UnevenCycles = 0.1;

    // The Hilbert transform loses three cycles at the ends, which a shorter recording cannot spare.
    private const int FewestForHilbert = 20;

    // For a response, a trigger with this share of odd intervals still beats a phase that is blurred over cycles.
    private const double MostOddForResponse = 0.15;

    // As a share of the cycle, at half its height.
    private const double WidestSpike = 0.25;

    /// <summary>Whether the phase will feed a fit of Z, which needs events that a later stimulus cannot move.</summary>
    public bool ForResponse { get; init; }

    internal override string Name => "auto";

    internal override (CycleSet Cycles, PhaseAccount Account) Follow(Survey survey)
    {
        var (method, reason) = Choose(survey);
        var origin = Origin ?? (ForResponse && method is ThresholdPhase ? SpikeOnset(survey) : null);
        var (cycles, account) = (method with { Origin = origin }).Follow(survey);
        return (cycles, account with { Reason = reason });
    }

    // A spike's onset is what triggers pulses in a closed loop. Were the cycle to end at the spike's other edge, a pulse between
    // the two would foretell that end, and pass for its cause. Null where the usual edge will do.
    private static Landmark? SpikeOnset(Survey survey)
    {
        double high = Angle.Wrap(survey.Waveform.PhaseOf(Landmark.Fall) - survey.Waveform.PhaseOf(Landmark.Rise)) / Math.Tau;
        bool rises = high < 0.5;
        if (Math.Min(high, 1 - high) > WidestSpike || survey.Trial.Trigger.Rising == rises)
            return null;
        var onset = rises ? Landmark.Rise : Landmark.Fall;
        return survey.FindTrigger(rises, level: null).OddShare <= survey.Trial.OddShare ? onset : null;
    }

    private (PhaseEstimator Method, string Reason) Choose(Survey survey)
    {
        if (ForResponse && (survey.TriggerCounts || survey.Trial.OddShare <= MostOddForResponse))
            return (new ThresholdPhase(), "A response needs events that a later stimulus cannot move, and an edge gives them.");
        if (survey.Fit is not null)
            return (new HarmonicPhase(), "The recording has few cycles, and a fit follows them through its trend to both ends.");
        if (!survey.TriggerCounts)
        {
            return (new WaveletPhase(), "No level is passed just once a cycle: at the best one, "
                + $"{Percent(survey.Trial.OddShare)} of the intervals are too long or too short. The wavelet follows the rhythm "
                + "as a whole.");
        }

        double fundamental = survey.Waveform.FundamentalShare();
        double noise = Series.Noise(survey.Trace.Values) / survey.Waveform.Range;
        string share = $"{Percent(fundamental)} of its variance is in the first harmonic";
        if (survey.Cycles.Count < FewestForHilbert)
            return (new ThresholdPhase(), "The recording is short, and a threshold loses the fewest cycles at its ends.");
        if (fundamental < Sinusoidal)
            return (new ThresholdPhase(), $"The waveform is far from a sinusoid ({share}), and one edge marks each cycle.");
        if (survey.Trial.Scatter > UnevenCycles && noise < SomeNoise)
            return (new ThresholdPhase(), "The cycles differ too much for the Hilbert transform, and one edge marks each.");
        if (noise > StrongNoise)
            return (new WaveletPhase(), $"The noise is {Percent(noise)} of the range, and the wavelet averages it away.");
        return noise > SomeNoise
            ? (new ThresholdPhase(), $"The noise is {Percent(noise)} of the range, and a fit to each edge averages it.")
            : (new HilbertPhase(), $"The waveform is close to a sinusoid: {share}.");
    }
}
