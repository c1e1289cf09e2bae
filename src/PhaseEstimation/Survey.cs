using System.Diagnostics.CodeAnalysis;
using PhaseFit.PhaseEstimation.Conditioning;
using PhaseFit.PhaseEstimation.Cycles;
using PhaseFit.PhaseEstimation.Protophases;
using PhaseFit.PhaseEstimation.Rhythms;
using PhaseFit.PhaseEstimation.Sampling;
using PhaseFit.PhaseEstimation.Triggering;

namespace PhaseFit.PhaseEstimation;

/// <summary>What every method starts from: the conditioned trace, its period, and a first count of its cycles.</summary>
internal sealed class Survey
{
    // Missing samples are bridged up to this many, or up to this share of a cycle.
    private const int AlwaysBridged = 2;
    private const double BridgedShare = 0.125;

    // Triggers are tried on four excerpts of up to 40 cycles, fewer where a cycle has very many samples.
    private const int Excerpts = 4, MostExcerptCycles = 40, FewestExcerptCycles = 6, ExcerptSamples = 1 << 15;

    // A ridge whose cycles differ from the period by more than this share has followed noise.
    private const double LargestMismatch = 0.22;

    // A trend of this share of the amplitude, or an amplitude that varies by this share, moves a threshold's events.
    private const double NotableChange = 0.1;

    // Two harmonics follow a waveform that has this share of its power in the first.
    private const double SmoothShare = 0.85;

    // An edge that must be smoothed over this share of a cycle is timed worse than the cycle as a whole.
    private const double HeavySmoothing = 0.06;

    // Spikes in bouts or in a current step, where the trigger that follows the envelope has lost them.
    private SpikeTrain? _train;

    public Survey(Signal signal, double? periodHint, bool isStimulated = false)
    {
        Trace = new(signal);
        Trace.Bridge(AlwaysBridged);
        IsCycleGiven = periodHint is not null || isStimulated;
        (Period, Evidence) = RhythmSearch.Find(Trace, periodHint, wholePattern: isStimulated, Warnings);
        Trace.Bridge(LongestBridge);
        Gaps = FindGaps(Trace.Values);
        TryTriggers();

        // The fit's trend would take up part of each kick, and so move the events by which Z is measured.
        Fit = isStimulated && TriggerCounts ? null : FitIfShort();
        var gain = Fit is null ? null : Conditioner.RemoveTrend(Trace, Fit, Conditioning);
        var cycles = Fit is null ? CountCycles() : Recount();
        (Cycles, Gain, Waveform) = Conditioner.Apply(Trace, Period, cycles, gain, Recount, Conditioning);
    }

    public Trace Trace { get; }

    /// <summary>Roughly the period, in samples.</summary>
    public double Period { get; }

    /// <summary>Whether the user's hint or a stimulus settles which of several loops is the cycle.</summary>
    public bool IsCycleGiven { get; }

    /// <summary>That there is a rhythm, on the scale of <see cref="Rhythms.Evidence"/>.</summary>
    public double Evidence { get; }

    /// <summary>For a recording of few cycles that fades, has a trend or defeats the trigger; else null.</summary>
    public HarmonicFit? Fit { get; }

    /// <summary>The best trigger, whether or not it is good enough.</summary>
    public TriggerTrial Trial { get; private set; }

    /// <summary>
    /// From the fit if there is one, else from the trigger where it counts cycles, else from the wavelet ridge.
    /// </summary>
    public CycleSet Cycles { get; }

    /// <summary>The amplitude over its mean, against position.</summary>
    public Polyline Gain { get; }

    /// <summary>Against the phase of <see cref="Cycles"/>.</summary>
    public MeanWaveform Waveform { get; }

    public List<string> Conditioning { get; } = [];

    public List<Warning> Warnings { get; } = [];

    /// <summary>The runs of missing samples that were too long to bridge.</summary>
    public IReadOnlyList<Stretch> Gaps { get; private set; }

    public int LongestBridge => Math.Max(AlwaysBridged, (int)(BridgedShare * Period));

