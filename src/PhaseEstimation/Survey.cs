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

    public Survey(Signal signal, double? periodHint, bool isStimulated = false)
    {
        Trace = new(signal);
        Trace.Bridge(AlwaysBridged);
        Period = RhythmSearch.Find(Trace, periodHint, wholePattern: isStimulated, Warnings);
        Trace.Bridge(LongestBridge);
        Gaps = FindGaps(Trace.Values);
        (Cycles, Gain, Waveform) = Conditioner.Apply(Trace, Period, CountCycles(), CountCycles, Conditioning);
    }

    public Trace Trace { get; }

    /// <summary>Roughly the period, in samples.</summary>
    public double Period { get; }

    /// <summary>The best trigger, whether or not it is good enough.</summary>
    public TriggerTrial Trial { get; private set; }

    /// <summary>From the trigger where it counts cycles, else from the wavelet ridge.</summary>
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

    public TriggerTrial FindTrigger(bool? rising, double? level) => TriggerSearch.Best(TriggerExcerpts(), Period, rising, level);

    /// <summary>Sorts the intervals between events into valid cycles and faults.</summary>
    /// <exception cref="UnanswerableException">Too few are valid.</exception>
    public CycleSet Judge(double[] events)
    {
        var cycles = new CycleSet(events, Period, Gaps);
        Silence.Mark(Trace.Values, cycles);
        Timeline.RequireEnough(Trace.Signal.Name, cycles);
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
    private CycleSet CountCycles()
    {
        float[] excerpts = TriggerExcerpts();
        Trial = TriggerSearch.Best(excerpts, Period);
        TriggerCounts = Trial.CountsCycles(excerpts);
        if (TriggerCounts)
            return Judge(Trial.Trigger.Events(Trace.Values));
        var cycles = new PhaseTransform(WaveletRidge.Angle(Trace, Period), Judge).Cycles(origin: 0);
        if (Math.Abs(Math.Log(cycles.MeanLength() / Period)) < LargestMismatch)
            return cycles;
        throw new UnanswerableException($"{Trace.Signal.Name} repeats about every {Trace.FormatDuration(Period)}, but its "
            + "single cycles cannot be followed through the noise. Record with less noise, or detect its events elsewhere and "
            + "give their times.");
    }
}
