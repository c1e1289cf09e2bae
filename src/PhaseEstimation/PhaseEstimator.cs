using PhaseFit.PhaseEstimation.Conditioning;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Protophases;

namespace PhaseFit.PhaseEstimation;

/// <summary>A way to get an oscillator's phase from its waveform.</summary>
public abstract record PhaseEstimator
{
    private protected PhaseEstimator()
    {
    }

    /// <summary>The period to within about 40%, in seconds. Null searches all periods.</summary>
    public double? PeriodHint
    {
        get;
        init => field = value is { } seconds ? Guard.Positive(seconds, nameof(PeriodHint)) : null;
    }

    /// <summary>The landmark at phase 0. Null takes the method's natural one.</summary>
    public Landmark? Origin
    {
        get;
        init => field = value is null or (>= Landmark.Rise and <= Landmark.Minimum)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Origin), value, "Must be a landmark.");
    }

    /// <summary>The method's name as the command line spells it.</summary>
    internal abstract string Name { get; }

    /// <summary>Finds the period, removes hum and baseline wander where there are any, and follows the phase.</summary>
    /// <exception cref="UnanswerableException">The signal does not oscillate, or has too few cycles.</exception>
    /// <exception cref="InputException">An option does not fit the signal.</exception>
    public Phase Estimate(Signal signal) => Estimate(signal, stimulus: null);

    /// <summary>
    /// For a stimulated oscillator: an artefact of the stimulus is subtracted first, and two unlike loops count as one cycle.
    /// </summary>
    /// <inheritdoc cref="Estimate(Signal)" path="/exception"/>
    public Phase Estimate(Signal signal, Signal? stimulus)
    {
        ArgumentNullException.ThrowIfNull(signal);
        List<Warning> wild = [];
        var phase = FromTame(WildSamples.Remove(signal, wild), stimulus is null ? null : WildSamples.Remove(stimulus, []));
        return wild.Count == 0 ? phase : phase.With(wild);
    }

    internal abstract (CycleSet Cycles, PhaseAccount Account) Follow(Survey survey);

    private protected virtual Phase FromTame(Signal signal, Signal? stimulus)
    {
        if (stimulus is not { PulseList: null } || StimulusArtefact.Find(signal, stimulus) is not { } artefact)
            return FromSamples(signal, isStimulated: stimulus is not null, doneBefore: []);
        return (artefact.ShortestPeriod > 0 ? AsRecorded() : null)
            ?? FromSamples(artefact.Subtracted(), isStimulated: true, ["An artefact of the stimulus was subtracted."]);

        // Null unless the artefact may be the oscillator's own response.
        Phase? AsRecorded()
        {
            try
            {
                var phase = FromSamples(signal, isStimulated: true, doneBefore: []);
                return Math.Tau / phase.Omega < artefact.ShortestPeriod ? phase : null;
            }
            catch (UnanswerableException)
            {
                return null;
            }
        }
    }

    private protected static string Describe(Landmark landmark, string level) => landmark switch
    {
        Landmark.Rise => $"the rising edge through {level}",
        Landmark.Fall => $"the falling edge through {level}",
        Landmark.Maximum => "the maximum of the mean waveform",
        _ => "the minimum of the mean waveform",
    };

    /// <summary>Transforms a protophase into a phase that starts at the chosen landmark, or else at the natural one.</summary>
    private protected (CycleSet Cycles, PhaseAccount Account) FromProtophase(
        Survey survey, Protophase protophase, double reach, Landmark natural = Landmark.Maximum)
    {
        var transform = new PhaseTransform(protophase, survey.Judge);
        var waveform = MeanWaveform.Sketch(survey.Trace.Values, transform.Cycles(origin: 0));
        var landmark = Origin ?? natural;
        double origin = waveform.PhaseOf(landmark);
        return (transform.Cycles(origin), new()
        {
            Method = Name,
            Origin = Describe(landmark, survey.Trace.FormatLevel((waveform.Low + waveform.High) / 2)),
            ProtophaseLead = transform.Lead(origin),
            EventReach = reach,
        });
    }

    private Phase FromSamples(Signal signal, bool isStimulated, string[] doneBefore)
    {
        LargeArray.ReclaimAfter(isStimulated ? signal.Time.Count : 0);
        var survey = new Survey(signal, PeriodHint, isStimulated);
        LargeArray.ReclaimAfter(signal.Time.Count);
        var (cycles, account) = Follow(survey);
        LargeArray.ReclaimAfter(signal.Time.Count);
        return PhaseAssembly.Build(survey, cycles, account with { Conditioning = doneBefore });
    }
}
