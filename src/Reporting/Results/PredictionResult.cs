using PhaseFit.Forward.Predictions;

namespace PhaseFit.Reporting;

/// <summary>What <c>predict</c> found.</summary>
public sealed record PredictionResult
{
    internal PredictionResult(
        string question, string subject, bool isFullModel, IReadOnlyDictionary<string, Quantity> quantities,
        IReadOnlyList<LockedState> states) =>
        (Question, Subject, IsFullModel, Quantities, States) = (question, subject, isFullModel, quantities, states);

    /// <summary>As the command line spells it.</summary>
    public string Question { get; }

    /// <summary>The model, or the fitted oscillator or pair.</summary>
    public string Subject { get; }

    /// <summary>Whether the full equations were simulated, and not the phase model.</summary>
    public bool IsFullModel { get; }

    /// <summary>By their keys in <c>result.json</c>.</summary>
    public IReadOnlyDictionary<string, Quantity> Quantities { get; }

    /// <summary>The locked states, or the phase map's fixed points.</summary>
    public IReadOnlyList<LockedState> States { get; }

    /// <summary>The stable locks to periodic impulses, those over several impulses among them.</summary>
    public IReadOnlyList<ImpulseLock> Locks { get; internal init; } = [];
}

/// <summary>One number, by the theory and by simulation.</summary>
public sealed record Quantity
{
    internal Quantity(Interval predicted, Interval? simulated) => (Predicted, Simulated) = (predicted, simulated);

    /// <summary>With the fit's 95% interval, which has no width for equations.</summary>
    public Interval Predicted { get; }

    /// <summary>With the 95% of its sampling error; null where it was not simulated.</summary>
    public Interval? Simulated { get; }
}
