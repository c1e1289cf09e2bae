using MathNet.Numerics.Distributions;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference;

namespace PhaseFit.Validation.Checks;

/// <summary>
/// Does one Z hold throughout? Each trial, or each quarter of a single recording, is given its own gain on it, and each quarter
/// its own shape.
/// </summary>
internal static class SteadinessCheck
{
    private const int Quarters = 4, FewestCycles = 12;

    // A long recording makes any difference significant, so a gain must also be this far from 1, and a shape
    // change by this share.
    private const double Significance = 0.001, NotableDeparture = 0.5, NotableChange = 0.15;

    public static Check Of(IReadOnlyList<CycleOutcome> cycles, Verdict verdict)
    {
        var change = ShapeChange.Of(cycles, Quarters);
        var bySize = OfSizes(cycles, verdict);
        if (bySize.Outcome == CheckOutcome.Doubtful || !(change.PValue < Significance && change.Share > NotableChange))
            return bySize;
        string finding =
            Invariant($"Z changes during the recording: in quarter {change.Part + 1} the shifts differ from the fitted ")
            + (verdict == Verdict.Detected ? $"ones by {Percent(change.Share)}" : "ones, though they cancel over the whole")
            + ". The curve is an average of unlike parts, so fit those apart.";
        return Check.Of(WarningKind.Steadiness, isDoubtful: true, finding) with
        {
            Figures = new Dictionary<string, double> { ["shapeChange"] = change.Share, ["pValue"] = change.PValue },
        };
    }

    private static Check OfSizes(IReadOnlyList<CycleOutcome> cycles, Verdict verdict)
    {
        if (verdict != Verdict.Detected)
            return Check.Skipped(WarningKind.Steadiness, "There is no response whose steadiness could be tested.");
        bool byTrial = cycles[^1].Trial > cycles[0].Trial;
        string kind = byTrial ? "trial" : "quarter";
        var parts = cycles.Index().GroupBy(at => byTrial ? at.Item.Trial : at.Index * Quarters / cycles.Count, at => at.Item)
            .Select(part => PartOf(part.Key + 1, [.. part])).OfType<Part>().ToList();
        double common = parts.Sum(part => part.Gain * part.Weight) / parts.Sum(part => part.Weight);
        if (parts.Count < 2 || !(common > 0))
            return Check.Skipped(WarningKind.Steadiness, $"Too few {kind}s hold enough of the response to be compared.");

        double pValue = 1 - ChiSquared.CDF(parts.Count - 1, parts.Sum(Misfit));
        var worst = parts.MaxBy(Misfit)!;
        double gain = worst.Gain / common;

        // One odd trial among very many leaves Z as it is, unless its sign shows a mistake.
        double spread = Math.Sqrt(parts.Sum(Misfit) / parts.Sum(part => part.Weight)) / common;
        bool differs = pValue < Significance && Math.Abs(gain - 1) > NotableDeparture
            && (spread > NotableDeparture / 2 || gain < 0);
        string summary = differs
            ? $"In {kind} {Number(worst.Number, 6)} the response is {Number(gain, 2)} times the fitted one, so Z is an average "
                + $"of unlike {kind}s." + (gain is < 0.2 or > 5 ? " Check the stimulus's sign and unit there." : "")
            : $"The response has much the same size in each {kind}, and keeps its shape.";
        return Check.Of(WarningKind.Steadiness, differs, summary) with
        {
            Figures = new Dictionary<string, double> { ["mostUnlikeGain"] = gain, ["pValue"] = pValue },
        };

        double Misfit(Part part) => part.Weight * Math.Pow(part.Gain - common, 2);
    }

    // The slope of the observed advance on the fitted shift. Its variance is the larger of the plain and the sandwich estimate,
    // since stimulated cycles are often the noisier ones.
    private static Part? PartOf(int number, CycleOutcome[] cycles)
    {
        if (cycles.Length < FewestCycles)
            return null;
        double[] shifts = Vectors.Centred([.. cycles.Select(cycle => cycle.Shift)]);
        double[] advances =
            Vectors.Centred([.. cycles.Select(cycle => Math.Tau * (1 - cycle.Cycle.Length / cycle.ConstantLength))]);
        double power = shifts.Sum(shift => shift * shift), gain = shifts.Zip(advances, (x, y) => x * y).Sum() / power;
        double[] squares = [.. shifts.Zip(advances, (x, y) => Math.Pow(y - gain * x, 2))];
        double variance = Math.Max(squares.Average(), shifts.Zip(squares, (x, square) => x * x * square).Sum() / power) / power;
        return variance > 0 && double.IsFinite(variance) ? new(number, gain, 1 / variance) : null;
    }

    private sealed record Part(int Number, double Gain, double Weight);
}
