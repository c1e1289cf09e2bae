namespace PhaseFit.Inference;

/// <summary>What a fit leaves for its checks.</summary>
/// <param name="Cycles">All cycles, or evenly spread runs of them from a long recording.</param>
/// <param name="Inflation">How many times more stretches of the recording disagree than their noise allows.</param>
/// <param name="OutlierShare">The share of cycles that were discounted.</param>
internal sealed record FitDiagnostics(IReadOnlyList<CycleOutcome> Cycles, double Inflation, double OutlierShare)
{
    /// <summary>Z plus the transient: how the stimulus moves the very next event. Null where no transient was fitted.</summary>
    public PeriodicCurve? NextEventResponse { get; init; }
}

/// <summary>One cycle beside the fit.</summary>
/// <param name="Trial">The index of its trial.</param>
/// <param name="Cycle">As observed.</param>
/// <param name="HeldOutLength">Its length in seconds, foreseen by a fit that never saw it.</param>
/// <param name="ConstantLength">Its length in seconds, from its neighbours' frequency and any other stimuli.</param>
/// <param name="Shift">∫ Z I dt, in radians.</param>
/// <param name="Strength">The stimulus's RMS in it, over the RMS in all.</param>
/// <param name="Residual">In radians, after drift and timing error are taken out; NaN for a trial's first cycle.</param>
internal readonly record struct CycleOutcome(
    int Trial, Cycle Cycle, double HeldOutLength, double ConstantLength, double Shift, double Strength, double Residual)
{
    /// <summary>∫ f I dt for the mean and the first harmonics f of Z; empty for a coupling.</summary>
    public double[] Exposure { get; init; } = [];
}
