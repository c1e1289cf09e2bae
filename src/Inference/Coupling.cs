namespace PhaseFit.Inference;

/// <summary>What was found about one oscillator's effect on another.</summary>
public sealed record Coupling
{
    internal Coupling(Link link, Verdict verdict, string reason) => (Link, Verdict, Reason) = (link, verdict, reason);

    /// <summary>
    /// The source, the target and Γ with its 95% band. Where the verdict is unidentifiable, Γ is zero and has no band.
    /// </summary>
    public Link Link { get; }

    public Verdict Verdict { get; }

    /// <summary>The grounds for the verdict, as a sentence.</summary>
    public string Reason { get; }

    /// <summary>
    /// The RMS of Γ in rad/s; null where the verdict is unidentifiable. Without a detection its interval starts at zero.
    /// </summary>
    public Interval? Strength { get; internal init; }

    /// <summary>For a locked pair: dΓ/dφ where it is locked, in 1/s; null where the fluctuations do not show it.</summary>
    public Interval? LocalSlope { get; internal init; }

    /// <summary>The strength against time; null unless the link was detected.</summary>
    public StrengthCourse? Course { get; internal init; }

    /// <summary>Q(θ_target, θ_source); null unless the link was detected and the phases can show Q.</summary>
    public Interaction? Interaction { get; internal init; }

    /// <summary>The turns that the link's phase difference makes in one cycle of the target.</summary>
    internal double Mismatch { get; init; }

    /// <summary>Before the correction for the number of links.</summary>
    internal double PValue { get; init; } = 1;
}
