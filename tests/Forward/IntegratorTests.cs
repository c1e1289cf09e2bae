using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Integration;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Tests;

public class IntegratorTests
{
    private static readonly Tolerance Tight = new(1e-14, [1, 1]);

    /// <summary>Its solution from (1, 0) is (cos t, sin t).</summary>
    private static VectorField Circle(double attraction) =>
        Known.Model("par k=1; g=k*(1-x^2-y^2); x'=g*x-y; y'=g*y+x").WithParameter("k", attraction).Compile();

    [Theory]
    [InlineData(false, 8, 8)]
    [InlineData(true, 9, 6)]
    public void Steps_and_dense_output_converge_at_their_orders(bool stiff, int order, int denseOrder)
    {
        var system = Circle(0.05);
        Stepper Method() => stiff ? new Radau(system, Tight) : new DormandPrince(system, Tight);
        double EndError(int steps)
        {
            var method = Method();
            double[] state = [1, 0], rates = [0, 1];
            for (int k = 0; k < steps; k++)
            {
                Assert.True(double.IsFinite(method.Attempt(0, state, rates, 2.0 / steps)));
                (state, rates) = ([.. method.End], [.. method.EndRates]);
                (method as Radau)?.Forget();
            }

            return double.Hypot(state[0] - Math.Cos(2), state[1] - Math.Sin(2));
        }

        double DenseError(double step)
        {
            var method = Method();
            method.Attempt(0, [1, 0], [0, 1], step);
            var curve = method.Interpolate(0, [1, 0], step);
            return double.Hypot(curve.At(0.4 * step, 0) - Math.Cos(0.4 * step), curve.At(0.4 * step, 1) - Math.Sin(0.4 * step));
        }

        Assert.Equal(order, Math.Log2(EndError(4) / EndError(8)), 0.5);
        Assert.Equal(denseOrder, Math.Log2(DenseError(0.3) / DenseError(0.15)), 0.5);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1e6, true)]
    public void The_solver_picks_its_method_finds_events_and_allocates_nothing(double attraction, bool stiff)
    {
        var solver = new Solver(Circle(attraction), new(1e-11, [1, 1]));
        solver.Start(0, [1, 0]);
        Assert.True(solver.Advance(5, mostSteps: 2000));
        double crossing = double.NaN;

        long Allocated(double until)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            while (solver.Time < until && solver.Step())
                crossing = solver.Before[1] < 0 && solver.State[1] >= 0 ? solver.Curve().Crossing(1, 0) : crossing;
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(until: 7);
        Assert.Equal(0, Allocated(until: 33));
        Assert.Equal(5 * Math.Tau, crossing, 1e-8);
        Assert.Equal(stiff, solver.WasStiff);
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(0.8, 1)]
    public void Heun_steps_converge_to_the_Stratonovich_solution_without_allocating(double noise, int order)
    {
        double Error(int steps)
        {
            var random = new RandomStream(1);
            double kick = 0, error = 0;
            var heun = new StochasticHeun(1, (x, change) => change[0] = x[0] * (noise * kick - 1.0 / steps));
            var state = new double[1];
            heun.Step(state);
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int path = 0; path < 2000; path++)
            {
                double wiener = 0;
                state[0] = 1;
                for (int k = 0; k < steps; k++)
                {
                    wiener += kick = random.Normal() / Math.Sqrt(steps);
                    heun.Step(state);
                }

                error += Math.Abs(state[0] - Math.Exp(noise * wiener - 1));
            }

            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
            return error;
        }

        Assert.Equal(order, Math.Log2(Error(32) / Error(256)) / 3, 0.15);
    }
}
