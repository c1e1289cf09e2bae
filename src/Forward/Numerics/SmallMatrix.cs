using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Forward.Numerics;

/// <summary>
/// Matrices as arrays of columns. A reduction needs too little of them to repay the time that MathNet takes to start.
/// </summary>
internal static class SmallMatrix
{
    public static double[] Unit(double[] vector)
    {
        double length = Math.Sqrt(DotInOrder(vector, vector));
        return Array.ConvertAll(vector, value => value / length);
    }

    public static double[][] Product(double[][] a, double[][] b) => Array.ConvertAll(b, column =>
    {
        var sum = new double[a[0].Length];
        for (int k = 0; k < a.Length; k++)
            Vectors.AddScaled(sum, column[k], a[k]);
        return sum;
    });

    /// <summary>aᵀb.</summary>
    public static double[][] Overlaps(double[][] a, double[][] b) =>
        Array.ConvertAll(b, column => Array.ConvertAll(a, row => DotInOrder(row, column)));

    /// <summary>
    /// Turns the columns into Q and returns R, by Gram and Schmidt's method with a second pass against rounding.
    /// </summary>
    public static double[][] Orthonormalise(double[][] columns)
    {
        var triangle = Array.ConvertAll(columns, _ => new double[columns.Length]);
        for (int j = 0; j < columns.Length; j++)
        {
            triangle[j][j] = RemoveEarlier(columns, j, triangle[j]);
            if (triangle[j][j] < 1e-15 * Math.Sqrt(DotInOrder(triangle[j], triangle[j])) + 1e-150)
            {
                // Nothing but rounding is left of this column, so any new direction will do.
                columns[j] = Random(columns[j].Length, j);
                RemoveEarlier(columns, j, new double[j]);
            }

            columns[j] = Unit(columns[j]);
        }

        return triangle;
    }

    /// <summary>An orthonormal basis, in no special position, of the vectors at right angles to this one.</summary>
    public static double[][] Complement(double[] vector)
    {
        double[][] columns = [Unit(vector), .. Enumerable.Range(1, vector.Length - 1).Select(j => Random(vector.Length, j))];
        Orthonormalise(columns);
        return columns[1..];
    }

    /// <summary>Makes column j orthogonal to those before, adding up the overlaps, and returns its length.</summary>
    public static double RemoveEarlier(double[][] columns, int j, double[] overlaps)
    {
        for (int k = 0; k < 2 * j; k++)
        {
            double overlap = DotInOrder(columns[k % j], columns[j]);
            Vectors.AddScaled(columns[j], -overlap, columns[k % j]);
            overlaps[k % j] += overlap;
        }

        return Math.Sqrt(DotInOrder(columns[j], columns[j]));
    }

    private static double[] Random(int length, int seed)
    {
        var random = new RandomStream(seed);
        return [.. Enumerable.Range(0, length).Select(_ => random.Normal())];
    }

    /// <summary>
    /// Sums alike on every processor, unlike <see cref="Vectors.Dot"/>: Arnoldi's fast exponents magnify the rounding to 10⁻⁴.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double DotInOrder(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }
}
