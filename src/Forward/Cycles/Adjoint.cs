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
        var solver = new Linearisation(orbit, adjoint: true).Solver(tolerance);
        double[] flow = [.. orbit.Field.RatesAt(orbit.At(0)).Select((rate, i) => rate / orbit.Scales.Sizes[i])];
        double[] start = LeftEigenvector(stability.Monodromy, SmallMatrix.Unit(flow));
        Gap = double.PositiveInfinity;
        for (int pass = 0; pass < MostPasses && Gap > Periodic * tolerance; pass++)
        {
            _path = new();
            start = SmallMatrix.Unit(start);
            for (solver.Start(0, start); solver.Time < orbit.Period; _path.Add(solver.Curve()))
            {
                if (!budget.Step(solver, orbit.Period))
                    throw NoCycle.TooHard();
            }

            Gap = start.Zip(solver.State, (a, b) => Math.Abs(a - b)).Max();
            start = [.. solver.State];
        }

        // Z·F is constant in exact arithmetic, so its spread measures the errors of the orbit, the Jacobian and Z together.
        double[] products = Array.ConvertAll(orbit.Mesh(perStep: 2), time => SmallMatrix.Dot(At(time), orbit.Field.RatesAt(orbit.At(time))));
        double typical = Statistics.Median(products);
        _factor = Math.Tau / orbit.Period / typical;
        Normalisation = products.Max(product => Math.Abs(product / typical - 1));
    }

    /// <summary>The largest |Z·F/ω − 1| on the cycle.</summary>
    public double Normalisation { get; }

    /// <summary>How far Z is from repeating, as a share of its size.</summary>
    public double Gap { get; }

    public void At(double time, Span<double> z)
    {
        _path.At(_orbit.Period - time, z);
        for (int i = 0; i < z.Length; i++)
            z[i] *= _factor / _orbit.Scales.Sizes[i];
    }

    private double[] At(double time)
    {
        var z = new double[_orbit.Dimension];
        At(time, z);
        return z;
    }

    /// <summary>Solves (Mᵀ − I + f fᵀ) z = f, which is regular and gives Mᵀz = z with f·z = 1.</summary>
    private static double[] LeftEigenvector(double[][] monodromy, double[] flow) =>
        LuFactors.Solve((i, j) => monodromy[i][j] - (i == j ? 1 : 0) + flow[i] * flow[j], flow);
}
