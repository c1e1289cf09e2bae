using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Links;

/// <summary>A source's phase, read once in each cycle of a target.</summary>
internal sealed class Stroboscope
{
    private const int HighestLock = 3, FirstCycles = 200;

    private readonly float[] _phases;

    /// <param name="target">The target's cycles.</param>
    /// <param name="source">The source in each trial.</param>
    public Stroboscope(CycleTable target, Phase[] source)
    {
        // The middle is foreseen from the cycle's start. The true middle would hold half of the cycle's own noise, and that
        // would fake a coupling wherever some phase differences are more common than others.
        Target = target;
        Source = source;
        _phases = new float[target.Count];
        double turns = 0;
        for (int k = 0, cycle = -1; k < _phases.Length; k++)
        {
            var phase = source[target.TrialOf(k)];
            cycle = target.StartsTrial(k) ? -1 : cycle;
            _phases[k] = (float)Angle.Wrap(phase.At(target[k].Start + target.LocalPeriod(k) / 2, ref cycle));
            turns += phase.Omega * target[k].Length / Math.Tau;
        }

        Resonance = new(turns / target.Count);
        Count = _phases.Count(float.IsFinite);
        IsFirstHarmonicLocked = Resonance.Simplest.TargetTurns == 1
            && !Enumerable.Range(1, HighestLock).Select(Resonance.RatioOf).Distinct().All(Circulates);
    }

    public CycleTable Target { get; }

    /// <summary>The source in each trial.</summary>
    public Phase[] Source { get; }

    /// <summary>How the target's phase was found.</summary>
    public PhaseAccount TargetAccount { get; init; } = new();

    /// <summary>Whether either's events were timed from so much of the signal that neighbours share their error.</summary>
    public bool SharesTimingWindows => Math.Max(TargetAccount.EventReach, Source[0].Account.EventReach) > Math.PI;

    /// <summary>Whether either was given as times, and not as a signal.</summary>
    public bool HasListedEvents => TargetAccount.IsListed || Source[0].Account.IsListed;

    public Resonance Resonance { get; }

    /// <summary>The target's cycles in which the source has a phase.</summary>
    public int Count { get; }

    /// <summary>Whether a low harmonic of the phase fails to go round, and the ratio that the two keep to is 1:m.</summary>
    public bool IsFirstHarmonicLocked { get; }

    /// <summary>The source's phase in the middle of cycle k; NaN where it has none.</summary>
    public double this[int k] => _phases[k];

    public PhaseDifference Difference(Ratio ratio) => Difference(ratio, _phases.Length);

    /// <summary>Whether φ goes round. Mostly the first cycles show it, which spares a large network the rest.</summary>
    public bool Circulates(Ratio ratio) =>
        (_phases.Length > 2 * FirstCycles && Difference(ratio, FirstCycles).Circulates) || Difference(ratio).Circulates;

    private PhaseDifference Difference(Ratio ratio, int cycles)
    {
        var wrapped = new double[cycles];
        for (int k = 0; k < cycles; k++)
            wrapped[k] = ratio.Difference(Math.PI, _phases[k]);
        return new(Target, wrapped, Math.Tau * Resonance.Mismatch(ratio));
    }
}
