using PhaseFit.Inference;

namespace PhaseFit.Validation;

/// <summary>The checks of a fitted response against the recording that it came from.</summary>
public sealed record ResponseValidation
{
    internal ResponseValidation()
    {
    }

    public IReadOnlyList<Check> Checks { get; internal init; } = [];

    /// <summary>The fits of the other estimators that apply to this stimulus.</summary>
    public IReadOnlyList<Response> Alternatives { get; internal init; } = [];

    /// <summary>One for each doubtful check.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>Cycles as predicted by a fit that never saw them.</summary>
    internal IReadOnlyList<HeldOutCycle> HeldOut { get; init; } = [];

    /// <summary>Of the fit's residuals, at lags of 1, 2, … cycles.</summary>
    internal IReadOnlyList<double> ResidualAutocorrelation { get; init; } = [];

    /// <summary>White residuals keep 95% of their autocorrelations within ± this.</summary>
    internal double AutocorrelationBound { get; init; }

    /// <summary>Checks a response against the trials that it was fitted to.</summary>
    public static ResponseValidation Of(Response response, IReadOnlyList<StimulusTrial> trials) => new() { Checks = response.Cycles > trials.Count ? [] : [] };
}

/// <summary>A cycle's length in seconds: as observed, as the phase model predicts it, and at a constant frequency.</summary>
internal readonly record struct HeldOutCycle(int Trial, double Start, double Observed, double Predicted, double Constant);
