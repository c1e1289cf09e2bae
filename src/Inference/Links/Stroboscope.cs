using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Links;

/// <summary>A source's phase, read once in each cycle of a target.</summary>
internal sealed class Stroboscope
{
    private const int HighestLock = 3;

    private readonly float[] _phases;

    /// <param name="target">The target's cycles.</param>
    /// <param name="source">The source in each trial.</param>
    public Stroboscope(CycleTable target, Phase[] source)
    {
        // The middle is foreseen from the cycle's start. The true middle would hold half of the cycle's own noise, and that
        // would fake a coupling wherever some phase differences are more common than others.
        Target = target;
        _phases = new float[target.Count];
        double turns = 0;
        for (int k = 0; k < _phases.Length; k++)
        {
            var phase = source[target.TrialOf(k)];
            _phases[k] = (float)Angle.Wrap(phase.At(target[k].Start + target.LocalPeriod(k) / 2));
            turns += phase.Omega * target[k].Length / Math.Tau;
        }

        Resonance = new(turns / target.Count);
        Count = _phases.Count(float.IsFinite);
        bool circulates = Enumerable.Range(1, HighestLock).All(h => Difference(Resonance.RatioOf(h)).Circulates);
        IsFirstHarmonicLocked = !circulates && Resonance.Simplest.TargetTurns == 1;
    }

    public CycleTable Target { get; }

    public Resonance Resonance { get; }

    /// <summary>The target's cycles in which the source has a phase.</summary>
    public int Count { get; }

    /// <summary>Whether a low harmonic of the phase fails to go round, and the ratio that the two keep to is 1:m.</summary>
    public bool IsFirstHarmonicLocked { get; }

    /// <summary>The source's phase in the middle of cycle k; NaN where it has none.</summary>
    public double this[int k] => _phases[k];

    public PhaseDifference Difference(Ratio ratio) =>
        new(Target, Array.ConvertAll(_phases, phase => ratio.Difference(Math.PI, phase)), Math.Tau * Resonance.Mismatch(ratio));
}
