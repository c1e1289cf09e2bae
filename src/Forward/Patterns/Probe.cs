using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Patterns;

/// <summary>
/// The point at which a pattern is read as one oscillator: the file's, or else the cell where the first variable that moves
/// swings most. Phase 0 is that variable's maximum there.
/// </summary>
internal sealed class Probe
{
    /// <summary>A variable that swings by less than this share of its size does not move.</summary>
    private const double Still = 1e-4;

    /// <summary>Of cells that tie by symmetry the first is taken, whatever the rounding.</summary>
    private const double Tie = 0.999;

    /// <exception cref="UnanswerableException">Nothing moves at the file's point.</exception>
    public Probe(Medium medium, PatternOrbit orbit)
    {
        var (lattice, frames) = (medium.Lattice, orbit.Film.Frames);
        double[] point = medium.Point ?? Liveliest(medium, orbit);
        var weights = lattice.Weights(point);
        States = [.. medium.Variables.Select((_, i) =>
            Array.ConvertAll(frames, frame => weights.Sum(near => near.Weight * frame[i * lattice.Cells + near.Cell])))];
        string place = string.Join(", ", lattice.Axes.Zip(point, (axis, position) => $"{axis.Name} = {Number(position, 4)}"));
        int leader = Enumerable.Range(0, States.Length)
            .FirstOrDefault(i => States[i].Max() - States[i].Min() > Still * orbit.Sizes[i], medium.Point is null ? 0 : -1);
        if (leader < 0)
            throw new UnanswerableException($"The pattern hardly moves at {place}. Give another point after 'at', or none.");
        double width = Math.Tau / frames.Length, top = width * Array.IndexOf(States[leader], States[leader].Max());
        Origin = Bisection.LastTrue(top - width, top + width, States[leader],
            (phase, values) => Cubic.Periodic(values, phase + 1e-6) > Cubic.Periodic(values, phase));
        Landmark = $"the maximum of {medium.Variables[leader]} at {place}";
    }

    /// <summary>Each variable there, frame by frame.</summary>
    public double[][] States { get; }

    /// <summary>Phase 0, as a phase of the films.</summary>
    public double Origin { get; }

    public string Landmark { get; }

    private static double[] Liveliest(Medium medium, PatternOrbit orbit)
    {
        var (extent, lattice) = (new Extent(orbit.Film.Frames[0]), medium.Lattice);
        Array.ForEach(orbit.Film.Frames, frame => extent.Include(frame));
        double[][] swings = [.. Enumerable.Range(0, medium.Size).Select(extent.Range).Chunk(lattice.Cells)];
        double[] leading = swings.Where((swing, i) => swing.Max() > Still * orbit.Sizes[i]).FirstOrDefault(swings[0]);
        double widest = leading.Max();
        int cell = Array.FindIndex(leading, swing => swing >= Tie * widest);
        return [.. lattice.Axes.Select((axis, k) => axis.Centre(lattice.IndexAlong(k, cell)))];
    }
}
