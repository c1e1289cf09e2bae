namespace PhaseFit.Validation;

/// <summary>A fitted curve held against a model's, once the two have been aligned.</summary>
public sealed record Comparison
{
    internal Comparison()
    {
    }

    public required Agreement Agreement { get; init; }

    /// <summary>The grounds, as a sentence or two.</summary>
    public required string Reason { get; init; }

    /// <summary>The RMS of the fit less the model, over the RMS of the fit.</summary>
    public required double Error { get; init; }

    /// <summary>The error that the fit's own band leads one to expect.</summary>
    public required double ExpectedError { get; init; }

    /// <summary>The share of phases at which the fit's 95% band holds the model's curve.</summary>
    public required double Coverage { get; init; }

    /// <summary>The model's phase, or phase difference, at the fit's phase 0, in radians.</summary>
    public required double Origin { get; init; }

    /// <summary>
    /// The model's quantity whose waveform fixed the origin; null where the origin was fitted to the curve itself.
    /// </summary>
    public required string? AlignedBy { get; init; }

    /// <summary>Seconds in one unit of the model's time.</summary>
    public required double TimeScale { get; init; }

    public required bool IsTimeScaleFitted { get; init; }

    /// <summary>For Z, the model's input per unit of the stimulus; for Γ, the factor on the coupling.</summary>
    public required double Gain { get; init; }

    public required bool IsGainFitted { get; init; }

    /// <summary>The fitted curve, with its band.</summary>
    public required PeriodicCurve Fitted { get; init; }

    /// <summary>The model's curve in the fit's phase and units.</summary>
    public required PeriodicCurve Predicted { get; init; }
}

/// <summary>Whether a model can be the oscillator that was measured.</summary>
public enum Agreement
{
    /// <summary>The data cannot tell: the band is too wide, or the phase origin could not be fixed.</summary>
    Inconclusive,

    Agrees,

    Disagrees,
}
