using MathNet.Numerics.LinearAlgebra;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Cycles;

/// <summary>A square matrix, by columns, and the size against which its errors were controlled.</summary>
internal sealed record Factor(double[][] Columns, double Size);

/// <summary>
/// The eigenvalues of a product of matrices, by repeated QR through the factors. That splits the product into triangular blocks
/// of eigenvalues of like size, complex pairs among them, and only such a block is ever multiplied out.
/// </summary>
internal static class ProductSpectrum
{
    private const int MostSweeps = 40;

    /// <summary>Two blocks are apart when a sweep mixes them by less than this.</summary>
    private const double Apart = 1e-10;

    /// <summary>A block whose eigenvalues span fewer e-foldings can be multiplied out without loss.</summary>
    private const double NarrowBlock = 8;

    /// <summary>In tolerances: a direction that one factor shrinks further keeps fewer than five digits.</summary>
    private const double LeastResolved = 1e5;

    /// <summary>
    /// ln |eigenvalue| for the leading ones that the factors resolve, leaving out a last one that stands alone.
    /// </summary>
    /// <param name="factors">In the order in which they act.</param>
    /// <param name="tolerance">Their relative error.</param>
    public static double[] ResolvedLogs(List<Factor> factors, double tolerance)
    {
        int size = factors[0].Columns.Length;
        double[][] basis = [.. Enumerable.Range(0, size)
            .Select(j => Enumerable.Range(0, size).Select(i => i == j ? 1.0 : 0).ToArray())];
        for (int sweep = 1; ; sweep++)
        {
            var start = basis;
            List<double[][]> triangles = [];
            foreach (var factor in factors)
                triangles.Add(SmallMatrix.Orthonormalise(basis = SmallMatrix.Product(factor.Columns, basis)));

            int resolved = Enumerable.Range(0, size).TakeWhile(i => Enumerable.Range(0, factors.Count)
                .All(k => triangles[k][i][i] > LeastResolved * tolerance * factors[k].Size)).Count();
            double[] logs = [.. Enumerable.Range(0, size).Select(i => triangles.Sum(triangle => Math.Log(triangle[i][i])))];
            var turn = SmallMatrix.Overlaps(start, basis);
            var blocks = Blocks(turn).FindAll(block => block.End.Value <= resolved && block.Start.Value < size - 1);
            int covered = blocks.Count == 0 ? 0 : blocks[^1].End.Value;
            bool settled = covered >= Math.Min(resolved, size - 1)
                && blocks.TrueForAll(block => logs[block].Max() - logs[block].Min() < NarrowBlock);
            if ((settled && sweep > 1) || sweep == MostSweeps)
                return [.. blocks.SelectMany(block => logs[block] is [_] alone ? alone : BlockLogs(triangles, turn, block))];
        }
    }

    private static List<Range> Blocks(double[][] turn)
    {
        List<Range> blocks = [];
        for (int start = 0, end = 1; end <= turn.Length; end++)
        {
            if (turn[start..end].All(column => column.Skip(end).All(entry => Math.Abs(entry) < Apart)))
            {
                blocks.Add(start..end);
                start = end;
            }
        }

        return blocks;
    }

    private static IEnumerable<double> BlockLogs(List<double[][]> triangles, double[][] turn, Range block)
    {
        double[][]? product = null;
        double logScale = 0;
        foreach (var matrix in triangles.Append(turn))
        {
            var part = Array.ConvertAll(matrix[block], column => column[block]);
            product = product is null ? part : SmallMatrix.Product(part, product);
            double largest = product.Max(column => column.Max(Math.Abs));
            product = Array.ConvertAll(product, column => Array.ConvertAll(column, entry => entry / largest));
            logScale += Math.Log(largest);
        }

        return Matrix<double>.Build.DenseOfColumnArrays(product).Evd(Symmetricity.Asymmetric).EigenValues
            .Select(value => logScale + Math.Log(value.Magnitude));
    }
}
