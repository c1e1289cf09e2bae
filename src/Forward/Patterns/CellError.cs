using System.Numerics.Tensors;

namespace PhaseFit.Forward.Patterns;

/// <summary>
/// What the cells' size does to the frequency. Along each direction the stencil δ² is ∂² + (h²/12) ∂⁴, and Z turns that excess
/// into a shift of ω: the mean of ∫ Z·D (h²/12) δ⁴X dr. It is of first order, so it is rough where it is large.
/// </summary>
internal sealed class CellError
{
    /// <summary>A share of ω that deserves a warning, and the part of it that the remedy aims at.</summary>
    private const double Coarse = 0.01, Aim = 0.8;

    private const int Phases = 64;

    private readonly Axis[] _axes;

    /// <summary>For each direction, the shift as a share of ω at evenly spaced phases.</summary>
    private readonly double[][] _shifts;

    public CellError(Medium medium, PatternOrbit orbit, Film adjoint)
    {
        int stride = adjoint.Frames.Length / Phases;
        _axes = medium.Lattice.Axes;
        _shifts = [.. _axes.Select((_, axis) => Enumerable.Range(0, Phases).Select(k =>
            TensorPrimitives.Dot<double>(adjoint.Frames[k * stride], medium.Excess(orbit.Film.Frames[k * stride], axis))
            * medium.Lattice.Volume * orbit.Period / Math.Tau).ToArray())];
    }

    /// <summary>The share by which ω is above that of the continuous medium.</summary>
    public double Share => _shifts.Sum(shifts => shifts.Average());

    /// <summary>Shifts that cancel in ω, between phases or directions, still distort Z. So their sizes are summed.</summary>
    public IEnumerable<Warning> Warnings()
    {
        double[] sizes = Array.ConvertAll(_shifts, shifts => shifts.Average(Math.Abs));
        if (sizes.Sum() <= Coarse)
            return [];
        var wanted = _axes.Zip(sizes, (axis, size) => (axis, Factor: Math.Sqrt(size * _axes.Length / (Aim * Coarse))))
            .Where(each => each.Factor > 1)
            .Select(each => Invariant($"{(long)Math.Ceiling(each.axis.Cells * each.Factor)} cells along {each.axis.Name}"));
        return [WarningKind.CoarseCells.Raise(
            "The cells are too large for this pattern: they hasten or slow each part of its cycle by "
            + $"about {Percent(sizes.Sum())}, and Z may be off by several times that. "
            + $"Use {string.Join(" and ", wanted)}, or more; the run is then longer.")];
    }
}
