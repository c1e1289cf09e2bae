using PhaseFit.Forward;

namespace PhaseFit.Reporting;

/// <summary>A model's phase reduction, in its own unit of time. The members are those of <see cref="Reduction"/>.</summary>
public sealed record ReductionResult
{
    internal ReductionResult()
    {
    }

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

    public SystemKind Kind { get; internal init; }

    /// <summary>Empty unless the model is hybrid.</summary>
    public IReadOnlyList<Jump> Jumps { get; internal init; } = [];

    /// <summary>Empty unless the model is a pattern.</summary>
    public IReadOnlyList<PatternAxis> Space { get; internal init; } = [];

    /// <inheritdoc cref="Pattern.CellError"/>
    internal double? CellError { get; init; }

    /// <summary>Null unless it was asked for, as are the three that follow.</summary>
    public PhaseAmplitude? Amplitude { get; internal init; }

    public NoiseEffect? Noise { get; internal init; }

    public SlowResponse? SlowInput { get; internal init; }

    public CollectivePhase? Collective { get; internal init; }
}

/// <summary>g(θ; I) in radians, at the phases 2πi/n, for a kick of one size; NaN where the state does not return.</summary>
public sealed record KickResult
{
    internal KickResult(string variable, double size, IReadOnlyList<double> shift) =>
        (Variable, Size, Shift) = (variable, size, shift);

    public string Variable { get; }

    public double Size { get; }

    public IReadOnlyList<double> Shift { get; }
}

/// <summary>
/// A swept parameter's value, with the period and the slowest Floquet exponent there, or else why there is no cycle.
/// </summary>
public sealed record SweepResult
{
    internal SweepResult(string parameter, double value, double? period, double? slowestExponent, string? refusal) =>
        (Parameter, Value, Period, SlowestExponent, Refusal) = (parameter, value, period, slowestExponent, refusal);

    public string Parameter { get; }

    public double Value { get; }

    public double? Period { get; }

    public double? SlowestExponent { get; }

    public string? Refusal { get; }
}
