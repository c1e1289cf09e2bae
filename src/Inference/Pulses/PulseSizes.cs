namespace PhaseFit.Inference.Pulses;

/// <summary>Sorts pulses into sizes.</summary>
internal static class PulseSizes
{
    // Areas that differ by less than the first ratio are one size; a size that spans more than the second is split.
    private const double SameSize = 1.15, WidestSize = 1.8;
    private const int MostSizesOfASign = 6;

    /// <summary>Groups of one sign and nearly one area, the smallest first, each in order of time.</summary>
    public static List<ReadPulse[]> Of(IEnumerable<ReadPulse> pulses) =>
    [
        .. pulses.GroupBy(pulse => Math.Sign(pulse.Shift.Area))
            .SelectMany(ofASign => Split([.. ofASign.OrderBy(Size)]))
            .OrderBy(group => group.Average(Size))
            .Select(group => group.OrderBy(pulse => pulse.Cycle).ToArray()),
    ];

    private static double Size(ReadPulse pulse) => Math.Abs(pulse.Shift.Area);

    // At the gaps where sizes are distinct; into equal counts where they are drawn from a range.
    private static List<ReadPulse[]> Split(ReadPulse[] sorted)
    {
        int[] starts = [.. Enumerable.Range(0, sorted.Length).Where(StartsSize), sorted.Length];
        List<ReadPulse[]> groups = [.. starts.Zip(starts[1..], (first, end) => sorted[first..end])];
        if (groups.Count <= MostSizesOfASign && groups.TrueForAll(group => Size(group[^1]) <= WidestSize * Size(group[0])))
            return groups;
        int count = Math.Clamp(sorted.Length / (3 * PulseCurve.FewestPulses), 1, 4);
        return [.. sorted.Chunk((sorted.Length + count - 1) / count)];

        bool StartsSize(int i) => i == 0 || Size(sorted[i]) > SameSize * Size(sorted[i - 1]);
    }
}
