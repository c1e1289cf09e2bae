using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Cycles;

/// <summary>What counts as large for each variable on a cycle, so that no result depends on the units.</summary>
/// <param name="Sizes">The largest magnitudes, against which errors are measured.</param>
/// <param name="Ranges">The swings, against which distances are measured; never zero.</param>
internal sealed record Scales(double[] Sizes, double[] Ranges)
{
    /// <summary>Errors are relative down to this share of a variable's size, since some span many decades in a cycle.</summary>
    public const double FloorShare = 1e-4;

    /// <summary>A variable that hardly moves is taken to range over this share of its size.</summary>
    private const double LeastRange = 1e-3;

    /// <summary>A variable that stays below this share of its earlier peak has died away, and takes its size from elsewhere.</summary>
    private const double DeadShare = 1e-6;

    /// <summary>From a stretch of the solution, and the largest magnitudes since its start.</summary>
    public static Scales Of(Extent extent, double[] peaks)
    {
        double[] sizes = [.. peaks.Select((peak, i) => extent.Size(i) > DeadShare * peak ? extent.Size(i) : double.NaN)];
        double smallest = sizes.Where(double.IsFinite).DefaultIfEmpty().Min();
        sizes = [.. sizes.Select((size, i) => double.IsNaN(size) ? Math.Max(peaks[i], smallest) : size)];
        return new(sizes, [.. sizes.Select((size, i) => extent.Range(i) + LeastRange * size)]);
    }

    public Tolerance Tolerance(double relative) => new(relative, Array.ConvertAll(Sizes, size => FloorShare * size));
}
