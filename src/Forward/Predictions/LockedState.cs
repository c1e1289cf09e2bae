namespace PhaseFit.Forward.Predictions;

/// <summary>A phase, or a phase difference, that stays as it is.</summary>
public sealed record LockedState
{
    internal LockedState(Interval phase, double slope, bool isStable, double? basin, double chance) =>
        (Phase, Slope, IsStable, Basin, Chance) = (phase, slope, isStable, basin, chance);

    /// <summary>In radians. Its interval may reach beyond [0, 2π).</summary>
    public Interval Phase { get; }

    /// <summary>Of the phase difference's rate, in 1/s; for impulses g′, which is the map's multiplier less 1.</summary>
    public double Slope { get; }

    /// <summary>Whether nearby phases approach it.</summary>
    public bool IsStable { get; }

    /// <summary>The share of all starting phases that end there; null for impulses.</summary>
    public double? Basin { get; internal init; }

    /// <summary>The share of the posterior that has this state; 1 for an exact model.</summary>
    public double Chance { get; }

    internal bool IsNear(double phase, double distance) => Math.Abs(Math.IEEERemainder(phase - Phase.Value, Math.Tau)) < distance;
}
