using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Hybrid;

/// <summary>The events for which no saltation matrix exists, and so no Z.</summary>
internal static class Degeneracy
{
    /// <summary>A surface that is met at less than this share of its level's range per period is grazed.</summary>
    private const double SlowestCrossing = 1e-5;

    /// <summary>As shares of a level's range: a turn this near its surface grazes it, and a state this near is on it.</summary>
    private const double NearMiss = 1e-4, OnSurface = 1e-7;

    /// <summary>Two surfaces are one where the cosine between their normals is this near to ±1.</summary>
    private const double Parallel = 1e-9;

    private const int PointsPerStep = 16;

    /// <exception cref="UnanswerableException">The orbit grazes a surface, or meets two at once.</exception>
    public static void Refuse(HybridOrbit orbit, HybridEquations equations) => Refuse(
        [.. orbit.Arcs.Select(arc =>
            Array.ConvertAll(arc.Path.Mesh(PointsPerStep), time => ((ModeField)arc.Path.Field).Levels(arc.Path.At(time))))],
        [.. orbit.Arcs.Select(arc => arc.End).OfType<Crossing>().Where(crossing => crossing.Jumps)],
        orbit.Period, orbit.Scales.Sizes, equations);

    /// <summary>The same from the surfaces' levels along each arc, the events that jump, and the inputs' sizes.</summary>
    public static void Refuse(double[][][] levels, List<Crossing> jumps, double period, double[] sizes, HybridEquations equations)
    {
        var extent = new Extent(levels[0][0]);
        foreach (double[] row in levels.SelectMany(rows => rows))
            extent.Include(row);
        foreach (var jump in jumps.Where(jump => jump.Surface != Crossing.Echo))
        {
            if (!(Math.Abs(jump.Speed) * period > SlowestCrossing * extent.Range(jump.Surface)))
                throw Grazes(equations.Surfaces[jump.Surface]);
        }

        foreach (var (k, surface) in equations.Surfaces.Index().Where(entry => entry.Item.Place is not null))
        {
            if (Array.Exists(levels, rows => TurnsNearZero(Array.ConvertAll(rows, row => row[k]), extent.Range(k))))
                throw Grazes(surface);
            if (jumps.Exists(jump => AlsoMeets(jump, k, extent.Range(k), sizes)))
                throw Coincide(surface);
        }
    }

    public static UnanswerableException Coincide(Surface surface) => Refusal(surface,
        "The cycle meets two events at the same instant. The shift after a kick then depends on which comes first, so Z is not "
        + "defined. Make the parts unlike, or start them apart.");

    public static UnanswerableException PilesUp(Surface surface) => Refusal(surface,
        "Events pile up here without end: the solution slides along the switch, or is reset ever sooner. Give the switch "
        + "hysteresis, or make it smooth, such as (1+tanh(x/width))/2 for heav(x).");

    public static UnanswerableException Neutral(double period) =>
        new(NoCycle.Neutral(period).Message + " Let resets set a switch's variable to constants: s=0 and s=1, not s=1-s.");

    private static UnanswerableException Grazes(Surface surface) => Refusal(surface,
        "The cycle grazes this event: it only just meets or misses it, so the smallest kick has a large effect and Z is not "
        + "defined. Move a parameter away from this point with --set NAME=VALUE.");

    private static UnanswerableException Refusal(Surface surface, string message) => new(surface.Place?.Show(message) ?? message);

    /// <summary>A level that lies on its surface, or leaves it where a reset has put it, does not count.</summary>
    private static bool TurnsNearZero(double[] level, double range) => Enumerable.Range(1, level.Length - 1).Any(k =>
        k + 1 < level.Length && Math.Abs(level[k]) < NearMiss * range && (level[k] - level[k - 1]) * (level[k + 1] - level[k]) < 0
        && level[..k].Any(earlier => Math.Abs(earlier) > 2 * NearMiss * range));

    private static bool AlsoMeets(Crossing jump, int surface, double range, double[] sizes)
    {
        var (field, state) = jump.Before;
        double[] normal = field.Normal(surface, state);
        return Math.Abs(field.Levels(state)[surface]) < OnSurface * range && Vectors.Dot(normal, jump.Before.Rates) != 0
            && (jump.Surface == Crossing.Echo
                || 1 - Math.Abs(Vectors.Dot(Direction(normal), Direction(jump.Normal))) > Parallel);

        double[] Direction(double[] gradient) => SmallMatrix.Unit([.. gradient.Zip(sizes, (slope, size) => slope * size)]);
    }
}
