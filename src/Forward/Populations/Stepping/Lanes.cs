using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PhaseFit.Forward.Populations.Stepping;

/// <summary>
/// Arithmetic on sixteen nodes at once. A phase is a 32-bit share of a turn, which wraps by itself and resolves 1.5·10⁻⁹ rad
/// everywhere; sines and rates are single precision. Without AVX-512 the runtime splits each operation over narrower registers.
/// </summary>
internal static class Lanes
{
    public const int Width = 16;

    public const double UnitsPerRadian = 4294967296.0 / Math.Tau;

    private const int CacheLine = 64;

    public static int ToUnits(double radians) =>
        unchecked((int)(long)Math.Round(Math.IEEERemainder(radians, Math.Tau) * UnitsPerRadian));

    /// <summary>Zeros that start on a cache line, since a vector across two costs twice as much.</summary>
    public static Memory<T> Allocate<T>(int count)
        where T : unmanaged
    {
        var array = GC.AllocateArray<T>(count + Width, pinned: true);
        int gap = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & (CacheLine - 1));
        return array.AsMemory(gap / Unsafe.SizeOf<T>(), count);
    }

    public static Span<Vector512<T>> Of<T>(Span<T> values)
        where T : unmanaged => MemoryMarshal.Cast<T, Vector512<T>>(values);

    /// <summary>By Taylor's series for the half angle, which lies within ±π/2. The error is below 10⁻⁶.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SinCos(Vector512<int> phase, out Vector512<float> sin, out Vector512<float> cos)
    {
        var half = Vector512.ConvertToSingle(phase) * (float)(0.5 / UnitsPerRadian);
        var square = half * half;
        var odd = Horner(Horner(Vector512.Create(-1f / 39916800), square, 1f / 362880), square, -1f / 5040);
        odd = half * Horner(Horner(Horner(odd, square, 1f / 120), square, -1f / 6), square, 1);
        var even = Horner(Horner(Vector512.Create(1f / 479001600), square, -1f / 3628800), square, 1f / 40320);
        even = Horner(even, square, -1f / 720);
        even = Horner(Horner(Horner(even, square, 1f / 24), square, -1f / 2), square, 1);
        sin = (odd + odd) * even;
        cos = Horner(-(odd + odd), odd, 1);
    }

    /// <summary>Σ e^(iθ).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex Sum(ReadOnlySpan<Vector512<float>> sin, ReadOnlySpan<Vector512<float>> cos)
    {
        Vector512<float> real = default, imaginary = default;
        for (int i = 0; i < sin.Length; i++)
        {
            real += cos[i];
            imaginary += sin[i];
        }

        return new(Vector512.Sum(real), Vector512.Sum(imaginary));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Horner(Vector512<float> sum, Vector512<float> x, float next) =>
        Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(next));
}
