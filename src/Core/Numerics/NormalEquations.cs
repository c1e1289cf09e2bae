using System.Runtime.CompilerServices;

namespace PhaseFit.Core.Numerics;

/// <summary>All that a linear fit y = x·c + noise needs of its rows: XᵀX, Xᵀy, yᵀy and their number.</summary>
internal sealed class NormalEquations(int columns)
{
    // The lower triangle of [X y]ᵀ[X y], row after row.
    private readonly double[] _sums = new double[Offset(columns + 1)];

    public int Columns => columns;

    public double Rows { get; private set; }

    public ReadOnlySpan<double> Moments => _sums.AsSpan(Offset(columns), columns);

    public double SumOfSquares => _sums[^1];

    /// <summary>From whole columns: the regressors, then y.</summary>
    public static NormalEquations OfColumns(IReadOnlyList<Memory<double>> all)
    {
        var equations = new NormalEquations(all.Count - 1) { Rows = all[0].Length };
        for (int i = 0; i < all.Count; i++)
        {
            for (int j = 0; j <= i; j++)
                equations._sums[Offset(i) + j] = Vectors.Dot(all[i].Span, all[j].Span);
        }

        return equations;
    }

    /// <summary>From the entries (i, j ≤ i) of [X y]ᵀ[X y].</summary>
    public static NormalEquations Of(int columns, double rows, Func<int, int, double> entry)
    {
        var equations = new NormalEquations(columns) { Rows = rows };
        for (int i = 0, at = 0; i <= columns; i++)
        {
            for (int j = 0; j <= i; j++)
                equations._sums[at++] = entry(i, j);
        }

        return equations;
    }

    /// <summary>An entry of [X y]ᵀ[X y].</summary>
    public double Entry(int i, int j) => _sums[Offset(Math.Max(i, j)) + Math.Min(i, j)];

    /// <summary>Entries 0…row of a row of XᵀX.</summary>
    public ReadOnlySpan<double> GramRow(int row) => _sums.AsSpan(Offset(row), row + 1);

    public double Diagonal(int column) => _sums[Offset(column) + column];

    /// <summary>Adds one row: the regressors, then y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> row)
    {
        for (int i = 0; i <= columns; i++)
        {
            if (row[i] != 0)
                Vectors.AddScaled(_sums.AsSpan(Offset(i), i + 1), row[i], row);
        }

        Rows++;
    }

    /// <summary>Adds another set's rows, each counted <paramref name="weight"/> times.</summary>
    public void Add(NormalEquations other, double weight)
    {
        Vectors.AddScaled(_sums, weight, other._sums);
        Rows += weight * other.Rows;
    }

    /// <summary>
    /// Takes a known expectation of Xᵀ·noise out of Xᵀy. The sum of squares follows, so that the misfit at the
    /// given coefficients stays as it is.
    /// </summary>
    public void RemoveBias(ReadOnlySpan<double> bias, ReadOnlySpan<double> coefficients)
    {
        Vectors.AddScaled(_sums.AsSpan(Offset(columns), columns), -1, bias);
        _sums[^1] -= 2 * Vectors.Dot(bias, coefficients);
    }

    /// <summary>Xᵀ(y − Xc): how these rows pull on the coefficients c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Score(ReadOnlySpan<double> coefficients)
    {
        double[] score = Moments.ToArray();
        for (int i = 0; i < columns; i++)
        {
            var row = GramRow(i);
            score[i] -= Vectors.Dot(row, coefficients);
            Vectors.AddScaled(score.AsSpan(0, i), -coefficients[i], row);
        }

        return score;
    }

    /// <summary>The equations of some columns alone, once the others have explained what they can under their prior.</summary>
    /// <param name="own">The columns to keep.</param>
    /// <param name="priorVariances">For all columns, wide enough that each other one costs a row; those kept are ignored.</param>
    public NormalEquations PartialOut(Range own, ReadOnlySpan<double> priorVariances)
    {
        double[] prior = priorVariances.ToArray();
        prior.AsSpan(own).Clear();
        var others = new RidgeFit(this, prior);
        var (first, count) = own.GetOffsetAndLength(columns);

        // The Schur complement, with y as one more column.
        int[] kept = [.. Enumerable.Range(first, count), columns];
        double[][] shared = [.. kept.Select(i => others.Whiten([.. Enumerable.Range(0, columns).Select(j => Entry(i, j))]))];
        var partial = new NormalEquations(count) { Rows = Rows - others.Explained.Length };
        for (int i = 0; i <= count; i++)
        {
            for (int j = 0; j <= i; j++)
                partial._sums[Offset(i) + j] = Entry(kept[i], kept[j]) - Vectors.Dot(shared[i], shared[j]);
        }

        return partial;
    }

    /// <summary>As if each row had so much more noise, though the coefficients that fit best stay the same.</summary>
    public NormalEquations WithNoise(double variance)
    {
        var noisier = Weighted(1);
        noisier._sums[^1] += variance * Rows;
        return noisier;
    }

    /// <summary>These equations with each row counted <paramref name="weight"/> times.</summary>
    public NormalEquations Weighted(double weight)
    {
        var weighted = new NormalEquations(columns);
        weighted.Add(this, weight);
        return weighted;
    }

    private static int Offset(int row) => row * (row + 1) / 2;
}
