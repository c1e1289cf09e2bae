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
    private readonly double[]?[] _biases = new double[MostBlocks][];

    public BlockedEquations(int columns, int rows)
    {
        _rows = rows;
        Discrepancy = new double[columns];
        Blocks = [.. Enumerable.Range(0, Math.Min(rows, MostBlocks)).Select(_ => new NormalEquations(columns))];
    }

    public IReadOnlyList<NormalEquations> Blocks { get; }

    /// <summary>Xᵀd, where d is of the size and kind of what the model leaves out; zero where it claims to be exact.</summary>
    public double[] Discrepancy { get; }

    public int Columns => Blocks[0].Columns;

    public NormalEquations BlockOf(int row) => Blocks[BlockIndex(row)];

    public int FoldOf(int row) => BlockIndex(row) % Folds;

    /// <summary>Notes a row's known expectation of Xᵀ·noise, for <see cref="RemoveBias"/>.</summary>
    public void AddBias(int row, double weight, ReadOnlySpan<double> bias) =>
        Vectors.AddScaled(_biases[BlockIndex(row)] ??= new double[Columns], weight, bias);

    /// <summary>
    /// Takes the noted biases b out of Xᵀy, but only along what the rows can show: G (G + λ diag G)⁻¹ b, with G = XᵀX. A pull in
    /// a direction that no row resists would pass for boundless evidence of a large coefficient.
    /// </summary>
    public void RemoveBias(double[] coefficients)
    {
        const double Resistance = 0.05;
        if (Array.TrueForAll(_biases, bias => bias is null))
            return;
        var total = Total();
        double[] ridge = [.. Enumerable.Range(0, Columns).Select(column => Resistance * total.Diagonal(column))];
        var fit = new RidgeFit(total, Array.ConvertAll(ridge, each => each > 0 ? 1 / each : 0));
        foreach (var (block, bias) in Blocks.Zip(_biases))
        {
            if (bias is null)
                continue;
            double[] solved = fit.Solve(bias);
            block.RemoveBias([.. bias.Select((each, j) => ridge[j] > 0 ? each - ridge[j] * solved[j] : 0)], coefficients);
        }
    }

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
    /// <param name="fit">A fit to <see cref="Total"/>.</param>
    /// <param name="noiseVariance">σ², times the inflation that the fit was made with.</param>
    public double Inflation(RidgeFit fit, double noiseVariance) => Inflation(Scores(fit.Coefficients), fit, noiseVariance);

    /// <summary>
    /// The variance of a noise that would pull on the fit's coefficients as <see cref="Discrepancy"/> does: |Pd|² over the
    /// degrees of freedom, where P projects onto the columns.
    /// </summary>
    /// <param name="fit">A fit to <see cref="Total"/>.</param>
    /// <param name="inflation">The inflation that it was made with.</param>
    public double DiscrepancyVariance(RidgeFit fit, double inflation)
    {
        double[] pull = fit.Whiten(Discrepancy);
        return Vectors.Dot(pull, pull) / (inflation * Math.Max(1, fit.EffectiveDegreesOfFreedom));
    }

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
        return fit.EffectiveDegreesOfFreedom > 0.5 ? Math.Max(1, scatter / (noiseVariance * fit.EffectiveDegreesOfFreedom)) : 1;
    }

    private int BlockIndex(int row) => (int)((long)row * Blocks.Count / _rows);
}
