using System.Runtime.CompilerServices;

namespace PhaseFit.Inference.Cycles;

/// <summary>The free period at each cycle as its neighbours show it, the cycle itself left out.</summary>
internal static class NeighbourPeriods
{
    /// <summary>2π/ω in seconds, from Σ (2π − effect) = ω Σ T.</summary>
    /// <param name="table">All cycles.</param>
    /// <param name="cycles">Those to use, in rising order.</param>
    /// <param name="effects">The advance in radians that a model gives each of them; empty for a constant frequency.</param>
    /// <param name="reach">The neighbours to each side.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Of(CycleTable table, int[] cycles, double[] effects, int reach = 25)
    {
        var periods = new double[cycles.Length];
        for (int i = 0; i < cycles.Length; i++)
        {
            (double time, double turns) = (0, 0);
            for (int j = Math.Max(0, i - reach); j <= Math.Min(cycles.Length - 1, i + reach); j++)
            {
                if (j == i || table.TrialOf(cycles[j]) != table.TrialOf(cycles[i]) || Math.Abs(cycles[j] - cycles[i]) > reach)
                    continue;
                time += table[cycles[j]].Length;
                turns = turns + 1 - (effects.Length > 0 ? effects[j] : 0) / Math.Tau;
            }

            periods[i] = turns > 0 ? time / turns : table.Period;
        }

        return periods;
    }
}
