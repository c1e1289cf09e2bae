using static PhaseFit.Core.Bearing;

namespace PhaseFit.Core;

// The warnings that the analysis of a recording can raise. A check that is doubtful raises the one of its own name.
internal sealed partial class WarningKind
{
    // Channels and trials.
    public static readonly WarningKind
        ChannelLeftOut = new("channel-left-out", Qualifies),
        GuessedStimulus = new("guessed-stimulus", Qualifies, "Name the stimulus with --stimulus."),
        NoFit = new("no-fit", Qualifies),
        TrialLeftOut = new("trial-left-out", Qualifies),
        WildSamples = new("wild-samples", Housekeeping);

    // The phase.
    public static readonly WarningKind
        Clipping = new("clipping", Qualifies, "Lower the gain or widen the input range."),
        ExtraEvents = new("extra-events", Housekeeping),
        FewSamples = new("few-samples", Qualifies, "Sample 30 or more times a cycle to resolve them."),
        Gap = new("gap", Housekeeping),
        IrregularRhythm = new("irregular-rhythm", Housekeeping),
        MainsFrequency = new("mains-frequency", Undermines, "Make sure that it is not hum."),
        MiscountedCycles = new("miscounted-cycles", Undermines),
        MissedEvents = new("missed-events", Housekeeping),
        MuchLeftOut = new("much-left-out", Qualifies, "Check the events against the signal in the report."),
        Pause = new("pause", Housekeeping),
        SecondRhythm = new("second-rhythm", Qualifies, "To follow it instead, give it with --period."),
        UnevenTime = new("uneven-time", Housekeeping),
        WeakRhythm = new("weak-rhythm", Undermines, "Confirm it on a longer recording or another channel.");

    // What a stimulus could show of Z.
    public static readonly WarningKind
        NarrowStimulus = new("narrow-stimulus", Undermines, "Use brief pulses, noise or a sweep of frequencies."),
        NonlinearPulses = new("nonlinear-pulses", Qualifies),
        SmoothedPhase = new("smoothed-phase", Qualifies, "The threshold method suits Z better."),
        StimulusMissing = new("stimulus-missing", Qualifies),
        UnknownMean = new("unknown-mean", Qualifies, "Add pulses of one sign, with free cycles between them."),
        UnmetPhases = new("unmet-phases", Qualifies, "Give pulses at those phases to measure it."),
        UnresolvedPulses = new("unresolved-pulses", Qualifies, "Record the stimulus itself, with several samples to a pulse."),
        UnsettledPulses = new("unsettled-pulses", Undermines, "The Bayesian fit models this.");

    // Checks of a fit.
    public static readonly WarningKind
        BoostedTrees = new("boosted-trees", Qualifies),
        EstimatorAgreement = new("estimator-agreement", Qualifies),
        HeldOutCycles = new("held-out-cycles", Undermines),
        ImpliedShifts = new("implied-shifts", Undermines, "Use brief pulses or noise, and the Bayesian fit."),
        Linearity = new("linearity", Qualifies),
        NoLimitCycle = new("no-limit-cycle", Undermines, "Describe it by its transfer function instead."),
        Residuals = new("residuals", Qualifies),
        SignalLeak = new("signal-leak", Undermines),
        Simulation = new("simulation", Qualifies),
        Steadiness = new("steadiness", Qualifies),
        StimulusLatency = new("stimulus-latency", Undermines, "Measure the dead time, and give it with --stimulus-delay."),
        Surrogates = new("surrogates", Undermines);

    // Coupling.
    public static readonly WarningKind
        AmbiguousRatio = new("ambiguous-ratio", Qualifies, "Tune the oscillators closer."),
        CouplingChanges = new("coupling-changes", Qualifies),
        HigherOrderCoupling = new("higher-order-coupling", Qualifies),
        OneOscillator = new("one-oscillator", Qualifies, "Keep one of each."),
        UnidentifiableLinks = new("unidentifiable-links", Qualifies);
}
