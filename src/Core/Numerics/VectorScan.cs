using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PhaseFit.Core.Numerics;

/// <summary>Searches through long series, with vector instructions of whatever width the processor has.</summary>
internal static class VectorScan
{
    /// <summary>The lowest and the highest value that is not NaN; both are NaN where there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (T Low, T High) Extremes<T>(ReadOnlySpan<T> values)
        where T : struct, IFloatingPointIeee754<T>
    {
        var (low, high) = (T.PositiveInfinity, T.NegativeInfinity);
        var (lows, highs) = (Vector.Create(low), Vector.Create(high));
        var vectors = MemoryMarshal.Cast<T, Vector<T>>(values);
        foreach (var next in vectors)
        {
            lows = Vector.ConditionalSelect(Vector.LessThan(next, lows), next, lows);
            highs = Vector.ConditionalSelect(Vector.GreaterThan(next, highs), next, highs);
        }

        for (int lane = 0; lane < Vector<T>.Count; lane++)
            (low, high) = (T.MinNative(low, lows[lane]), T.MaxNative(high, highs[lane]));
        foreach (var value in values[(vectors.Length * Vector<T>.Count)..])
            (low, high) = (value < low ? value : low, value > high ? value : high);
        return low <= high ? (low, high) : (T.NaN, T.NaN);
    }

    /// <summary>How many values at the start lie between two limits or on them. NaN never does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int CountWithin<T>(ReadOnlySpan<T> values, T least, T most)
        where T : struct, IFloatingPointIeee754<T>
    {
        int count = 0;
        foreach (var next in MemoryMarshal.Cast<T, Vector<T>>(values))
        {
            var within = Vector.GreaterThanOrEqual(next, new(least)) & Vector.LessThanOrEqual(next, new(most));
            if (!Vector.AllWhereAllBitsSet(Vector.AsVectorByte(within)))
                break;
            count += Vector<T>.Count;
        }

        while (count < values.Length && values[count] >= least && values[count] <= most)
            count++;
        return count;
    }
}
