namespace PhaseFit.Reporting;

/// <summary>What <c>network</c> found.</summary>
/// <param name="OrderParameter">R, averaged over the second half of the run.</param>
/// <param name="PredictedOrderParameter">What the theory expects of that; null where none applies.</param>
/// <param name="Threshold">The strength at which incoherence turns unstable; null where it never does or no theory
/// applies.</param>
/// <param name="Nodes">How many were simulated.</param>
public sealed record NetworkResult(double OrderParameter, double? PredictedOrderParameter, Interval? Threshold, int Nodes);
