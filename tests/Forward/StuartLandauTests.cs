using PhaseFit.Core.Numerics;
using static PhaseFit.Forward.Tests.Known;

namespace PhaseFit.Forward.Tests;

public class StuartLandauTests
{
    private const double Alpha = 3, Beta = 0.7;

    private static readonly Reduction Reduced = new AdjointMethod { Grid = 32 }
        .Reduce(OdeModel.BuiltIn("stuart-landau").WithParameter("ALPHA", Alpha).WithParameter("beta", Beta));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void The_cycle_and_Z_follow_their_closed_forms()
    {
        Assert.Equal(Alpha - Beta, Reduced.Omega, 1e-11);
        Assert.Equal(-2, Reduced.FloquetExponents.Single(), 1e-10);
        AssertCurve(Math.Cos, Reduced["x"].Cycle.Value, 1e-10);
        AssertCurve(Math.Sin, Reduced["y"].Cycle.Value, 1e-10);
        AssertCurve(phase => -Math.Sin(phase) - Beta * Math.Cos(phase), Reduced["x"].Z.Value, 1e-10);
        AssertCurve(phase => Math.Cos(phase) - Beta * Math.Sin(phase), Reduced.ToPhaseModel("y").Z.Value, 1e-10);
        Assert.InRange(Reduced.ClosureError + Reduced.NormalisationError, 0, 1e-10);
        Assert.Empty(Reduced.Warnings);
    }

    [Fact]
    public void The_phase_function_is_a_logarithmic_spiral_without_a_value_at_its_centre()
    {
        var map = Reduced.Map(new() { Points = 21, XRange = (-2, 2), YRange = (-1, 1) }, Token);

        for (int k = 0; k < 21 * 21; k++)
        {
            var (column, row) = (k % 21, k / 21);
            if (column != 10 || row != 10)
                Assert.Equal(0, Angle.WrapSigned(map[column, row] - Theta(map.XValues[column], map.YValues[row])), 1e-6);
        }

        Assert.Equal(double.NaN, map[10, 10]);
        Assert.Equal("outside-basin", map.Warnings.Single().Code);
        Assert.Equal(Angle.Wrap(Theta(30, -4)), Reduced.PhaseOf([30, -4]), 1e-6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2.5)]
    public void An_isochron_is_one_line_of_equal_phase(double phase)
    {
        var line = Assert.Single(Reduced.Map(new() { Points = 40 }, Token).Isochron(phase));

        Assert.InRange(line.Count, 20, 80);
        Assert.All(line.Where(point => double.Hypot(point.X, point.Y) > 0.3),
            point => Assert.Equal(0, Angle.WrapSigned(Theta(point.X, point.Y) - phase), 0.01));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(-1.6)]
    public void Finite_kicks_follow_the_closed_form(double size) => AssertCurve(
        phase => Angle.WrapSigned(Theta(Math.Cos(phase) + size, Math.Sin(phase)) - phase), Reduced.Kick("x", size, Token)
            .Shift, 1e-6);

    [Fact]
    public void Gamma_and_the_frequency_shift_follow_their_closed_forms()
    {
        const double Delta = 0.4;

        var coupled = Reduced.Couple("x' = x_source - x - 0.4*(y_source - y); y' = y_source - y + 0.4*(x_source - x)");

        AssertCurve(
            phi => -(1 + Beta * Delta) * Math.Sin(phi) + (Delta - Beta) * (Math.Cos(phi) - 1), coupled.Gamma.Value, 1e-10);
        Assert.Equal(0.1, Reduced.FrequencyShift("x' = -0.1*y; y' = 0.1*x"), 1e-10);
        Assert.Equal(-Beta * Beta / 2, Reduced.FrequencyShift("x' = beta*x"), 1e-10);
    }

    [Fact]
    public void An_ensemble_becomes_a_network_of_phases()
    {
        var network = Reduced.ToNetworkModel(new(
            [new("a") { Detuning = 0.1 }, new("b") { Heterogeneity = "y' = 0.2*x" }],
            [new("a", "b", Strength.Raw(0.02)), new("b", "a", Strength.Radians(0.1))]));

        Assert.Equal(1.1 * Reduced.Omega, network.Nodes[0].Omega, 1e-10);
        Assert.Equal(Reduced.Omega + 0.1, network.Nodes[1].Omega, 1e-10);
        AssertCurve(phi => 0.01 * (Beta * (1 - Math.Cos(phi)) - Math.Sin(phi)), network.Links[0].Gamma.Value, 1e-10);
        Assert.Equal(0.1, network.Links[1].Gamma.Value.Max(Math.Abs) * Reduced.Period, 1e-10);
    }

    private static double Theta(double x, double y) => Math.Atan2(y, x) - Beta * Math.Log(double.Hypot(x, y));
}
