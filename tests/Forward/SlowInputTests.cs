using static PhaseFit.Forward.Tests.Known;

namespace PhaseFit.Forward.Tests;

public class SlowInputTests
{
    /// <summary>Radius √q and frequency 2 + q, with Θ = arg + ln(r/√q): so ξ = −1/2q.</summary>
    private static readonly Reduction Sheared =
        Reduce("par q=1; x'=q*x-2*y-(x+y)*(x^2+y^2); y'=2*x+q*y+(x-y)*(x^2+y^2); init x=1");

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void The_family_has_its_closed_form()
    {
        var response = new SlowInputMethod("q", "1+0.5*sin(t/20)", 100).Reduce(Sheared, Token);

        Assert.All(response.Family, member =>
        {
            Assert.Equal(2 + member.Value, member.Omega, 1e-8);
            AssertCurve(_ => -0.5 / member.Value, member.Xi.Value, 1e-5);
        });
        Assert.InRange(response.Error, 0, 0.02);
        Assert.False(response.Attracts);
    }

    [Fact]
    public void It_follows_a_strong_input_that_the_ordinary_equation_does_not()
    {
        var response = new SlowInputMethod("mu", "1.5+sin(t/40)", 250).Reduce(BuiltIn("van-der-pol"), Token);

        Assert.InRange(response.Error, 0, 0.02);
        Assert.True(response.OrdinaryError > 1);
    }

    [Theory]
    [InlineData("0.15*cos(3*t-10*cos(t/20))", true)]
    [InlineData("0.15*cos(4.3*t)", false)]
    public void A_drive_that_follows_the_frequency_makes_a_moving_attractor(string drive, bool attracts)
    {
        var response = new SlowInputMethod("q", "1+0.5*sin(t/20)", 150) { Drive = drive }.Reduce(Sheared, Token);

        Assert.Equal(attracts, response.Attracts);
        Assert.Equal(attracts, response.Exponent < -0.05);
        Assert.Empty(response.Warnings);
    }

    [Fact]
    public void An_input_that_doubles_the_period_is_unanswerable() => Assert.Contains("period jumps from 5.7",
        Assert.Throws<UnanswerableException>(() => new SlowInputMethod("c", "2.4+t/100", 120)
            .Reduce(Reduce("par c=2.4; x'=-y-z; y'=x+0.2*y; z'=0.2+z*(x-c); init x=1"), Token)).Message);

    [Fact]
    public void An_input_that_stops_the_oscillation_is_unanswerable() => Assert.Contains("family of cycles ends",
        Assert.Throws<UnanswerableException>(() => new SlowInputMethod("q", "1-t/50", 100).Reduce(Sheared, Token)).Message);
}