    /// <summary>Whether the best trigger fires once a cycle.</summary>
    public bool TriggerCounts { get; private set; }

    /// <summary>The method that <see cref="Cycles"/> came from, as the command line spells it.</summary>
    public string CountedBy => Fit is not null ? "harmonic" : TriggerCounts ? "threshold" : "wavelet";

    public TriggerTrial FindTrigger(bool? rising, double? level) =>
        _train?.Trial(Trace.Values, rising, level) ?? TriggerSearch.Best(TriggerExcerpts(), Period, rising, level);

    /// <summary>Sorts the intervals between events into valid cycles and faults.</summary>
    /// <exception cref="UnanswerableException">Too few are valid.</exception>
    public CycleSet Judge(double[] events)
    {
        var cycles = new CycleSet(events, Period, Gaps);
        Silence.Mark(Trace.Values, cycles);
        Timeline.RequireEnough(Trace.Signal.Name, cycles, Timeline.FewestOfWaveform);
        return cycles;
    }

    /// <summary>Treats samples as missing wherever another trace on the same grid lacks them.</summary>
    public void ExcludeGapsOf(Trace other)
    {
        foreach (var gap in FindGaps(other.Values))
            Trace.Values.AsSpan(gap.Start, gap.Length).Fill(float.NaN);
        Gaps = FindGaps(Trace.Values);
    }

    private static List<Stretch> FindGaps(float[] values)
    {
        List<Stretch> runs = Series.Runs(values), gaps = [];
        for (int r = 0; r <= runs.Count; r++)
            gaps.Add(new(r == 0 ? 0 : runs[r - 1].End, r == runs.Count ? values.Length : runs[r].Start));
        return gaps.FindAll(gap => gap.Length > 0);
    }

    private float[] TriggerExcerpts() => Series.Excerpts(
        Trace.Values, Excerpts, (int)(Math.Clamp(ExcerptSamples / Period, FewestExcerptCycles, MostExcerptCycles) * Period));

    [MemberNotNull(nameof(Trial))]
    private void TryTriggers()
    {
        const double Unbroken = 0.9;
        float[] excerpts = TriggerExcerpts();
        Trial = TriggerSearch.Best(excerpts, Period);
        TriggerCounts = Trial.CountsCycles(excerpts);
        _train = TriggerCounts && Trial.Coverage > Unbroken ? null : SpikeTrain.In(Trace);
        if (_train is { Evidence: > Rhythms.Evidence.Enough } && RhythmSearch.IsNear(_train.Interval, Period))
        {
            Trial = _train.Trial(Trace.Values, rising: null, level: null);
            TriggerCounts = true;
        }
        else
        {
            _train = null;
        }
    }

    private HarmonicFit? FitIfShort()
    {
        if (Trace.Values.Length > HarmonicFit.MostCycles * Period)
            return null;
        var fit = new HarmonicFit(Trace, Period);
        bool isNoisy = !TriggerCounts || 2 * Trial.Trigger.Envelope.Smoothing > Math.Max(2, HeavySmoothing * Period);
        return isNoisy || (fit.FundamentalShare > SmoothShare && fit.Unsteadiness > NotableChange) ? fit : null;
    }

    private CycleSet Recount()
    {
        TryTriggers();
        return CountCycles();
    }

    private CycleSet CountCycles()
    {
        if (Fit is null && TriggerCounts)
            return Judge(Trial.Trigger.Events(Trace.Values));
        var cycles = Fit is null
            ? new PhaseTransform(WaveletRidge.Angle(Trace, Period), Judge).Cycles(origin: 0)
            : Judge(Fit.Passages(Fit.FullestOrigin));
        if (Math.Abs(Math.Log(cycles.MeanLength() / Period)) < LargestMismatch)
            return cycles;
        throw new UnanswerableException($"{Trace.Signal.Name} repeats about every {Trace.FormatDuration(Period)}, but its "
            + "single cycles cannot be followed through the noise. Record with less noise, or detect its events elsewhere and "
            + "give their times.");
    }
}
