namespace PhaseFit.Forward.Predictions;

/// <summary>The detunings at which a lock exists, in rad/s.</summary>
public sealed record DetuningRange(Interval Lowest, Interval Highest, Interval Width);
