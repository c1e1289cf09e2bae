namespace PhaseFit.Forward.Predictions;

/// <summary>A phase, or a phase difference, that stays as it is.</summary>
/// <param name="Phase">In radians. Its interval may reach beyond [0, 2π).</param>
/// <param name="Slope">Of the phase difference's rate, in 1/s; for impulses g′, which is the map's multiplier less 1.</param>
/// <param name="IsStable">Whether nearby phases approach it.</param>
/// <param name="Basin">The share of all starting phases that end there; null for impulses.</param>
/// <param name="Chance">The share of the posterior that has this state; 1 for an exact model.</param>
public sealed record LockedState(Interval Phase, double Slope, bool IsStable, double? Basin, double Chance);
