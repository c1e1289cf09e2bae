using MathNet.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Links;

/// <summary>
/// Holds a link against its rival explanation: a frequency that wanders by itself, which can take the shape of a slow beat. Each
/// test gives the chance that the link would seem as good if the rival were true.
/// </summary>
internal static class DriftRival
{
    // Half-waves over the recording that a free trend may have: up to four swings.
    private const int TrendTerms = 8;

    /// <summary>A likelihood-ratio test against the best noise model without the link.</summary>
    /// <param name="gain">The fall in −2 ln likelihood that the link brings.</param>
    /// <param name="freedom">The link's effective number of parameters.</param>
    public static double OfRandomDrift(double gain, double freedom) =>
        SpecialFunctions.GammaUpperRegularized(Math.Max(freedom, 2) / 2, Math.Max(gain, 0) / 2);

    /// <summary>
    /// The link's test beside a free smooth trend, where that could mimic most of its effect; else zero. One swing of a drift is
    /// as simple as one turn of a beat, though a random drift is charged more for it.
    /// </summary>
    /// <param name="table">The target's cycles.</param>
    /// <param name="effect">The link's whitened effect on each.</param>
    /// <param name="residuals">What is left of each, whitened.</param>
    /// <param name="freedom">The link's effective number of parameters.</param>
    public static double OfSmoothTrend(CycleTable table, double[] effect, double[] residuals, double freedom)
    {
        var equations = new NormalEquations(TrendTerms + 2);
        var row = new double[TrendTerms + 3];
        for (int k = 0; k < table.Count; k++)
        {
            if (double.IsNaN(residuals[k]))
                continue;
            (row[0], row[^1], double cosine) = (effect[k], effect[k] + residuals[k], Math.Cos(Math.PI * (k + 0.5) / table.Count));

            // cos nx by Chebyshev's recurrence.
            (row[1], row[2]) = (1, cosine);
            for (int n = 3; n <= TrendTerms + 1; n++)
                row[n] = 2 * cosine * row[n - 1] - row[n - 2];
            equations.Add(row);
        }

        var beside = equations.PartialOut(..1, FlatChoice.PriorFor(equations));
        if (beside.Diagonal(0) > 0.5 * equations.Diagonal(0))
            return 0;
        double explained = beside.Moments[0] * beside.Moments[0] / Math.Max(beside.Diagonal(0), 1e-200);
        return OfRandomDrift(explained * beside.Rows / Math.Max(beside.SumOfSquares - explained, 1e-200), freedom);
    }
}
