namespace PhaseFit.Reporting;

/// <summary>What <c>network</c> found.</summary>
public sealed record NetworkResult
{
    internal NetworkResult(double orderParameter, double? predictedOrderParameter, Interval? threshold, int nodes) =>
        (OrderParameter, PredictedOrderParameter, Threshold, Nodes) = (orderParameter, predictedOrderParameter, threshold, nodes);

    /// <summary>R, averaged over the second half of the run.</summary>
    public double OrderParameter { get; }

    /// <summary>R_n = |mean of e^(inθ)| for n = 1, 2, …, likewise; empty in a result that was stored without them.</summary>
    public IReadOnlyList<double> OrderParameters { get; internal init; } = [];

    /// <summary>The same from the full equations; empty where they were not simulated.</summary>
    public IReadOnlyList<double> FullOrderParameters { get; internal init; } = [];

    /// <summary>What the theory expects of that; null where none applies.</summary>
    public double? PredictedOrderParameter { get; }

    /// <summary>The strength at which incoherence turns unstable; null where it never does or no theory applies.</summary>
    public Interval? Threshold { get; }

    /// <summary>How many were simulated.</summary>
    public int Nodes { get; }
}
