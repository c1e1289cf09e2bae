namespace PhaseFit.Validation;

/// <summary>
/// How the runs at one strength fared. Errors are RMS, over the RMS of the exact curve; null where too few found one.
/// </summary>
public sealed record RoundTripPoint
{
    internal RoundTripPoint(double strength, int runs, int detected, RoundTripLimit limit) =>
        (Strength, Runs, Detected, Limit) = (strength, runs, detected, limit);

    /// <summary>In radians.</summary>
    public double Strength { get; }

    /// <summary>The seeds that were tried.</summary>
    public int Runs { get; }

    /// <summary>The runs that detected the effect.</summary>
    public int Detected { get; }

    /// <summary>What limits the experiment at this strength.</summary>
    public RoundTripLimit Limit { get; }

    /// <summary>The median over the runs.</summary>
    public double? Error { get; internal init; }

    /// <summary>The part of the error that differs from run to run, and that a longer recording would lower.</summary>
    public double? Noise { get; internal init; }

    /// <summary>The part that all runs share.</summary>
    public double? Bias { get; internal init; }

    /// <summary>The mean share of phases at which the 95% band holds the exact curve.</summary>
    public double? Coverage { get; internal init; }

    /// <summary>Why the runs found no curve; else empty.</summary>
    public string Remark { get; internal init; } = "";

    /// <summary>The first run's curve, in the model's phase.</summary>
    public PeriodicCurve? Example { get; internal init; }

    /// <summary>The exact curve. A Γ has its mean removed, and grows with the strength.</summary>
    public PeriodicCurve? Truth { get; internal init; }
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
