using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Linear;

/// <summary>Picks the terms of a least-squares fit by an information criterion.</summary>
internal static class TermSearch
{
    // Between Akaike's 2, which lets noise in, and Schwarz's ln n, which leaves a bias that the band would not show.
    private const double CostPerTerm = 3;

    /// <summary>A flat prior on the best columns and none on the rest, found by changing one part at a time.</summary>
    /// <param name="equations">The data.</param>
    /// <param name="parts">For each part of the model, the sets of columns that it may use, simplest first.</param>
    /// <param name="mostTerms">A limit beside that of half the rows.</param>
    /// <param name="variance">Of the flat prior; null for <see cref="RidgeFit.Flat"/>.</param>
    public static double[] Best(
        NormalEquations equations, IReadOnlyList<int[][]> parts, int mostTerms = int.MaxValue, double? variance = null)
    {
        double flat = variance ?? RidgeFit.Flat(equations);
        var chosen = new int[parts.Count];
        double best = Cost(equations, Prior(), mostTerms);
        for (bool improved = true; improved;)
        {
            improved = false;
            for (int part = 0; part < parts.Count; part++)
            {
                for (int option = 0; option < parts[part].Length; option++)
                {
                    int before = chosen[part];
                    chosen[part] = option;
                    double cost = Cost(equations, Prior(), mostTerms);
                    if (cost < best)
                        (best, improved) = (cost, true);
                    else
                        chosen[part] = before;
                }
            }
        }

        return Prior();

        double[] Prior()
        {
            var prior = new double[equations.Columns];
            foreach (int column in parts.SelectMany((options, part) => options[chosen[part]]))
                prior[column] = flat;
            return prior;
        }
    }

    /// <summary>Two more harmonics than were chosen, or a third more, as far as the rows allow.</summary>
    public static int WiderOrder(NormalEquations equations, double[] chosen, int order)
    {
        int room = Math.Max(0, (int)(equations.Rows / 2) - chosen.Count(variance => variance > 0)) / 2;
        return order + Math.Min(room, Math.Max(2, order / 3));
    }

    private static double Cost(NormalEquations equations, double[] prior, int mostTerms)
    {
        double rows = equations.Rows, terms = prior.Count(variance => variance > 0);
        return terms > Math.Min(rows / 2, mostTerms)
            ? double.PositiveInfinity
            : rows * Math.Log(RidgeFit.Assess(equations, prior).Misfit) + CostPerTerm * terms * rows / (rows - terms - 1);
    }
}
