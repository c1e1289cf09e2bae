using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Links;

/// <summary>How other oscillators advance each cycle of a target, linear in unknown coefficients.</summary>
internal interface ICycleDesign
{
    CycleTable Table { get; }

    int Columns { get; }

    /// <summary>The regressors of cycle k, which is expected to gain so many radians.</summary>
    void Fill(Span<double> row, int k, double advance);
}

/// <summary>
/// A design's equations at one stage of a fit. Rows are made anew for each sum, since a network's are too many to keep.
/// </summary>
/// <param name="Design">The regressors.</param>
/// <param name="Known">For each cycle, the advance in radians by what was fitted before and is no part of the design.</param>
/// <param name="Expected">For each cycle, the advance in radians by that and the design together, as it stands so far.</param>
/// <param name="Noise">What is left besides.</param>
internal sealed record LinkEquations(ICycleDesign Design, double[] Known, double[] Expected, CycleNoise Noise)
{
    private const int Blocks = 64;

    private CycleTable Table => Design.Table;

    /// <summary>
    /// Alternates between the coefficients, the middle of each cycle and the noise (Cestnik and Rosenblum). It starts from white
    /// noise: a slow beat looks like drift until it has been fitted, while true drift stays in the residuals.
    /// </summary>
    public static LinkEquations Settle(ICycleDesign design, int rounds, double[]? known = null)
    {
        known ??= new double[design.Table.Count];
        var equations = new LinkEquations(design, known, known, CycleNoise.White);
        for (int round = 0; round < (design.Columns > 0 ? rounds : 1); round++)
        {
            double[] coefficients = design.Columns > 0
                ? new RidgeFit(equations.Total(CycleEquations.PilotCycles)).Coefficients
                : [];
            equations = equations.At(coefficients);
        }

        return equations;
    }

    /// <summary>The fit of the noise to what some expected advances leave of the pilot's cycles.</summary>
    public static NoiseFit Residuals(CycleTable table, double[] expected)
    {
        int[] pilot = table.Sample(CycleEquations.PilotCycles);
        return new(table, pilot, Array.ConvertAll(pilot, k => table.Advance(k) - expected[k]), energies: null);
    }

    /// <summary>With the advances that some coefficients give, and the noise that they leave.</summary>
    public LinkEquations At(double[] coefficients)
    {
        double[] expected = Advances(coefficients);
        return this with { Expected = expected, Noise = Residuals(Table, expected).Find(robust: true) };
    }

    /// <summary>Each cycle's advance by what is known and by the design, at some coefficients.</summary>
    public double[] Advances(double[] coefficients)
    {
        double[] expected = new double[Table.Count], row = new double[Design.Columns];
        for (int k = 0; k < expected.Length; k++)
        {
            Design.Fill(row, k, Expected[k]);
            expected[k] = Known[k] + Vectors.Dot(coefficients, row);
        }

        return expected;
    }

    public NormalEquations Total(int mostCycles = int.MaxValue)
    {
        var gram = new GramAccumulator(Design.Columns);
        foreach (var (_, row) in Whitened(mostCycles))
            gram.Add(row);
        return gram.Sum();
    }

    /// <summary>Xᵀ(y − Xc) for each block of consecutive cycles.</summary>
    public double[][] BlockScores(double[] coefficients)
    {
        double[][] scores = [.. Enumerable.Range(0, Math.Min(Blocks, Table.Count)).Select(_ => new double[Design.Columns])];
        foreach (var (k, row) in Whitened())
            Vectors.AddScaled(scores[(long)k * scores.Length / Table.Count], row[^2] - Vectors.Dot(coefficients, row), row);
        return scores;
    }

    /// <summary>For a design of few columns.</summary>
    public BlockedEquations Blocked()
    {
        var blocks = new BlockedEquations(Design.Columns, Table.Count);
        foreach (var (k, row) in Whitened())
            blocks.BlockOf(k).Add(row);
        return blocks;
    }

    /// <summary>The cycles that inform, each with its regressors, its y and its residual. The array is reused.</summary>
    public IEnumerable<(int Cycle, double[] Row)> Whitened(int mostCycles = int.MaxValue)
    {
        var row = new double[Design.Columns + 2];
        var filter = new WhiteningFilter(Table, Noise, row.Length);
        foreach (int k in Table.Sample(mostCycles))
        {
            Design.Fill(row, k, Expected[k]);
            row[^2] = Table.Advance(k) - Known[k];
            row[^1] = Table.Advance(k) - Expected[k];
            if (filter.Whiten(k, energy: 1, row))
                yield return (k, row);
        }
    }
}
