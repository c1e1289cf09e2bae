using System.Buffers;
using System.Runtime.CompilerServices;

namespace PhaseFit.Core.Numerics;

/// <summary>
/// The posterior of y = x·c + noise with independent priors c_j ~ N(0, λ_j σ²) and p(σ) ∝ 1/σ. A column with λ = 0 is left
/// out. It factors A = XᵀX + Λ⁻¹ = LLᵀ itself, since a sampler needs thousands of these without allocating for each.
/// </summary>
internal sealed class RidgeFit
{
    // A column whose prior lets it explain less than this share of one row's noise changes nothing.
    private const double Negligible = 1e-4;

    private readonly int[] _active;
    private readonly double[] _factor, _priorVariances;
    private readonly int _columns;
    private double? _degreesOfFreedom;

    public RidgeFit(NormalEquations equations, ReadOnlySpan<double> priorVariances)
    {
        _columns = equations.Columns;
        var active = new int[_columns];
        _active = active[..Select(equations, priorVariances, active, negligible: 0)];
        _factor = new double[(_active.Length + 1) * (_active.Length + 1)];
        (double misfit, _) = Factor(equations, priorVariances, _active, _factor);
        NoiseVariance = misfit / Math.Max(equations.Rows - 2, 1);
        Misfit = misfit;
        Coefficients = BackSubstitute(Explained.ToArray());
        _priorVariances = priorVariances.ToArray();
    }

    /// <summary>Least squares. Columns that repeat one another share their coefficient.</summary>
    public RidgeFit(NormalEquations equations)
        : this(equations, [.. Enumerable.Repeat(Flat(equations), equations.Columns)])
    {
    }

    /// <summary>The posterior mean.</summary>
    public double[] Coefficients { get; }

    /// <summary>The posterior mean of σ².</summary>
    public double NoiseVariance { get; }

    /// <summary>|y − Xc|² + cᵀΛ⁻¹c at the posterior mean.</summary>
    public double Misfit { get; }

    /// <summary>The effective number of parameters: tr(A⁻¹XᵀX) = Σ (1 − A⁻¹_jj / λ_j).</summary>
    public double EffectiveDegreesOfFreedom => _degreesOfFreedom ??= _active.Sum(column =>
    {
        var unit = new double[column + 1];
        unit[column] = 1;
        return 1 - Leverage(unit) / _priorVariances[column];
    });

    /// <summary>L⁻¹Xᵀy, over the active columns.</summary>
    public ReadOnlySpan<double> Explained => _factor.AsSpan(_active.Length * (_active.Length + 1), _active.Length);

    /// <summary>A prior variance that shrinks nothing the data see, yet is finite, so that the unseen gets a vast band.</summary>
    public static double Flat(NormalEquations equations) =>
        1e9 / Math.Max(Enumerable.Range(0, equations.Columns).Max(equations.Diagonal), 1e-200);

    /// <summary>ln p(y | λ) up to a constant: −½ ln|I + ΛXᵀX| − (n/2) ln misfit.</summary>
    public static double LogEvidence(NormalEquations equations, ReadOnlySpan<double> priorVariances)
    {
        (double misfit, double logDeterminant) = Assess(equations, priorVariances);
        return -0.5 * (logDeterminant + equations.Rows * Math.Log(misfit));
    }

    /// <summary>The misfit and ln|I + ΛXᵀX|, without the coefficients.</summary>
    public static (double Misfit, double LogDeterminant) Assess(
        NormalEquations equations, ReadOnlySpan<double> priorVariances, double negligible = Negligible)
    {
        Span<int> active = stackalloc int[equations.Columns];
        active = active[..Select(equations, priorVariances, active, negligible)];
        double[] factor = ArrayPool<double>.Shared.Rent((active.Length + 1) * (active.Length + 1));
        var assessment = Factor(equations, priorVariances, active, factor);
        ArrayPool<double>.Shared.Return(factor);
        return assessment;
    }

    /// <summary>xᵀA⁻¹x: the posterior variance of x·c, in units of σ². Columns past the end of x count as zero.</summary>
    public double Leverage(ReadOnlySpan<double> x)
    {
        Span<double> solved = stackalloc double[_active.Length];
        Whiten(x, solved);
        return Vectors.Dot(solved, solved);
    }

