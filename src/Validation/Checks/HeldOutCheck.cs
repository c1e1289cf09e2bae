using PhaseFit.Core.Numerics;
using PhaseFit.Inference;

namespace PhaseFit.Validation.Checks;

/// <summary>Does the phase model, driven by the recorded input, foresee unseen cycles better than a constant frequency?</summary>
internal static class HeldOutCheck
{
    // A real response must help; the absence of one must leave nothing worth predicting.
    private const double NotableGain = 0.1;

    public static Check Of(IReadOnlyList<CycleOutcome> cycles, Verdict verdict)
    {
        double[] model = [.. cycles.Select(cycle => Miss(cycle, cycle.HeldOutLength))];
        double[] constant = [.. cycles.Select(cycle => Miss(cycle, cycle.ConstantLength))];

        // One stray cycle misses both predictions alike, and would hide the difference between them.
        double largest = 2 * Statistics.Quantile([.. constant.Concat(model).Select(Math.Abs)], 0.98);
        double modelError = ClippedRms(model, largest), constantError = ClippedRms(constant, largest);
        double explained = constantError > 0 ? 1 - Math.Pow(modelError / constantError, 2) : 0;
        string measured =
            $"On {Counted(cycles.Count, "held-out cycle")} the phase model misses a cycle's end by {Number(modelError, 2)} rad "
            + $"(RMS) and a constant frequency by {Number(constantError, 2)} rad";
        var (outcome, meaning) = (verdict, explained) switch
        {
            (Verdict.Detected, > 0) => (CheckOutcome.Passed, $": the model explains {Percent(explained)} of the variance."),
            (Verdict.Detected, _) =>
                (CheckOutcome.Doubtful, ". The model predicts no better, so do not rely on the shape of the curve."),
            (_, > NotableGain) =>
                (CheckOutcome.Doubtful, ". The stimulus does move the events, though no lasting shift was found: it may "
                + "leak into the signal or act only on the amplitude, or the recording may be too short."),
            _ => (CheckOutcome.Passed, ", as expected where there is no response."),
        };
        return new(WarningKind.HeldOutCycles.Code, outcome, measured + meaning)
        {
            Figures = new Dictionary<string, double>
            {
                ["cycles"] = cycles.Count,
                ["modelError"] = modelError,
                ["constantError"] = constantError,
                ["explainedShare"] = explained,
            },
        };
    }

    private static double Miss(CycleOutcome cycle, double predicted) =>
        Math.Tau * (cycle.Cycle.Length - predicted) / cycle.ConstantLength;

    private static double ClippedRms(double[] misses, double largest) =>
        Statistics.Rms(Array.ConvertAll(misses, miss => Math.Min(Math.Abs(miss), largest)));
}
