using PhaseFit.Inference;
using PhaseFit.Validation;

namespace PhaseFit.Reporting;

/// <summary>One oscillator's effect on another.</summary>
public sealed record CouplingResult
{
    internal CouplingResult()
    {
    }

    public required string Source { get; init; }

    public required string Target { get; init; }

    public required Verdict Verdict { get; init; }

    /// <summary>The grounds for the verdict.</summary>
    public required string Reason { get; init; }

    /// <summary>It defines the phase difference that Γ is a function of.</summary>
    public required Ratio Ratio { get; init; }

    /// <summary>The RMS of Γ in rad/s; null where the verdict is unidentifiable.</summary>
    public required Interval? Strength { get; init; }

    /// <summary>For a locked pair: dΓ/dφ at the lock in 1/s, where the fluctuations show it.</summary>
    public required Interval? LocalSlope { get; init; }

    /// <inheritdoc cref="Coupling.Correction"/>
    public Interval? Correction { get; internal init; }

    /// <inheritdoc cref="Coupling.OtherRatios"/>
    public IReadOnlyList<RatioTerm> OtherRatios { get; internal init; } = [];

    /// <summary>The time in seconds over which the strength changes; null where it shows no clear change.</summary>
    public required double? ChangeTimeScale { get; init; }

    /// <summary>In rad/s, with mean zero. It is a finding only where the link was detected.</summary>
    public required PeriodicCurve Gamma { get; init; }

    /// <inheritdoc cref="Link.Modes"/>
    public IReadOnlyList<PeriodicCurve> Modes { get; internal init; } = [];
}

/// <summary>What concerns a fitted network as a whole.</summary>
public sealed record CouplingSummary
{
    internal CouplingSummary()
    {
    }

    /// <summary>The estimator, as the command line spells it.</summary>
    public required string Estimator { get; init; }

    public required IReadOnlyList<NodeResult> Nodes { get; init; }

    public required IReadOnlyList<PairResult> Pairs { get; init; }

    /// <inheritdoc cref="CouplingFit.ThreeWayTerms"/>
    public IReadOnlyList<ThreeWayTerm> ThreeWayTerms { get; internal init; } = [];

    public required IReadOnlyList<Check> Checks { get; init; }
}

/// <summary>An oscillator by itself.</summary>
public sealed record NodeResult
{
    internal NodeResult()
    {
    }

    public required string Name { get; init; }

    /// <summary>Its frequency without the detected links, in rad/s.</summary>
    public required double Omega { get; init; }

    /// <summary>Its phase noise D in rad²/s: noise alone makes the phase's variance grow as 2Dt.</summary>
    public required Interval Diffusion { get; init; }
}

/// <summary>How two oscillators stand to each other. The members are those of <see cref="Pair"/>.</summary>
public sealed record PairResult
{
    internal PairResult()
    {
    }

    public required string First { get; init; }

    public required string Second { get; init; }

    public required Ratio Ratio { get; init; }

    public required Interval Synchronisation { get; init; }

    public required int Slips { get; init; }

    public required Interval? Direction { get; init; }

    public Interval? RestoringRate { get; internal init; }

    public required bool IsOneOscillator { get; init; }
}
