using MathNet.Numerics.LinearAlgebra;

namespace PhaseFit.Forward.Numerics;

/// <summary>
/// The leading Floquet multipliers of a cycle with very many directions, from a few applications of its monodromy.
/// </summary>
internal static class Arnoldi
{
    /// <summary>A multiplier stands if this many fewer applications give its logarithm within this share.</summary>
    private const int Fewer = 3;

    private const double Stands = 0.01;

    /// <summary>Smaller multipliers drown in the errors of the monodromy itself.</summary>
    private const double Smallest = 1e-5;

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

    /// <summary>Adds what is new in a vector to the basis, unless that is only rounding, and returns its coordinates.</summary>
    private static double[] Extend(List<double[]> basis, double[] vector)
    {
        var coordinates = new double[basis.Count + 1];
        coordinates[^1] = SmallMatrix.RemoveEarlier([.. basis, vector], basis.Count, coordinates);
        if (coordinates[^1] > 1e-12)
            basis.Add(SmallMatrix.Unit(vector));
        return coordinates;
    }

    private static double[] RitzLogs(List<double[]> columns, int size) => size == 0 ? [] :
        [.. Matrix<double>.Build.Dense(size, size, (i, j) => i < columns[j].Length ? columns[j][i] : 0)
            .Evd(Symmetricity.Asymmetric).EigenValues.Select(value => Math.Log(value.Magnitude)).OrderDescending()];
}
