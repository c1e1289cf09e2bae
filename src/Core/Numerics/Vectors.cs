using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PhaseFit.Core.Numerics;

/// <summary>
/// The inner loops of fits and reductions. They are compiled optimised at once, as a short run ends before tiering would.
/// </summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var left = MemoryMarshal.Cast<double, Vector<double>>(a);
        var right = MemoryMarshal.Cast<double, Vector<double>>(b[..a.Length]);
        var sums = Vector<double>.Zero;
        for (int i = 0; i < left.Length; i++)
            sums += left[i] * right[i];
        double sum = Vector.Sum(sums);
        for (int i = left.Length * Vector<double>.Count; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>target += scale · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        var to = MemoryMarshal.Cast<double, Vector<double>>(target);
        var from = MemoryMarshal.Cast<double, Vector<double>>(source[..target.Length]);
        for (int i = 0; i < to.Length; i++)
            to[i] += scale * from[i];
        for (int i = to.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] += scale * source[i];
    }

    /// <summary>target += Σ scale · source over four sources, which takes a quarter of the stores.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining)]
    public static void AddFourScaled(Span<double> target, ReadOnlySpan<double> scales, ReadOnlySpan<double[]> sources)
    {
        var to = MemoryMarshal.Cast<double, Vector<double>>(target);
        var a = MemoryMarshal.Cast<double, Vector<double>>(sources[0].AsSpan())[..to.Length];
        var b = MemoryMarshal.Cast<double, Vector<double>>(sources[1].AsSpan())[..to.Length];
        var c = MemoryMarshal.Cast<double, Vector<double>>(sources[2].AsSpan())[..to.Length];
        var d = MemoryMarshal.Cast<double, Vector<double>>(sources[3].AsSpan())[..to.Length];
        Vector<double> forA = new(scales[0]), forB = new(scales[1]), forC = new(scales[2]), forD = new(scales[3]);
        for (int i = 0; i < to.Length; i++)
            to[i] += forA * a[i] + forB * b[i] + (forC * c[i] + forD * d[i]);
        for (int i = to.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] += forA[0] * sources[0][i] + forB[0] * sources[1][i] + (forC[0] * sources[2][i] + forD[0] * sources[3][i]);
    }

    /// <summary>The values less their mean.</summary>
    public static double[] Centred(double[] values)
    {
        double mean = values.Average();
        return Array.ConvertAll(values, value => value - mean);
    }
}
