using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Direct;
using PhaseFit.Forward.Predictions.Studies;

namespace PhaseFit.Forward.Tests.Predictions;

public sealed class ImpulseTests
{
    private static readonly Reduction StuartLandau = new AdjointMethod().Reduce(OdeModel.BuiltIn("stuart-landau"));

    [Theory]
    [InlineData(Math.PI)]
    [InlineData(2.9)]
    [InlineData(6.5)]
    public void The_phase_map_locks_where_the_closed_form_and_the_equations_do(double interval)
    {
        var study = new ImpulseStudy(Subject.Of(StuartLandau, "x") with { Effort = 0.02 }, 0.5, interval, seed: 1);
        double phase = Assert.Single(study.FixedPoints, point => point.IsStable).Phase.Value;

        // Θ = arg w − β ln |w| with β = −1, and ω = 2.
        double x = Math.Cos(phase) + 0.5, y = Math.Sin(phase);
        Assert.Equal(0, Angle.WrapSigned(Math.Atan2(y, x) + Math.Log(double.Hypot(x, y)) + 2 * interval - phase), 1e-4);
        Assert.Equal(ImpulseStudy.Starts, study.Ends.Count());
        Assert.All(study.Ends, end => Assert.Equal(0, Angle.WrapSigned(end - phase), 0.01));
    }

    [Fact]
    public void Too_large_a_detuning_leaves_no_fixed_point() =>
        Assert.Empty(ImpulseMap.Of(StuartLandau, "x", 0.1).FixedPoints(2.5));

    [Theory]
    [InlineData(0.3)]
    [InlineData(3)]
    public void Rare_random_impulses_have_the_closed_form_exponent(double size)
    {
        // The mean of ln |1 + a cos θ| is ln((1 + √(1 − a²))/2) up to a = 1, and ln(a/2) beyond.
        double exact = Math.Log(size < 1 ? (1 + Math.Sqrt(1 - size * size)) / 2 : size / 2);
        var map = ImpulseMap.Of(new PhaseModel(1, new(Angle.Tabulate(2048, Math.Sin))), size);
        Assert.Equal(1, 1e4 * map.LyapunovExponent(1e4).Value / exact, 0.01);
    }

    [Theory]
    [InlineData(-1, 0.5, -1)]
    [InlineData(-12, 0.5, +1)]
    public void The_exponent_turns_positive_where_a_kick_folds_the_circle_as_the_equations_confirm(
        double shear, double size, int sign)
    {
        var model = OdeModel.BuiltIn("stuart-landau").WithParameter("alpha", shear + 2).WithParameter("beta", shear);
        var reduction = new AdjointMethod().Reduce(model, TestContext.Current.CancellationToken);
        double predicted = ImpulseMap.Of(reduction, "x", size).LyapunovExponent(15).Value;
        var simulated = TwinRuns.UnderImpulses(Subject.Of(reduction, "x") with { Effort = 0.4 }, size, 15, seed: 1);
        Assert.Equal(sign, Math.Sign(predicted));
        Assert.Equal(1, simulated.Value / predicted, 0.15);
    }
}
