namespace PhaseFit.Validation;

/// <summary>
/// How the runs at one strength fared. Errors are RMS, over the RMS of the exact curve; null where too few found one.
/// </summary>
/// <param name="Strength">In radians.</param>
/// <param name="Runs">The seeds that were tried.</param>
/// <param name="Detected">The runs that detected the effect.</param>
/// <param name="Limit">What limits the experiment at this strength.</param>
public sealed record RoundTripPoint(double Strength, int Runs, int Detected, RoundTripLimit Limit)
{
    /// <summary>The median over the runs.</summary>
    public double? Error { get; init; }

    /// <summary>The part of the error that differs from run to run, and that a longer recording would lower.</summary>
    public double? Noise { get; init; }

    /// <summary>The part that all runs share.</summary>
    public double? Bias { get; init; }

    /// <summary>The mean share of phases at which the 95% band holds the exact curve.</summary>
    public double? Coverage { get; init; }

    /// <summary>Why the runs found no curve; else empty.</summary>
    public string Remark { get; init; } = "";

    /// <summary>The first run's curve, in the model's phase.</summary>
    public PeriodicCurve? Example { get; init; }

    /// <summary>The exact curve. A Γ has its mean removed, and grows with the strength.</summary>
    public PeriodicCurve? Truth { get; init; }
}

/// <summary>What limits a rehearsed experiment.</summary>
public enum RoundTripLimit
{
    /// <summary>A stronger input or a longer recording would do better.</summary>
    Noise,

    /// <summary>The input is too strong for phase reduction, and no length of recording would help.</summary>
    Strength,

    /// <summary>The oscillator locked, or lost its rhythm.</summary>
    Unidentifiable,
}
