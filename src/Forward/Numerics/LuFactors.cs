using System.Numerics;
using System.Runtime.CompilerServices;

namespace PhaseFit.Forward.Numerics;

/// <summary>Gaussian elimination with partial pivoting, in place: MathNet's allocates for each factorisation.</summary>
internal sealed class LuFactors(int size) : IShiftedFactors
{
    private readonly int[] _pivots = new int[size];

    public double FactorCost => size * SolveCost / 3;

    public double SolveCost => (double)size * size;

    /// <summary>Row by row.</summary>
    private Complex[] Entries { get; } = new Complex[size * size];

    /// <summary>
    /// Pivots are compared in these units, so that rounding in large rows cannot swamp a tiny one. Factorising reorders them.
    /// </summary>
    private double[] RowUnits { get; } = [.. Enumerable.Repeat(1.0, size)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factorise(Complex shift, double[] jacobian, double[] units)
    {
        for (int k = 0; k < Entries.Length; k++)
            Entries[k] = -jacobian[k];
        for (int i = 0; i < size; i++)
            Entries[i * size + i] += shift;
        units.CopyTo(RowUnits, 0);
        Factorise();
    }

    /// <summary>A singular matrix gives solutions that are not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factorise()
    {
        var a = Entries;
        for (int k = 0; k < size; k++)
        {
            int pivot = k;
            for (int i = k + 1; i < size; i++)
                pivot = Size(a[i * size + k]) / RowUnits[i] > Size(a[pivot * size + k]) / RowUnits[pivot] ? i : pivot;
            (_pivots[k], RowUnits[pivot]) = (pivot, RowUnits[k]);
            for (int j = 0; j < size; j++)
                (a[k * size + j], a[pivot * size + j]) = (a[pivot * size + j], a[k * size + j]);
            var inverse = a[k * size + k] = 1 / a[k * size + k];
            for (int i = k + 1; i < size; i++)
            {
                var factor = a[i * size + k] *= inverse;
                if (factor == Complex.Zero)
                    continue;
                for (int j = k + 1; j < size; j++)
                    a[i * size + j] -= factor * a[k * size + j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<Complex> x)
    {
        var a = Entries;
        for (int i = 0; i < size; i++)
        {
            (x[i], x[_pivots[i]]) = (x[_pivots[i]], x[i]);
            for (int j = 0; j < i; j++)
                x[i] -= a[i * size + j] * x[j];
        }

        for (int i = size - 1; i >= 0; i--)
        {
            for (int j = i + 1; j < size; j++)
                x[i] -= a[i * size + j] * x[j];
            x[i] *= a[i * size + i];
        }
    }

    /// <summary>Solves one real system, given entry by entry.</summary>
    public static double[] Solve(Func<int, int, double> entry, double[] right)
    {
        var factors = new LuFactors(right.Length);
        for (int k = 0; k < factors.Entries.Length; k++)
            factors.Entries[k] = entry(k / right.Length, k % right.Length);
        factors.Factorise();
        var solution = Array.ConvertAll(right, value => new Complex(value, 0));
        factors.Solve(solution);
        return Array.ConvertAll(solution, value => value.Real);
    }

    private static double Size(Complex value) => Math.Abs(value.Real) + Math.Abs(value.Imaginary);
}
