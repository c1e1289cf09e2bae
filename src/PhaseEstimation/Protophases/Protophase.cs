using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.PhaseEstimation.Protophases;

/// <summary>
/// An angle that gains 2π a cycle, though not evenly, held as the positions at which it passes each multiple of
/// 2π/<see cref="KnotsPerCycle"/>. Each run is one unbroken stretch of whole cycles, and starts at angle 0.
/// </summary>
internal sealed class Protophase(int knotsPerCycle)
{
    private const int MostKnots = 32, FewestKnots = 4, MostKnotsInAll = 1 << 20;

    public int KnotsPerCycle => knotsPerCycle;

    public List<ArraySegment<double>> Runs { get; } = [];

    /// <summary>
    /// A power of two: at most one knot to two samples, and fewer where a very long recording would need millions.
    /// </summary>
    public static int KnotsFor(int samples, double period)
    {
        int knots = MostKnots;
        while (knots > FewestKnots && (2 * knots > period || knots * (samples / period) > MostKnotsInAll))
            knots /= 2;
        return knots;
    }

    /// <summary>The position at which a run passes a knot, or a place between two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double PositionAt(ReadOnlySpan<double> run, double knot)
    {
        int below = Math.Min((int)knot, run.Length - 2);
        return run[below] + (knot - below) * (run[below + 1] - run[below]);
    }

    /// <summary>
    /// The positions of one place in each cycle, counted in knots, less some spare cycles at the end of each run.
    /// </summary>
    public double[] Events(double place = 0, int spare = 0)
    {
        List<double> events = new(Runs.Sum(run => run.Count / knotsPerCycle + 1));
        foreach (var run in Runs)
        {
            for (int start = 0; start + spare * knotsPerCycle < run.Count; start += knotsPerCycle)
                events.Add(PositionAt(run, start + place));
        }

        return [.. events];
    }

    /// <summary>
    /// Adds a run from the angle at points 0 to count − 1. Where noise takes the angle past a knot more than once, the knot
    /// lies midway between the first and the last passage, so the knots never fall.
    /// </summary>
    /// <param name="count">The number of points.</param>
    /// <param name="cycles">About how many cycles they hold.</param>
    /// <param name="pointAt">A point's position and its angle, which need not be unwrapped. It is asked in order.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRun(int count, double cycles, Func<int, (double Position, double Angle)> pointAt)
    {
        if (count < 2)
            return;
        var knots = new double[(int)(1.05 * cycles + 2) * knotsPerCycle];

        // A ring of the latest first passages. Its length is a power of two.
        var firsts = new double[2 * knotsPerCycle];
        var (before, angle) = pointAt(0);
        double perRadian = knotsPerCycle / Math.Tau, level = Angle.Wrap(angle) * perRadian - knotsPerCycle;
        int passed = 0;
        for (int i = 1; i < count; i++)
        {
            var (position, next) = pointAt(i);
            double rise = (Math.Abs(next - angle) < Math.PI ? next - angle : Angle.WrapSigned(next - angle)) * perRadian;
            for (int knot = Math.Max(0, (int)Math.Floor(level) + 1); knot <= level + rise; knot++)
            {
                double passage = before + (position - before) * (knot - level) / rise;
                if (knot == knots.Length)
                    Array.Resize(ref knots, knots.Length * 3 / 2);
                if (knot == passed)
                    firsts[passed++ & (firsts.Length - 1)] = passage;
                knots[knot] = (firsts[knot & (firsts.Length - 1)] + passage) / 2;
            }

            // An angle that has run a whole turn backwards, as in a pause, need not make that turn up.
            (before, angle, level) = (position, next, level + rise);
            if (level < passed - 1 - knotsPerCycle)
                level += knotsPerCycle;
        }

        for (int knot = 1; knot < passed; knot++)
            knots[knot] = Math.Max(knots[knot], Math.BitIncrement(knots[knot - 1]));
        if (passed > knotsPerCycle)
            Runs.Add(new(knots, 0, (passed - 1) / knotsPerCycle * knotsPerCycle + 1));
    }
}
