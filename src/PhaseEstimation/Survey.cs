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

    // A trigger counts the cycles while at most this share of its intervals are not single cycles.
    private const double MostOdd = 0.05, MostOddAmongSpikes = 0.25;

    public Survey(Signal signal, double? periodHint)
    {
        Trace = new(signal);
        Trace.Bridge(AlwaysBridged);
        Period = RhythmSearch.Find(Trace, periodHint, Warnings);
        Trace.Bridge(LongestBridge);
        Gaps = FindGaps(Trace.Values);
        Trial = FindTrigger();
        Cycles = Conditioner.Apply(Trace, Period, CountCycles(), Recount, Conditioning);
        Waveform = MeanWaveform.Sketch(Trace.Values, Cycles);

        CycleSet Recount()
        {
            Trial = FindTrigger();
            return CountCycles();
        }
    }

    public Trace Trace { get; }

    /// <summary>Roughly the period, in samples.</summary>
    public double Period { get; }

    /// <summary>The best trigger, whether or not it is good enough.</summary>
    public TriggerTrial Trial { get; private set; }

    /// <summary>From the trigger where it counts cycles, else from the wavelet ridge.</summary>
    public CycleSet Cycles { get; }

    /// <summary>Against the phase of <see cref="Cycles"/>.</summary>
    public MeanWaveform Waveform { get; }

    public List<string> Conditioning { get; } = [];

    public List<Warning> Warnings { get; } = [];

    /// <summary>The runs of missing samples that were too long to bridge.</summary>
    public IReadOnlyList<Stretch> Gaps { get; private set; }

    public int LongestBridge => Math.Max(AlwaysBridged, (int)(BridgedShare * Period));

    /// <summary>Whether the trigger fires once a cycle. Where its edge is sharp, odd intervals are the oscillator's own.</summary>
    public bool TriggerCounts => Trial.OddShare <= (Trial.EdgeWidth < Period / 16 && Trial.Trigger.Rest == 0 ? MostOddAmongSpikes : MostOdd);

    public TriggerTrial FindTrigger(bool? rising = null, double? level = null)
    {
        double cycles = Math.Clamp(ExcerptSamples / Period, FewestExcerptCycles, MostExcerptCycles);
        return TriggerSearch.Best(Series.Excerpts(Trace.Values, Excerpts, (int)(cycles * Period)), Period, rising, level);
    }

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

    private CycleSet CountCycles() => TriggerCounts
        ? Judge(Trial.Trigger.Events(Trace.Values))
        : new PhaseTransform(WaveletRidge.Angle(Trace.Values, Period), Judge).Cycles(origin: 0);
}
