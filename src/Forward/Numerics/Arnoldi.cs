using MathNet.Numerics.LinearAlgebra;

namespace PhaseFit.Forward.Numerics;

/// <summary>
/// For a cycle with very many directions: its leading Floquet multipliers, and linear systems in its monodromy, from a few
/// applications of that. Most directions die within a period, so a few vectors span the rest.
/// </summary>
internal static class Arnoldi
{
    /// <summary>A multiplier stands if this many fewer applications give its logarithm within this share.</summary>
    private const int Fewer = 3;

    private const double Stands = 0.01;

    /// <summary>Smaller multipliers drown in the errors of the monodromy itself.</summary>
    public const double Smallest = 1e-5;

    private const int MostGiven = 6;

    /// <summary>ln |μ|, largest first: the estimate of the first, and those that have converged.</summary>
    /// <param name="monodromy">Carries a deviation once round the cycle.</param>
    /// <param name="flow">The deviation along the cycle, which is projected out.</param>
    /// <param name="applications">More resolve more multipliers.</param>
    public static (double Leading, double[] Converged) Logs(Func<double[], double[]> monodromy, double[] flow, int applications)
    {
        var random = new RandomStream(0);
        List<double[]> basis = [SmallMatrix.Unit(flow)], columns = [];

        // Noise is mostly fast modes, which one period removes.
        Extend(basis, monodromy(SmallMatrix.Unit([.. flow.Select(_ => random.Normal())])));
        while (columns.Count < applications && columns.Count == basis.Count - 2)
            columns.Add(Extend(basis, monodromy(basis[^1]))[1..]);
        double[] logs = RitzLogs(columns, columns.Count);
        double[] earlier = columns.Count < applications ? logs : RitzLogs(columns, applications - Fewer);
        return (logs.DefaultIfEmpty(double.NegativeInfinity).First(), [.. logs.Take(Math.Min(MostGiven, earlier.Length))
            .TakeWhile((log, k) => log > Math.Log(Smallest) && Math.Abs(log - earlier[k]) <= Stands * Math.Abs(log))]);
    }

    /// <summary>Solves (shift − A) x = b, until the residual is this share of b or the vectors span all.</summary>
    /// <returns>x, and A within the vectors that were needed, by columns.</returns>
    public static (double[] Solution, List<double[]> Projection) Solve(
        Func<double[], double[]> apply, double shift, double[] right, double share)
    {
        double length = Math.Sqrt(right.Sum(value => value * value));
        if (!(length > 0))
            return (right, []);
        List<double[]> basis = [SmallMatrix.Unit(right)], columns = [];
        double[] parts;
        do
        {
            columns.Add(Extend(basis, apply(basis[^1])));
            parts = LuFactors.Solve(
                (i, j) => (i == j ? shift : 0) - Entry(columns, i, j), [length, .. new double[columns.Count - 1]]);
        }
        while (basis.Count > columns.Count && columns.Count < right.Length
            && Math.Abs(columns[^1][^1] * parts[^1]) > share * length);
        return (SmallMatrix.Product([.. basis.Take(parts.Length)], [parts])[0], columns);
    }

    /// <summary>ln |μ| for the eigenvalues of a projection's first columns, largest first.</summary>
    public static double[] RitzLogs(List<double[]> columns, int size) => size == 0 ? [] :
        [.. Matrix<double>.Build.Dense(size, size, (i, j) => Entry(columns, i, j))
            .Evd(Symmetricity.Asymmetric).EigenValues.Select(value => Math.Log(value.Magnitude)).OrderDescending()];

    /// <summary>Adds what is new in a vector to the basis, unless that is only rounding, and returns its coordinates.</summary>
    private static double[] Extend(List<double[]> basis, double[] vector)
    {
        var coordinates = new double[basis.Count + 1];
        coordinates[^1] = SmallMatrix.RemoveEarlier([.. basis, vector], basis.Count, coordinates);
        if (coordinates[^1] > 1e-12)
            basis.Add(SmallMatrix.Unit(vector));
        return coordinates;
    }

    private static double Entry(List<double[]> columns, int i, int j) => i < columns[j].Length ? columns[j][i] : 0;
}
