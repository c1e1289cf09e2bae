namespace PhaseFit.PhaseEstimation;

/// <summary>One event a cycle, where the signal crosses a level.</summary>
public sealed record ThresholdPhase : PhaseEstimator
{
    public double? Level { get; init; }

    internal override string Name => "threshold";
}
