using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Linear;

/// <summary>
/// Normal equations kept for each block of consecutive rows. Blocks are taken as independent where rows need not be, which
/// gives a robust variance, a randomisation test and cross-validation without another pass over the data.
/// </summary>
internal sealed class BlockedEquations
{
    public const int Folds = 4;
    private const int MostBlocks = 64;

    private readonly int _rows;

    public BlockedEquations(int columns, int rows)
    {
        _rows = rows;
        Blocks = [.. Enumerable.Range(0, Math.Min(rows, MostBlocks)).Select(_ => new NormalEquations(columns))];
    }

    public IReadOnlyList<NormalEquations> Blocks { get; }

    public int Columns => Blocks[0].Columns;

    public NormalEquations BlockOf(int row) => Blocks[BlockIndex(row)];

    public int FoldOf(int row) => BlockIndex(row) % Folds;

    /// <summary>All rows but a fold's, each counted 1/<paramref name="inflation"/> times.</summary>
    public NormalEquations Total(double inflation = 1, int withoutFold = -1)
    {
        var total = new NormalEquations(Columns);
        for (int b = 0; b < Blocks.Count; b++)
        {
            if (b % Folds != withoutFold)
                total.Add(Blocks[b], 1 / inflation);
        }

        return total;
    }

    /// <summary>
    /// The design effect: how many times more the blocks disagree than independent rows would, and at least 1. It is the
    /// sandwich variance over the model's, Σ_b g_bᵀA⁻¹g_b / (σ² tr A⁻¹XᵀX), where g_b is block b's score.
    /// </summary>
    /// <param name="fit">A fit to <see cref="Total"/> at the given inflation.</param>
    /// <param name="inflation">The inflation that the fit was made with.</param>
    public double Inflation(RidgeFit fit, double inflation) =>
        Inflation(Scores(fit.Coefficients), fit, inflation * fit.NoiseVariance);

    /// <summary>Each block's pull on the coefficients.</summary>
    public double[][] Scores(double[] coefficients) => [.. Blocks.Select(block => block.Score(coefficients))];

    /// <summary>
    /// The design effect within the columns that a fit uses, given the blocks' scores and the noise's variance.
    /// </summary>
    public static double Inflation(double[][] blockScores, RidgeFit fit, double noiseVariance)
    {
        double[][] scores = Array.ConvertAll(blockScores, score => fit.Whiten(score));
        var mean = new double[scores[0].Length];
        foreach (double[] score in scores)
            Vectors.AddScaled(mean, 1.0 / scores.Length, score);
        double scatter = scores.Sum(score => Vectors.Dot(score, score)) - scores.Length * Vectors.Dot(mean, mean);
        return fit.Freedom > 0.5 ? Math.Max(1, scatter / (noiseVariance * fit.Freedom)) : 1;
    }

    private int BlockIndex(int row) => (int)((long)row * Blocks.Count / _rows);
}
