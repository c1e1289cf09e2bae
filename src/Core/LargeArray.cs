using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PhaseFit.Core;

/// <summary>Allocates and frees the arrays that hold a whole channel.</summary>
internal static class LargeArray
{
    private const long HugePage = 2 << 20, LongChannel = 2_000_000;

    /// <summary>MADV_HUGEPAGE.</summary>
    private const int UseHugePages = 14;

    /// <summary>
    /// Not cleared. Linux is asked to back it with huge pages, since a fault for each small page costs more than the first pass
    /// over the samples.
    /// </summary>
    public static T[] Of<T>(int count)
        where T : unmanaged
    {
        long bytes = (long)count * Unsafe.SizeOf<T>();
        var array = GC.AllocateUninitializedArray<T>(count);
        if (bytes < 4 * HugePage || !OperatingSystem.IsLinux())
            return array;
        var pin = GCHandle.Alloc(array, GCHandleType.Pinned);
        long address = pin.AddrOfPinnedObject(), start = (address + HugePage - 1) & -HugePage;

        // It is only advice, so a refusal does not matter.
        _ = Advise((nint)start, (nuint)((address + bytes - start) & -HugePage), UseHugePages);
        pin.Free();
        return array;
    }

    /// <summary>
    /// Frees the working arrays of a long channel before the next step. The collector would let those of several pile up.
    /// </summary>
    public static void ReclaimAfter(long samples)
    {
        if (samples > LongChannel)
            GC.Collect();
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nuint length, int advice);
}
