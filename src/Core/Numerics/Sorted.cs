using System.Numerics;
using System.Runtime.CompilerServices;

namespace PhaseFit.Core.Numerics;

/// <summary>Look-ups in values that never fall.</summary>
internal static class Sorted
{
    /// <summary>The index of the last item that is at most the value; −1 where there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int LastAtOrBelow<T>(ReadOnlySpan<T> items, T value)
        where T : IComparisonOperators<T, T, bool>
    {
        int low = 0, high = items.Length;
        while (low < high)
        {
            int middle = low + (high - low) / 2;
            if (items[middle] <= value)
                low = middle + 1;
            else
                high = middle;
        }

        return low - 1;
    }
}
