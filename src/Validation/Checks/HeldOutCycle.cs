using PhaseFit.Inference;

namespace PhaseFit.Validation.Checks;

/// <summary>A cycle's length in seconds: as observed, as the phase model predicts it, and at a constant frequency.</summary>
internal readonly record struct HeldOutCycle(double Observed, double Predicted, double Constant)
{
    public static HeldOutCycle Of(CycleOutcome outcome) =>
        new(outcome.Cycle.Length, outcome.HeldOutLength, outcome.ConstantLength);
}
