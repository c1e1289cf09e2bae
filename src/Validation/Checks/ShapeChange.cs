using MathNet.Numerics.Distributions;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference;

namespace PhaseFit.Validation.Checks;

/// <summary>How far the residuals of each part of a recording ask for another Z: a score test on its first harmonics.</summary>
/// <param name="Part">The one that departs most, from 0.</param>
/// <param name="Share">The RMS of that part's change to the shifts, beyond chance, over the RMS of the fitted shifts.</param>
/// <param name="PValue">Of no change in any part.</param>
internal readonly record struct ShapeChange(int Part, double Share, double PValue)
{
    private const int FewestPerTerm = 4;

    public static ShapeChange Of(IReadOnlyList<CycleOutcome> all, int count)
    {
        CycleOutcome[] cycles = [.. all.Where(cycle => !double.IsNaN(cycle.Residual) && cycle.Exposure.Any(area => area != 0))];
        if (cycles.Length == 0 || cycles.Length < count * FewestPerTerm * cycles[0].Exposure.Length)
            return new(0, 0, 1);

        // What all parts ask for alike is a misfit of the one Z, and no change.
        double[] common = Fit(cycles, cycle => cycle.Residual).Coefficients;
        var parts = Array.ConvertAll([.. cycles.Chunk((cycles.Length + count - 1) / count)], part => (Rows: part.Length,
            Fit: Fit(part, cycle => cycle.Residual - Vectors.Dot(cycle.Exposure, common))));
        double[] explained = Array.ConvertAll(parts, part => part.Fit.Explained.ToArray().Sum(term => term * term));
        double terms = parts.Sum(part => part.Fit.EffectiveDegreesOfFreedom), freedom = terms * (count - 1) / count;
        double noise = parts.Sum(part => part.Fit.Misfit) / (cycles.Length - terms);
        double pValue = 1 - FisherSnedecor.CDF(freedom, cycles.Length - terms, explained.Sum() / freedom / noise);
        int worst = Array.IndexOf(explained, explained.Max());
        double excess = Math.Max(0, explained[worst] - noise * freedom / count) / parts[worst].Rows;
        double fitted = Math.Max(cycles.Average(cycle => cycle.Shift * cycle.Shift), noise / cycles.Length);
        return new(worst, Math.Sqrt(excess / fitted), pValue);
    }

    private static RidgeFit Fit(CycleOutcome[] cycles, Func<CycleOutcome, double> value)
    {
        var equations = new NormalEquations(cycles[0].Exposure.Length);
        foreach (var cycle in cycles)
            equations.Add([.. cycle.Exposure, value(cycle)]);
        return new(equations);
    }
}
