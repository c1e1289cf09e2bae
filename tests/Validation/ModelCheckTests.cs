using PhaseFit.Core.Numerics;
using PhaseFit.Forward;

namespace PhaseFit.Validation.Tests;

/// <summary>A measured Stuart-Landau oscillator, in closed form, with its own origin, time scale and gain.</summary>
public class ModelCheckTests
{
    private const double Origin = 1.1, Seconds = 0.01, Gain = -3, Shear = -1;

    private static readonly Reduction Model = new AdjointMethod().Reduce(
        OdeModel.BuiltIn("stuart-landau").WithParameter("alpha", 2).WithParameter("beta", Shear));

    private static readonly MeasuredOscillator Measured =
        new(3 / Seconds, new(Angle.Tabulate(256, phase => 5 + 2 * Math.Cos(phase + Origin))));

    [Fact]
    public void The_origin_the_time_scale_and_the_gain_are_found()
    {
        var comparison = new ModelCheck(Model).Compare(Z(Shear), Measured);

        Assert.Equal((Agreement.Agrees, "x"), (comparison.Agreement, comparison.AlignedBy));
        Assert.Equal(Origin, comparison.Origin, 1e-3);
        Assert.Equal(Seconds, comparison.TimeScale, 1e-9);
        Assert.Equal(Gain, comparison.Gain, 1e-2);
        Assert.True(comparison.IsGainFitted && comparison.IsTimeScaleFitted);
    }

    [Fact]
    public void Another_shear_fails_though_its_Z_is_a_sinusoid_too() =>
        Assert.Equal(Agreement.Disagrees, new ModelCheck(Model).Compare(Z(shear: 0), Measured).Agreement);

    [Theory]
    [InlineData("fitzhugh-nagumo")]
    [InlineData("morris-lecar")]
    [InlineData("van-der-pol")]
    public void Another_oscillator_fails(string other) => Assert.Equal(
        Agreement.Disagrees,
        new ModelCheck(new AdjointMethod().Reduce(OdeModel.BuiltIn(other), TestContext.Current.CancellationToken))
            .Compare(Z(Shear), Measured).Agreement);

    [Fact]
    public void What_is_given_is_held_against_the_model()
    {
        Assert.Equal(Agreement.Agrees, Verdict(new(Model) { Gain = Gain, TimeScale = Seconds }));
        Assert.Equal(Agreement.Disagrees, Verdict(new(Model) { Gain = 2 * Gain }));
        Assert.Equal(Agreement.Disagrees, Verdict(new(Model) { TimeScale = 1.2 * Seconds }));

        static Agreement Verdict(ModelCheck check) => check.Compare(Z(Shear), Measured).Agreement;
    }

    [Fact]
    public void A_wide_band_or_a_foreign_waveform_confirms_nothing()
    {
        var spiky = Measured with { Waveform = new(Angle.Tabulate(256, phase => Math.Exp(8 * Math.Cos(phase)))) };

        Assert.Equal(Agreement.Inconclusive, new ModelCheck(Model).Compare(Z(Shear, margin: 1), Measured).Agreement);
        Assert.Equal(Agreement.Inconclusive, new ModelCheck(Model).Compare(Z(Shear), spiky).Agreement);
    }

    [Fact]
    public void Without_a_waveform_the_origin_comes_from_the_curve()
    {
        var comparison = new ModelCheck(Model).Compare(Z(Shear), Measured with { Waveform = null });

        Assert.Equal((Agreement.Agrees, null), (comparison.Agreement, comparison.AlignedBy));
    }

    [Fact]
    public void Gamma_is_moved_by_the_difference_of_the_two_origins()
    {
        // Diffusive coupling in x gives Γ(φ) = −(sin φ + β cos φ)/2 and a constant.
        var source = Measured with { Waveform = new(Angle.Tabulate(256, Math.Cos)) };
        double[] gamma = Angle.Tabulate(256, phase =>
            -0.02 / Seconds * (Math.Sin(phase + Origin) + Shear * Math.Cos(phase + Origin)) / 2);

        var comparison = new ModelCheck(Model).Compare(PeriodicCurve.WithMargin(gamma, _ => 0.05), source, Measured);

        Assert.Equal(Agreement.Agrees, comparison.Agreement);
        Assert.Equal(0.02, comparison.Gain, 1e-4);
    }

    private static PeriodicCurve Z(double shear, double margin = 0.05) => PeriodicCurve.WithMargin(
        Angle.Tabulate(256, phase => -Gain / Seconds * (Math.Sin(phase + Origin) + shear * Math.Cos(phase + Origin))),
        _ => margin * Math.Abs(Gain) / Seconds);
}
