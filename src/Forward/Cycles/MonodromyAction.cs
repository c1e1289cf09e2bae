using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Cycles;

/// <summary>A step of Newton's method on a cycle.</summary>
/// <param name="Change">Of the start, in the scales' units.</param>
/// <param name="Delay">The change of the period.</param>
/// <param name="Projection">The monodromy within the directions that the step needed.</param>
internal sealed record Correction(double[] Change, double Delay, List<double[]> Projection);

/// <summary>
/// The monodromy M of an orbit, applied to one vector at a time. The whole matrix costs as much as one application for each
/// variable, and a large model needs far fewer. All vectors are in the scales' units.
/// </summary>
/// <param name="arcs">The orbit's smooth stretches, each with the saltation matrix at its end if it has one.</param>
/// <param name="budget">For all applications together.</param>
internal sealed class MonodromyAction(IReadOnlyList<(Orbit Path, double[][]? Saltation)> arcs, Budget budget)
{
    /// <summary>The errors of a step and of a solution: for Newton's method and the exponents, and for Z.</summary>
    private const double RoughStep = 1e-7, RoughShare = 1e-3, FineStep = 1e-10, FineShare = 1e-9;

    private const int Applications = 16;

    /// <summary>Up to here the whole matrix takes a few seconds: the variables if stiff, else their square × the steps.</summary>
    private const double MostStiff = 24, MostEntries = 3e7;

    public MonodromyAction(Orbit orbit, Budget budget)
        : this([(orbit, null)], budget)
    {
    }

    /// <summary>Whether an orbit's whole matrix would cost too much.</summary>
    public static bool IsNeeded(IReadOnlyList<Orbit> arcs) => arcs[0].Dimension > MostStiff && (arcs.Any(arc => arc.IsStiff)
        || Math.Pow(arcs[0].Dimension, 2) * arcs.Sum(arc => arc.Path.Steps.Count) > MostEntries);

    /// <summary>Solves (shift − M) δx − F δT = gap with normal·δx = 0. A shift of 1 closes the orbit.</summary>
    public Correction Correct(double[] gap, double[] normal, double shift = 1)
    {
        double[] flow = arcs[^1].Path.Flow(arcs[^1].Path.Period);
        List<double> delays = [];
        List<double[]> tried = [];
        var (change, projection) = Arnoldi.Solve(Apply, shift, Without(gap, flow, normal), RoughShare);
        double delay = Delay(gap) + tried.Zip(delays, (vector, each) => Vectors.Dot(vector, change) * each).Sum();
        return new(change, delay, projection);

        // The vectors are orthonormal, so their delays add up to the solution's.
        double[] Apply(double[] vector)
        {
            double[] carried = Forward(vector);
            tried.Add(vector);
            delays.Add(Delay(carried));
            return Without(carried, flow, normal);
        }

        double Delay(double[] deviation) => -Vectors.Dot(normal, deviation) / Vectors.Dot(normal, flow);
    }

    /// <summary>z with Mᵀz = z. It is F + y, where y is at right angles to F and (1 − Mᵀ) y = MᵀF − F.</summary>
    public double[] LeftEigenvector()
    {
        double[] flow = SmallMatrix.Unit(arcs[0].Path.Flow(0));
        double[] z = Arnoldi.Solve(Across, 1, Across(flow), FineShare).Solution;
        Vectors.AddScaled(z, 1, flow);
        return z;

        double[] Across(double[] vector) => Without(Backward(vector), flow, flow);
    }

    /// <summary>The leading exponents per unit time. The first is given even where it is only an estimate.</summary>
    public double[] Exponents()
    {
        var (leading, converged) = Arnoldi.Logs(Forward, arcs[0].Path.Flow(0), Applications);
        double[] logs = converged.Length > 0 ? converged : [Math.Max(leading, Math.Log(Arnoldi.Smallest))];
        return Array.ConvertAll(logs, log => log / arcs.Sum(arc => arc.Path.Period));
    }

    /// <summary>The vector, moved along a direction into the plane with this normal.</summary>
    private static double[] Without(double[] vector, double[] direction, double[] normal)
    {
        double[] rest = [.. vector];
        Vectors.AddScaled(rest, -Vectors.Dot(normal, vector) / Vectors.Dot(normal, direction), direction);
        return rest;
    }

    private double[] Forward(double[] vector)
    {
        foreach (var (path, saltation) in arcs)
        {
            vector = new Linearisation(path, adjoint: false).Carry(vector, RoughStep, budget);
            vector = saltation is null ? vector : SmallMatrix.Product(saltation, [vector])[0];
        }

        return vector;
    }

    private double[] Backward(double[] vector)
    {
        foreach (var (path, saltation) in arcs.Reverse())
        {
            vector = saltation is null ? vector : SmallMatrix.Overlaps(saltation, [vector])[0];
            vector = new Linearisation(path, adjoint: true).Carry(vector, FineStep, budget);
        }

        return vector;
    }
}
