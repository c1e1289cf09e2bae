using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Cycles;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Hybrid;

/// <summary>A smooth stretch of a hybrid solution.</summary>
/// <param name="Start">Its start on the whole orbit's clock.</param>
/// <param name="Path">The solution on a clock of its own. Its period is the arc's duration.</param>
/// <param name="End">The event that ends it; null for the last arc, and for one whose steps outgrew its clock's digits.</param>
internal sealed record Arc(double Start, Orbit Path, Crossing? End);

/// <summary>One period of a hybrid solution, from a point between events, with its linearisation.</summary>
internal sealed record HybridOrbit(List<Arc> Arcs, Scales Scales, double Period, double[] Start, double[] End, double[] Gap)
{
    /// <summary>Arcs are cut into pieces, since one long propagator would round the fast exponents away.</summary>
    private const int PiecesPerArc = 16;

    public double Closure => Scales.InUnits(Gap, Start).Max(Math.Abs);

    /// <summary>F at the start, in the scales' units.</summary>
    public double[] Flow => Arcs[0].Path.Flow(0);

    /// <inheritdoc cref="MonodromyAction.IsNeeded"/>
    public bool IsLarge => MonodromyAction.IsNeeded(Arcs.ConvertAll(arc => arc.Path));

    /// <summary>Null where the solution cannot be followed.</summary>
    public static HybridOrbit? Follow(
        HybridEquations equations, StateSpace space, Scales scales, double[] start, double period, double tolerance,
        Budget budget)
    {
        var field = new ModeField(equations);
        var solver = new EventSolver(field, [field], scales.Tolerance(tolerance));
        List<Arc> arcs = [];
        solver.Start(0, start);
        for (double elapsed = 0, left = period; left > 0 || arcs is [] or [.., { End: not null }]; solver.Resume())
        {
            var (path, modes) = (new Trajectory(), field.Frozen());
            do
            {
                if (!solver.Step(Math.Min(left, solver.Time + space.LongestStep(solver.Rates)), budget))
                    return null;
                path.Add(solver.Curve);
            }
            while (solver is { Crossing: null, IsCramped: false } && solver.Time < left);
            arcs.Add(new(elapsed, new(modes, scales, path, solver.Time, []) { IsStiff = solver.WasStiff }, solver.Crossing));
            (elapsed, left) = (elapsed + solver.Time, left - solver.Time);
        }

        double[] end = [.. solver.State];
        return new(arcs, scales, period, start, end, [.. start.Select((value, i) => space.Difference(i, end[i], value))]);
    }

    public MonodromyAction Action(Budget budget) =>
        new(Arcs.ConvertAll(arc => (arc.Path, arc.End?.Saltation(Scales.Sizes))), budget);

    /// <summary>Solves (shift − M) δx − F δT = gap with F·δx = 0, without the whole matrix.</summary>
    public Correction Correct(double shift, Budget budget) => Action(budget).Correct(Scales.InUnits(Gap, Start), Flow, shift);

    /// <summary>The matrices that carry a deviation round, in order, each with F after it.</summary>
    public List<(double[][] Matrix, double[] Flow)> Factors(double tolerance, Budget budget)
    {
        List<(double[][], double[])> factors = [];
        foreach (var (_, path, end) in Arcs)
        {
            double[] mesh = path.Mesh(perStep: 1);
            double[] cuts = [.. mesh[..^1].Where((_, k) => k % (1 + mesh.Length / PiecesPerArc) == 0), path.Period];
            var propagators = Linearisation.Propagators(path, cuts, tolerance, budget) ?? throw NoCycle.TooHard(budget);
            factors.AddRange(propagators.Select((entries, k) => (entries.Chunk(Start.Length).ToArray(), path.Flow(cuts[k + 1]))));
            if (end is not null)
                factors.Add((end.Saltation(Scales.Sizes), Scales.InUnits(end.After.Rates, Start)));
        }

        return factors;
    }

    public static double[][] Monodromy(List<(double[][] Matrix, double[] Flow)> factors) =>
        factors.Select(factor => factor.Matrix).Aggregate((product, next) => SmallMatrix.Product(next, product));

    /// <summary>
    /// The exponents that can be resolved, from the factors between the planes across the cycle. A reset to a constant wipes a
    /// direction out, and its exponent of −∞ is not among them.
    /// </summary>
    public double[] Exponents(List<(double[][] Matrix, double[] Flow)> factors, double tolerance)
    {
        if (Start.Length == 1)
            return [];
        var planes = factors.ConvertAll(factor => SmallMatrix.Complement(factor.Flow));

        // The spectrum leaves out its last value, so each factor gets a last row and column of zeros.
        List<Factor> across = [.. factors.Select((factor, k) => new Factor(
            [.. SmallMatrix.Overlaps(planes[k], SmallMatrix.Product(factor.Matrix, planes[k == 0 ? ^1 : k - 1]))
                .Select(column => (double[])[.. column, 0]), new double[Start.Length]],
            Math.Sqrt(factor.Matrix.Max(column => Vectors.Dot(column, column)))))];
        return [.. ProductSpectrum.ResolvedLogs(across, tolerance).Select(log => log / Period).OrderDescending()];
    }
}
