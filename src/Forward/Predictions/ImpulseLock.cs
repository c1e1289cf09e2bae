using System.Collections.Immutable;

namespace PhaseFit.Forward.Predictions;

/// <summary>A stable lock to periodic impulses, which repeats after one impulse or several.</summary>
public sealed class ImpulseLock
{
    internal ImpulseLock(int turns, ImmutableArray<double> phases, double multiplier, double chance) =>
        (Turns, Phases, Multiplier, Chance) = (turns, phases, multiplier, chance);

    /// <summary>Of the oscillator, until the lock repeats.</summary>
    public int Turns { get; }

    /// <summary>In radians, just before each impulse until the lock repeats.</summary>
    public ImmutableArray<double> Phases { get; }

    /// <summary>The factor on a small deviation in that time.</summary>
    public double Multiplier { get; }

    /// <summary>The share of the posterior that has a lock of this ratio; 1 for an exact model.</summary>
    public double Chance { get; }
}
