using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Cycles;

/// <summary>
/// Z along an orbit: the periodic solution of Z′ = −JᵀZ with Z·F = ω. It starts from the monodromy's left eigenvector and runs
/// backwards, in which direction errors die away.
/// </summary>
internal sealed class Adjoint
{
    private const int MostPasses = 4;

    /// <summary>In tolerances: a pass that returns this near to its start is periodic.</summary>
    private const double Periodic = 300;

    private readonly Orbit _orbit;
    private readonly Trajectory _path = new();
    private readonly double _factor = 1;

    public Adjoint(Orbit orbit, Stability stability, double tolerance, Budget budget)
    {
        _orbit = orbit;
        var equation = new Linearisation(orbit, adjoint: true);
        double[] start = stability.Monodromy is { } monodromy
            ? LeftEigenvector(monodromy, SmallMatrix.Unit(orbit.Flow(0)))
            : new MonodromyAction(orbit, budget).LeftEigenvector();
        double gap = double.PositiveInfinity;
        for (int pass = 0; pass < MostPasses && gap > Periodic * tolerance; pass++)
        {
            _path = new();
            start = SmallMatrix.Unit(start);
            double[] end = equation.Carry(start, tolerance, budget, _path);
            gap = start.Zip(end, (a, b) => Math.Abs(a - b)).Max();
            start = end;
        }

        // Z·F is constant in exact arithmetic, so its spread measures the errors of the orbit, the Jacobian and Z together.
        double[][] terms = Array.ConvertAll(orbit.Mesh(perStep: 2), Terms);
        double typical = Statistics.Median(Array.ConvertAll(terms, Enumerable.Sum));
        _factor = Math.Tau / orbit.Period / typical;
        Normalisation = terms.Max(products => Math.Abs(products.Sum() / typical - 1));
        Error = terms.Aggregate(
            gap, (worst, products) => Math.Max(worst, Math.Abs(products.Sum() - typical) / products.Sum(Math.Abs)));
    }

    /// <summary>The largest |Z·F/ω − 1| on the cycle.</summary>
    public double Normalisation { get; }

    /// <summary>
    /// The larger of how far Z is from repeating, and the error of Z·F as a share of its terms. In the jumps of a relaxation
    /// oscillator those are far larger than ω, and cancel.
    /// </summary>
    public double Error { get; }

    public void At(double time, Span<double> z)
    {
        Span<double> state = stackalloc double[z.Length];
        _orbit.Path.At(time, state);
        _path.At(_orbit.Period - time, z);
        for (int i = 0; i < z.Length; i++)
            z[i] *= _factor / _orbit.Scales.Unit(i, state[i]);
    }

    private double[] Terms(double time)
    {
        var z = new double[_orbit.Dimension];
        At(time, z);
        return [.. z.Zip(_orbit.Field.RatesAt(_orbit.At(time)), (a, b) => a * b)];
    }

    /// <summary>Solves (Mᵀ − I + f fᵀ) z = f, which is regular and gives Mᵀz = z with f·z = 1.</summary>
    public static double[] LeftEigenvector(double[][] monodromy, double[] flow) =>
        LuFactors.Solve((i, j) => monodromy[i][j] - (i == j ? 1 : 0) + flow[i] * flow[j], flow);
}
