using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Linear;

/// <summary>
/// A randomisation test of "y does not depend on these columns". Under that null each block's Xᵀy is as likely to have the
/// opposite sign, whatever the noise's distribution, its dependence within a block or its link to the size of x.
/// </summary>
internal static class SignFlipTest
{
    public const int Shuffles = 1999;

    /// <summary>
    /// The share of shuffles that explain y as well as the data do, by the best of several priors. The shuffles get the same
    /// choice, so trying several costs no false alarms.
    /// </summary>
    public static double PValue(BlockedEquations equations, IEnumerable<double[]> priors, int seed)
    {
        var total = equations.Total();
        double[][][] overlaps = [.. priors.Select(prior => Overlaps(equations, new RidgeFit(total, prior)))];
        var signs = new double[equations.Blocks.Count];
        Array.Fill(signs, 1);
        double observed = Strongest(overlaps, signs);

        var random = new Random(seed);
        int asStrong = 0;
        for (int shuffle = 0; shuffle < Shuffles; shuffle++)
        {
            for (int b = 0; b < signs.Length; b++)
                signs[b] = 2 * random.Next(2) - 1;
            asStrong += Strongest(overlaps, signs) >= observed ? 1 : 0;
        }

        return (asStrong + 1.0) / (Shuffles + 1);
    }

    // Q_ab = g_aᵀA⁻¹g_b for a > b, scaled so that sᵀQs has variance 1 over random signs s.
    private static double[][] Overlaps(BlockedEquations equations, RidgeFit fit)
    {
        double[][] scores = [.. equations.Blocks.Select(block => fit.Whiten(block.Moments))];
        double[][] overlaps = [.. scores.Select((score, a) => Array.ConvertAll(scores[..a], other => Vectors.Dot(score, other)))];
        double norm = Math.Sqrt(overlaps.Sum(row => Vectors.Dot(row, row)));
        return [.. overlaps.Select(row => Array.ConvertAll(row, overlap => norm > 0 ? overlap / norm : 0))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Strongest(double[][][] overlaps, double[] signs)
    {
        double strongest = double.NegativeInfinity;
        foreach (double[][] overlap in overlaps)
        {
            double form = 0;
            for (int a = 1; a < signs.Length; a++)
                form += signs[a] * Vectors.Dot(overlap[a], signs);
            strongest = Math.Max(strongest, form);
        }

        return strongest;
    }
}
