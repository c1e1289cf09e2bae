using PhaseFit.Forward.Predictions;

namespace PhaseFit.Reporting;

/// <summary>What <c>predict</c> found.</summary>
/// <param name="Question">As the command line spells it.</param>
/// <param name="Subject">The model, or the fitted oscillator or pair.</param>
/// <param name="IsFullModel">Whether the full equations were simulated, and not the phase model.</param>
/// <param name="Quantities">By their keys in <c>result.json</c>.</param>
/// <param name="States">The locked states, or the phase map's fixed points.</param>
public sealed record PredictionResult(
    string Question, string Subject, bool IsFullModel, IReadOnlyDictionary<string, Quantity> Quantities,
    IReadOnlyList<LockedState> States);

/// <summary>One number, by the theory and by simulation.</summary>
/// <param name="Predicted">With the fit's 95% interval, which has no width for equations.</param>
/// <param name="Simulated">With the 95% of its sampling error; null where it was not simulated.</param>
public sealed record Quantity(Interval Predicted, Interval? Simulated);
