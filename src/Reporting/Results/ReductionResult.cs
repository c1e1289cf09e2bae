using PhaseFit.Forward;

namespace PhaseFit.Reporting;

/// <summary>A model's phase reduction, in its own unit of time. The members are those of <see cref="Reduction"/>.</summary>
public sealed record ReductionResult
{
    public required string Model { get; init; }

    /// <summary>Every parameter's value as it was used.</summary>
    public required IReadOnlyDictionary<string, double> Parameters { get; init; }

    public required double Period { get; init; }

    public required IReadOnlyList<double> FloquetExponents { get; init; }

    public required double ClosureError { get; init; }

    public required double NormalisationError { get; init; }

    /// <summary>The landmark at phase 0, in words.</summary>
    public required string Origin { get; init; }

    public required IReadOnlyList<ReducedVariable> Variables { get; init; }

    /// <summary>The terms that <see cref="Gamma"/> is the average of.</summary>
    public required string Coupling { get; init; }

    /// <summary>Γ between two copies, with its mean; null where the default coupling has no average.</summary>
    public required PeriodicCurve? Gamma { get; init; }

    /// <summary>The change of ω under the given heterogeneity; null without one.</summary>
    public required double? FrequencyShift { get; init; }

    public required IReadOnlyList<KickResult> Kicks { get; init; }

    /// <summary>Empty unless a parameter was swept.</summary>
    public required IReadOnlyList<SweepResult> Sweep { get; init; }

    public SystemKind Kind { get; init; }

    /// <summary>Empty unless the model is hybrid.</summary>
    public IReadOnlyList<Jump> Jumps { get; init; } = [];

    /// <summary>Empty unless the model is a pattern.</summary>
    public IReadOnlyList<PatternAxis> Space { get; init; } = [];

    /// <inheritdoc cref="Pattern.CellError"/>
    internal double? CellError { get; init; }

    /// <summary>Null unless it was asked for, as are the three that follow.</summary>
    public PhaseAmplitude? Amplitude { get; init; }

    public NoiseEffect? Noise { get; init; }

    public SlowResponse? SlowInput { get; init; }

    public CollectivePhase? Collective { get; init; }
}

/// <summary>g(θ; I) in radians, at the phases 2πi/n, for a kick of one size; NaN where the state does not return.</summary>
public sealed record KickResult(string Variable, double Size, IReadOnlyList<double> Shift);

/// <summary>
/// A swept parameter's value, with the period and the slowest Floquet exponent there, or else why there is no cycle.
/// </summary>
public sealed record SweepResult(string Parameter, double Value, double? Period, double? SlowestExponent, string? Refusal);
