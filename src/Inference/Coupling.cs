namespace PhaseFit.Inference;

/// <summary>What was found about one oscillator's effect on another.</summary>
public sealed record Coupling
{
    internal Coupling(Link link, Verdict verdict, string reason) => (Link, Verdict, Reason) = (link, verdict, reason);

    /// <summary>
    /// The source, the target and Γ with its 95% band. Where the verdict is unidentifiable, Γ is zero and has no band.
    /// </summary>
    public Link Link { get; internal init; }

    public Verdict Verdict { get; }

    /// <summary>The grounds for the verdict, as a sentence.</summary>
    public string Reason { get; internal init; }

    /// <summary>
    /// The RMS of Γ in rad/s; null where the verdict is unidentifiable. Without a detection its interval starts at zero.
    /// </summary>
    public Interval? Strength { get; internal init; }

    /// <summary>For a locked pair: dΓ/dφ where it is locked, in 1/s; null where the fluctuations do not show it.</summary>
    public Interval? LocalSlope { get; internal init; }

    /// <summary>For a locked pair: the share of a departure from the lock that the target takes back in one cycle.</summary>
    public Interval? Correction { get; internal init; }

    /// <summary>The link's clear terms at other ratios than that of its Γ, the strongest first.</summary>
    public IReadOnlyList<RatioTerm> OtherRatios { get; internal init; } = [];

    /// <summary>The strength against time; null unless the link was detected.</summary>
    public StrengthCourse? Course { get; internal init; }

    /// <summary>Q(θ_target, θ_source); null unless the link was detected and the phases can show Q.</summary>
    public Interaction? Interaction { get; internal init; }

    /// <summary>The turns that the link's phase difference makes in one cycle of the target.</summary>
    internal double Mismatch { get; init; }

    /// <summary>Whether it was found only by its changes, so that its mean Γ may be zero.</summary>
    internal bool AveragesAway { get; init; }

    /// <summary>Before the correction for the number of links.</summary>
    internal double PValue { get; init; } = 1;
}

/// <summary>A part of a link that goes with the phase difference of one ratio.</summary>
public sealed record RatioTerm
{
    internal RatioTerm(Ratio ratio, Interval strength) => (Ratio, Strength) = (ratio, strength);

    public Ratio Ratio { get; }

    /// <summary>Its RMS in rad/s.</summary>
    public Interval Strength { get; }
}