    /// <summary>A⁻¹x, with zeros in the columns that are left out.</summary>
    public double[] Solve(ReadOnlySpan<double> x) => BackSubstitute(Whiten(x));

    /// <summary>L⁻¹x, over the active columns.</summary>
    public double[] Whiten(ReadOnlySpan<double> x)
    {
        var solved = new double[_active.Length];
        Whiten(x, solved);
        return solved;
    }

    /// <summary>L⁻¹ times a column's unit vector. The dot product of two is their entry of A⁻¹.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] WhitenUnit(int column)
    {
        var solved = new double[_active.Length];
        int first = Array.IndexOf(_active, column);
        for (int i = first; i >= 0 && i < solved.Length; i++)
        {
            var row = _factor.AsSpan(i * (solved.Length + 1) + first, i - first + 1);
            solved[i] = ((i == first ? 1 : 0) - Vectors.Dot(solved.AsSpan(first..i), row)) / row[^1];
        }

        return solved;
    }

    /// <summary>One random vector from the posterior: L⁻ᵀ(L⁻¹Xᵀy + σ·normal).</summary>
    public double[] Draw(Func<double> normal)
    {
        double[] drawn = Explained.ToArray();
        double deviation = Math.Sqrt(NoiseVariance);
        for (int i = 0; i < drawn.Length; i++)
            drawn[i] += deviation * normal();
        return BackSubstitute(drawn);
    }

    private static int Select(NormalEquations equations, ReadOnlySpan<double> priorVariances, Span<int> active, double negligible)
    {
        int count = 0;
        for (int j = 0; j < equations.Columns; j++)
        {
            if (priorVariances[j] > 0 && priorVariances[j] * equations.Diagonal(j) >= negligible)
                active[count++] = j;
        }

        return count;
    }

    // Cholesky by rows of A bordered with Xᵀy, so that the last row is L⁻¹Xᵀy.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Misfit, double LogDeterminant) Factor(
        NormalEquations equations, ReadOnlySpan<double> priorVariances, ReadOnlySpan<int> active, Span<double> factor)
    {
        int size = active.Length, stride = size + 1;
        double logDeterminant = 0;
        for (int i = 0; i <= size; i++)
        {
            var source = i < size ? equations.GramRow(active[i]) : equations.Moments;
            var row = factor.Slice(i * stride, stride);
            for (int j = 0; j < i; j++)
                row[j] = (source[active[j]] - Vectors.Dot(row[..j], factor[(j * stride)..])) / factor[j * stride + j];
            if (i == size)
                break;
            double prior = priorVariances[active[i]];
            double pivot = Math.Max(source[^1] - Vectors.Dot(row[..i], row), 0) + 1 / prior;
            row[i] = Math.Sqrt(pivot);
            logDeterminant += Math.Log(pivot * prior);
        }

        var explained = factor.Slice(size * stride, size);
        double misfit = equations.SumOfSquares - Vectors.Dot(explained, explained);

        // Taking a bias out of very few rows can leave a sum of squares below zero, whose size is then all that is known.
        double least = Math.Max(1e-12 * equations.SumOfSquares, -equations.SumOfSquares);
        return (Math.Max(misfit, least + 1e-200), logDeterminant);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Whiten(ReadOnlySpan<double> x, Span<double> solved)
    {
        for (int i = 0; i < _active.Length; i++)
        {
            var row = _factor.AsSpan(i * (_active.Length + 1), i + 1);
            solved[i] = ((_active[i] < x.Length ? x[_active[i]] : 0) - Vectors.Dot(solved[..i], row)) / row[i];
        }
    }

    private double[] BackSubstitute(double[] remaining)
    {
        int size = _active.Length, stride = size + 1;
        var coefficients = new double[_columns];
        for (int i = size - 1; i >= 0; i--)
        {
            coefficients[_active[i]] = remaining[i] / _factor[i * stride + i];
            Vectors.AddScaled(remaining.AsSpan(0, i), -coefficients[_active[i]], _factor.AsSpan(i * stride));
        }

        return coefficients;
    }
}
