using PhaseFit.Validation;

namespace PhaseFit.Reporting;

/// <summary>A model held against a fit, or against itself in a round trip.</summary>
public sealed record ValidationResult
{
    internal ValidationResult()
    {
    }

    public required string Model { get; init; }

    /// <summary>One for each curve of the fit that was detected; empty for a round trip.</summary>
    public required IReadOnlyList<ComparisonResult> Comparisons { get; init; }

    /// <summary>One for each strength; empty where a fit was compared.</summary>
    public required IReadOnlyList<RoundTripPoint> RoundTrip { get; init; }
}

/// <summary>One fitted curve against the model.</summary>
public sealed record ComparisonResult
{
    internal ComparisonResult(string source, string target, bool isCoupling, Comparison comparison) =>
        (Source, Target, IsCoupling, Comparison) = (source, target, isCoupling, comparison);

    /// <summary>The stimulus for a Z, or the source of a link.</summary>
    public string Source { get; }

    /// <summary>The oscillator that is acted on.</summary>
    public string Target { get; }

    /// <summary>Whether the curve is a Γ.</summary>
    public bool IsCoupling { get; }

    /// <summary>How it fared.</summary>
    public Comparison Comparison { get; internal init; }
}
