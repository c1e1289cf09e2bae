using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Cycles;

/// <summary>What counts as large for each variable on a cycle, so that no result depends on the units.</summary>
/// <param name="Sizes">The largest magnitudes, against which errors are measured.</param>
/// <param name="Ranges">The swings, against which distances are measured; never zero.</param>
/// <param name="Relative">
/// The proportional variables that stay alive, whose errors are measured against their present value.
/// </param>
internal sealed record Scales(double[] Sizes, double[] Ranges, bool[] Relative)
{
    /// <summary>Errors are relative down to this share of a variable's size, since some span many decades in a cycle.</summary>
    private const double FloorShare = 1e-4;

    /// <summary>The same for a proportional variable, for which only underflow sets a limit.</summary>
    private const double RelativeFloorShare = 1e-100;

    /// <summary>A variable that hardly moves is taken to range over this share of its size.</summary>
    private const double LeastRange = 1e-3;

    /// <summary>
    /// A variable that stays below this share of its earlier peak has died away, and takes its size from elsewhere.
    /// </summary>
    private const double DeadShare = 1e-6;

    /// <summary>
    /// From a stretch of the solution, and the largest magnitudes since its start. Without a space none is relative.
    /// </summary>
    public static Scales Of(Extent extent, double[] peaks, StateSpace? space = null)
    {
        double[] sizes = [.. peaks.Select((peak, i) => extent.Size(i) > DeadShare * peak ? extent.Size(i) : double.NaN)];
        double smallest = sizes.Where(double.IsFinite).DefaultIfEmpty().Min();
        bool[] relative =
            [.. sizes.Select((size, i) =>
                space is not null && space.Proportional[i] && space.Turns[i] == 0 && double.IsFinite(size))];
        sizes = [.. sizes.Select((size, i) => double.IsNaN(size) ? Math.Max(peaks[i], smallest) : size)];
        return new(sizes, [.. sizes.Select((size, i) => extent.Range(i) + LeastRange * size)], relative);
    }

    /// <summary>A variable that starts at 0 has no size yet, so it begins with one that it will soon outgrow.</summary>
    public static double[] FirstPeaks(IReadOnlyList<double> start)
    {
        double seed = 1e-6 * start.Select(Math.Abs).Where(size => size > 0).Append(1).Min();
        return [.. start.Select(value => Math.Max(Math.Abs(value), seed))];
    }

    public static double Floor(double size, bool relative) => size * (relative ? RelativeFloorShare : FloorShare);

    public Tolerance Tolerance(double relative) => new(relative, [.. Sizes.Zip(Relative, Floor)]);

    /// <summary>The unit in which a deviation of a variable from this value is measured.</summary>
    public double Unit(int variable, double value) => Relative[variable] ? value : Sizes[variable];

    /// <summary>A change of state, or a rate, in the units at that state.</summary>
    public double[] InUnits(double[] change, double[] state) => [.. change.Select((value, i) => value / Unit(i, state[i]))];
}
