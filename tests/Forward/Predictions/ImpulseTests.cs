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
    public void A_kicked_delay_model_is_read_at_the_phase_that_its_Z_gives()
    {
        var subject = Subject.Of(Known.BuiltIn("mackey-glass"), "x");
        var specimen = subject.Start(1);
        specimen.Hold(7, 0);
        specimen.Kick(1e-3);
        specimen.Hold(3, 0);

        double shift = Angle.WrapSigned(specimen.Phase() - 1 - 10 * subject.Model.Omega);
        Assert.True(subject.IsFull);
        Assert.Equal(1, shift / (1e-3 * subject.Model.Z.At(1 + 7 * subject.Model.Omega)), 0.01);
    }

    [Fact]
    public void A_simulated_phase_model_is_never_to_be_gone_by()
    {
        var model = new PhaseModel(1, new(Angle.Tabulate(64, Math.Sin)));
        var warnings = new ForcingStudy(new(model) { Effort = 0.01 }, Forcing.Sine(0.8), Ratio.OneToOne, null).Warnings;

        Assert.Contains(warnings, warning => warning.Message.Contains("Only the phase model"));
        Assert.DoesNotContain(warnings, warning => warning.Message.Contains("go by", StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public void A_Z_cannot_settle_the_sign_for_a_kick_that_may_fold_the_circle_but_a_measured_shift_can()
    {
        var subject = new Subject(new(1, new(Angle.Tabulate(128, Math.Sin))) { Modes = [new([0.001])] }) { Effort = 0.005 };
        Assert.Contains(new ImpulseStudy(subject, 3, 60, seed: 1).Warnings, warning => warning.Code == "sign-unsettled");

        // Strong resetting, θ → 0.3 sin θ, whose g ends a turn lower. The mean of ln |0.3 cos θ| is ln 0.15.
        var shift = PeriodicCurve.WithMargin(Angle.Tabulate(512, phase => 0.3 * Math.Sin(phase) - phase), _ => 0.01);
        var study = new ImpulseStudy(subject with { Measured = new(3, shift) }, 3, 60, seed: 1);
        Assert.Equal(Math.Log(0.15), 60 * study.Exponent.Value, 0.03);
        Assert.Empty(study.Warnings);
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
        var map = ImpulseMap.Of(reduction, "x", size);
        double predicted = map.LyapunovExponent(15).Value;
        var simulated = TwinRuns.UnderImpulses(Subject.Of(reduction, "x") with { Effort = 0.1 }, map, 15, seed: 1);
        Assert.Equal(sign, Math.Sign(predicted));
        Assert.Equal(1, simulated.Value / predicted, 0.15);
    }
}
