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

/// <summary>The whitened equations of a design, with the noise model and the coefficients that they were built from.</summary>
internal sealed record CycleEquations(BlockedEquations Blocks, CycleNoise Noise, int Outliers)
{
    /// <summary>The path through a cycle and the noise's shape settle on this many cycles; only the last pass needs all.</summary>
    public const int PilotCycles = 4096;

    private const int Refinements = 3;

    /// <summary>The equations as they stand if the inputs do nothing: an even phase, and noise that explains everything.</summary>
    public static CycleEquations UnderNull(ICycleDesign design, int[] cycles)
    {
        var none = new double[design.Columns];
        int[] pilot = design.Table.Sample(PilotCycles);
        double[] advances = Array.ConvertAll(pilot, design.Table.Advance);

        // Equal energies: weights that depend on the input would discount just the cycles that respond.
        var noise = new NoiseFit(design.Table, pilot, advances, Array.ConvertAll(pilot, _ => 1.0)).Find(robust: false);
        return Build(design, cycles, none, noise);
    }

    /// <summary>Alternates between the coefficients, the path through each cycle and the noise (Cestnik and Rosenblum).</summary>
    public CycleEquations Refine(ICycleDesign design, Func<BlockedEquations, double[]> solve)
    {
        int[] pilot = design.Table.Sample(PilotCycles);
        var equations = this;
        for (int round = 1; round <= Refinements; round++)
        {
            double[] coefficients = solve(equations.Blocks);
            var noise = Residuals(design, pilot, coefficients).Find(robust: round > 1);
            equations = Build(design, round < Refinements ? pilot : design.Table.Sample(int.MaxValue), coefficients, noise);
        }

        return equations;
    }

    public static NoiseFit Residuals(ICycleDesign design, int[] cycles, double[] coefficients)
    {
        double[] residuals = [.. design.Rows(cycles, coefficients)
            .Select((row, i) => design.Table.Advance(cycles[i]) - Vectors.Dot(coefficients, row))];
        return new(design.Table, cycles, residuals, Array.ConvertAll(cycles, design.Energy));
    }

    private static CycleEquations Build(ICycleDesign design, int[] cycles, double[] coefficients, CycleNoise noise)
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

        return new(blocks, noise, outliers);
    }
}
