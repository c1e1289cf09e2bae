using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Cycles;

/// <summary>How some inputs advance each cycle, linear in unknown coefficients.</summary>
internal interface ICycleDesign
{
    CycleTable Table { get; }

    int Columns { get; }

    /// <summary>The inputs' energy in a cycle over its mean.</summary>
    double Energy(int k);

    /// <summary>
    /// Each cycle's regressors in turn, along the path that the phase takes under the given coefficients. The array is reused,
    /// and has two spare entries at its end.
    /// </summary>
    IEnumerable<double[]> Rows(int[] cycles, double[] coefficients);
}

/// <summary>The whitened equations of some of a design's cycles.</summary>
internal sealed record CycleEquations(int[] Cycles, BlockedEquations Blocks, CycleNoise Noise, int Outliers)
{
    /// <summary>
    /// The path through a cycle and the noise's shape settle on this many cycles; only the last pass needs all.
    /// </summary>
    public const int PilotCycles = 4096;

    private const int Refinements = 3;

    /// <summary>The noise as it stands if the inputs do nothing.</summary>
    public static CycleNoise NullNoise(CycleTable table)
    {
        int[] pilot = table.Sample(PilotCycles);

        // Equal energies: weights that depend on the input would discount just the cycles that respond.
        double[] energies = Array.ConvertAll(pilot, _ => 1.0);
        return new NoiseFit(table, pilot, Array.ConvertAll(pilot, table.Advance), energies).Find(robust: false);
    }

    /// <summary>Alternates between the coefficients, the path through each cycle and the noise (Cestnik and Rosenblum).</summary>
    /// <param name="design">The regressors.</param>
    /// <param name="choice">Sets the prior in each round.</param>
    /// <param name="noise">The noise to start from.</param>
    /// <param name="mostCycles">The size of the last pass.</param>
    public static CycleEquations Refine(ICycleDesign design, IPriorChoice choice, CycleNoise noise, int mostCycles = int.MaxValue)
    {
        int[] pilot = design.Table.Sample(PilotCycles);
        var equations = Build(design, pilot, new double[design.Columns], noise);
        for (int round = 1; round <= Refinements; round++)
        {
            double[] coefficients = Posterior.Find(equations.Blocks, choice, thorough: false).Mean;
            noise = Residuals(design, pilot, coefficients).Find(robust: round > 1);
            equations = Build(design, round < Refinements ? pilot : design.Table.Sample(mostCycles), coefficients, noise);
        }

        return equations;
    }

    public static NoiseFit Residuals(ICycleDesign design, int[] cycles, double[] coefficients)
    {
        double[] residuals = [.. design.Rows(cycles, coefficients)
            .Select((row, i) => design.Table.Advance(cycles[i]) - Vectors.Dot(coefficients, row))];
        return new(design.Table, cycles, residuals, Array.ConvertAll(cycles, design.Energy));
    }

    public static CycleEquations Build(ICycleDesign design, int[] cycles, double[] coefficients, CycleNoise noise)
    {
        var blocks = new BlockedEquations(design.Columns, cycles.Length);
        var filter = new WhiteningFilter(design.Table, noise, design.Columns + 2);
        int i = 0, outliers = 0;
        foreach (double[] row in design.Rows(cycles, coefficients))
        {
            int k = cycles[i];
            row[^2] = design.Table.Advance(k);
            row[^1] = row[^2] - Vectors.Dot(coefficients, row);
            if (filter.Whiten(k, design.Energy(k), row))
                blocks.BlockOf(i).Add(row);
            outliers += filter.WasOutlier ? 1 : 0;
            i++;
        }

        return new(cycles, blocks, noise, outliers);
    }
}
