namespace PhaseFit.Core;

/// <summary>Refuses work that cannot fit in memory, before it starts.</summary>
internal static class MemoryBudget
{
    /// <summary>The rest is for the runtime, the report and garbage.</summary>
    private const double UsableShare = 0.7;

    public static double Bytes => UsableShare * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <exception cref="InputException">So many bytes are not to be had.</exception>
    public static void Require(double bytes, string remedy)
    {
        if (bytes > Bytes)
        {
            throw new InputException(
                Invariant($"This needs {bytes / 1e9} GB of memory, and {Bytes / 1e9} GB can be used. {remedy}"));
        }
    }
}
