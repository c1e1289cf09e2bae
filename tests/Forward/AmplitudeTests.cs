using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Numerics;
using static PhaseFit.Forward.Tests.Known;

namespace PhaseFit.Forward.Tests;

public class AmplitudeTests
{
    private static readonly Reduction StuartLandau = BuiltIn("stuart-landau", 64);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Stuart_Landau_has_its_closed_isostable()
    {
        // With β = −1: ψ = (1 − 1/r²)/2 and Θ = arg + ln r, so a unit of ψ is one of r and −1 of the argument.
        var amplitude = new AmplitudeMethod().Reduce(StuartLandau, Token);
        var x = amplitude.Variables[0];

        Assert.Equal(-2, amplitude.Exponent, 1e-9);
        AssertCurve(phase => Math.Cos(phase) + Math.Sin(phase), x.Direction.Value, 1e-6);
        AssertCurve(Math.Cos, x.Response.Value, 1e-6);
        AssertCurve(phase => 2 * Math.Sin(phase), x.ZSlope.Value, 1e-6);
        AssertCurve(phase => Math.Sin(phase) - 3 * Math.Cos(phase), x.ResponseSlope.Value, 1e-6);
    }

    [Theory]
    [InlineData("stuart-landau")]
    [InlineData("brusselator")]
    [InlineData("van-der-pol")]
    public void The_amplitude_predicts_a_burst_that_the_phase_alone_does_not(string model)
    {
        var trial = new AmplitudeMethod().Reduce(BuiltIn(model), Token).Trial;

        Assert.InRange(trial.WithAmplitudeError, 0, trial.PhaseOnlyError / 5);
    }

    [Fact]
    public void A_deviation_that_flips_has_no_single_amplitude() => Assert.Contains(
        "flips", Assert.Throws<UnanswerableException>(() => new AmplitudeMethod().Reduce(BuiltIn("rossler"), Token)).Message);

    [Fact]
    public void A_kink_on_the_cycle_gives_the_shift_of_its_rounded_form()
    {
        Assert.Equal(1, Shift("abs(x)") / Shift("sqrt(x^2+1e-5)"), 2e-3);

        static double Shift(string size) =>
            new NoiseMethod(0.1).Reduce(Reduce($"x'=y; y'=(1-{size})*y-x; init x=1"), Token).FrequencyShift;
    }

    [Fact]
    public void Stuart_Landau_has_its_closed_Y_which_fades_with_the_correlation_time()
    {
        var white = new NoiseMethod(0.1).Reduce(StuartLandau, Token);
        AssertCurve(phase => Math.Sin(2 * phase) / 2, white.Y.Value, 1e-6);
        Assert.Equal(0, white.FrequencyShift, 1e-9);
        Assert.Equal(0.01 / 2, white.Diffusion, 1e-9);

        // The relaxation time is 1/200, so noise that lasts twice as long leaves a third of Y.
        var fast = Reduce("x'=100*x*(1-x^2-y^2)-y; y'=100*y*(1-x^2-y^2)+x; init x=1");
        var coloured = new NoiseMethod(0.1) { CorrelationTime = 0.01 }.Reduce(fast, Token);
        AssertCurve(phase => Math.Sin(2 * phase) / 4 / 3, coloured.Y.Value, 1e-3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void The_shift_of_the_frequency_is_that_of_a_long_simulation(double correlationTime)
    {
        const double Noise = 0.04;
        const int Runs = 32;
        var reduction = Reduce("e=1-x^2-y^2; x'=e*x/2-(1+e^2)*y; y'=e*y/2+(1+e^2)*x; init x=1");
        double predicted = new NoiseMethod(Noise) { CorrelationTime = correlationTime }.Reduce(reduction, Token).FrequencyShift;
        double quiet = Frequency(0, 0, 0);
        double[] shifts = Parallelism.Map(Runs, seed => Frequency(Noise, correlationTime, seed) - quiet, Token);
        double standardError = Statistics.StandardDeviation(shifts) / Math.Sqrt(Runs);

        Assert.InRange(standardError, 0, Math.Abs(predicted) / 10);
        Assert.Equal(predicted, shifts.Average(), standardError);
    }

    /// <summary>The same equations by Heun steps, with the angle read after every twentieth.</summary>
    private static double Frequency(double noise, double correlationTime, int seed)
    {
        const double Step = 0.02;
        const int Steps = 200_000;
        var random = new RandomStream(seed);
        double x = 1, y = 0, push = 0, angle = 0, kept = Math.Exp(-Step / correlationTime);
        for (int k = 1; k <= Steps; k++)
        {
            push = kept * push + noise * (1 - kept) / Math.Sqrt(Step) * random.Normal();
            var (dx, dy) = Rates(x, y);
            var (ex, ey) = Rates(x + Step * (dx + push), y + Step * dy);
            (x, y) = (x + Step * ((dx + ex) / 2 + push), y + Step * (dy + ey) / 2);
            angle += k % 20 == 0 ? Angle.WrapSigned(Math.Atan2(y, x) - angle) : 0;
        }

        return angle / (Steps * Step);

        static (double, double) Rates(double x, double y)
        {
            double e = 1 - x * x - y * y;
            return (e * x / 2 - (1 + e * e) * y, e * y / 2 + (1 + e * e) * x);
        }
    }
}
