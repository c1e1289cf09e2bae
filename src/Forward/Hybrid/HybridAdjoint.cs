using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Hybrid;

/// <summary>
/// Z along a hybrid orbit. Z·δx is the same on both sides of an event and δx₊ = S δx₋, so Z₋ = SᵀZ₊; between events Z′ = −JᵀZ.
/// </summary>
internal sealed class HybridAdjoint
{
    private readonly HybridOrbit _orbit;
    private readonly Trajectory[] _paths;
    private readonly double _factor;

    public HybridAdjoint(HybridOrbit orbit, double[] eigenvector, double tolerance, Budget budget)
    {
        (_orbit, _paths) = (orbit, [.. orbit.Arcs.Select(_ => new Trajectory())]);
        double[] start = SmallMatrix.Unit(eigenvector), z = start;
        for (int k = _paths.Length - 1; k >= 0; k--)
        {
            var (_, path, end) = orbit.Arcs[k];
            z = end is null ? z : SmallMatrix.Overlaps(end.Saltation(orbit.Scales.Sizes), [z])[0];
            z = new Linearisation(path, adjoint: true).Carry(z, tolerance, budget, _paths[k]);
        }

        double omega = Math.Tau / orbit.Period;
        _factor = omega / Vectors.Dot(start, orbit.Flow);
        double[][] terms = [.. orbit.Arcs.SelectMany((arc, k) => arc.Path.Mesh(perStep: 2).Select(time => Terms(k, time)))];
        Normalisation = terms.Max(products => Math.Abs(products.Sum() / omega - 1));
        Error = Math.Max(
            start.Zip(z, (a, b) => Math.Abs(a - b)).Max(),
            terms.Max(products => Math.Abs(products.Sum() - omega) / products.Sum(Math.Abs)));
    }

    /// <inheritdoc cref="Adjoint.Normalisation"/>
    public double Normalisation { get; }

    /// <inheritdoc cref="Adjoint.Error"/>
    public double Error { get; }

    /// <summary>At a time on an arc's own clock.</summary>
    public void At(int arc, double time, Span<double> z)
    {
        _paths[arc].At(_orbit.Arcs[arc].Path.Period - time, z);
        for (int i = 0; i < z.Length; i++)
            z[i] *= _factor / _orbit.Scales.Sizes[i];
    }

    private double[] Terms(int arc, double time)
    {
        var (path, z) = (_orbit.Arcs[arc].Path, new double[_orbit.Start.Length]);
        At(arc, time, z);
        return [.. z.Zip(path.Field.RatesAt(path.At(time)), (a, b) => a * b)];
    }
}
