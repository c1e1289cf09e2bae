using PhaseFit.Validation;

namespace PhaseFit.Reporting;

/// <summary>A model held against a fit, or against itself in a round trip.</summary>
public sealed record ValidationResult
{
    public required string Model { get; init; }

    /// <summary>One for each curve of the fit that was detected; empty for a round trip.</summary>
    public required IReadOnlyList<ComparisonResult> Comparisons { get; init; }

    /// <summary>One for each strength; empty where a fit was compared.</summary>
    public required IReadOnlyList<RoundTripPoint> RoundTrip { get; init; }
}

/// <summary>One fitted curve against the model.</summary>
/// <param name="Source">The stimulus for a Z, or the source of a link.</param>
/// <param name="Target">The oscillator that is acted on.</param>
/// <param name="IsCoupling">Whether the curve is a Γ.</param>
/// <param name="Comparison">How it fared.</param>
public sealed record ComparisonResult(string Source, string Target, bool IsCoupling, Comparison Comparison);
