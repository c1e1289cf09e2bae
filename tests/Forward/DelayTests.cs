using static PhaseFit.Forward.Tests.Known;

namespace PhaseFit.Forward.Tests;

public class DelayTests
{
    [Fact]
    public void Mackey_Glass_agrees_with_kicks()
    {
        var reduction = BuiltIn("mackey-glass", 16);

        Assert.Equal(SystemKind.Delay, reduction.Kind);
        Assert.InRange(reduction.NormalisationError, 0, 1e-6);
        AssertKicks(reduction, "x", 1e-3, 1e-4);
    }

    [Theory]
    [InlineData("x'=-x+tanh(5*x-5*delay(x,5)); init x=.5", "x")]
    [InlineData("x'=-x-2*tanh(delay(y,1)); y'=-y+2*tanh(delay(x,.4))+delay(y,9)/9; x(0)=1-t/9", "y")]
    public void Several_delays_and_histories_agree_with_kicks(string model, string variable) =>
        AssertKicks(new AdjointMethod { Grid = 6 }.Reduce(Model(model), TestContext.Current.CancellationToken), variable, 1e-3,
            1e-3);

    [Fact]
    public void A_cosine_cycle_has_its_closed_form()
    {
        // x = cos t solves this for any d. As d shrinks, Z tends to −2 sin θ, and λ to −2d / (1 + π²/4).
        var reduction = Reduce("par d=.02; x'=-delay(x,pi/2)+d*x*(1-x^2-delay(x,pi/2)^2); x(0)=1");
        double norm = 1 + Math.PI * Math.PI / 4;

        Assert.Equal(Math.Tau, reduction.Period, 1e-7);
        AssertCurve(Math.Cos, reduction["x"].Cycle.Value, 1e-6);
        AssertCurve(phase => -2 * Math.Sin(phase), reduction["x"].Z.Value, 0.04);
        Assert.Equal(-0.04 / norm, reduction.FloquetExponents[0], 5e-4);
    }

    [Fact]
    public void A_delay_that_does_nothing_leaves_the_exponent_and_Z_of_the_plain_model()
    {
        var (delayed, plain) = (Reduce("x'=y; y'=(1-x^2)*y-x+1e-12*delay(x,1); init x=1"), Reduce(VanDerPol));

        Assert.Equal(VanDerPolExponent, delayed.FloquetExponents[0], 1e-4);
        AssertTable(plain["y"].Z.Value, delayed["y"].Z.Value, 1e-6);
    }

    [Theory]
    [InlineData("x'=-delay(x,1+x^2); init x=1", "depends on the state")]
    [InlineData("x'=-delay(x,1); init x=1", "rest at x = 0")]
    [InlineData("x'=-delay(x,2); init x=1", "diverges")]
    [InlineData("x'=.2*delay(x,17)/(1+delay(x,17)^10)-.1*x; x(0)=.5", "chaotic")]
    [InlineData("x'=-x-sign(delay(x,1)); x(0)=.5", "jump")]
    public void A_delay_model_without_a_Z_is_unanswerable(string model, string reason) =>
        Assert.Contains(reason, Assert.Throws<UnanswerableException>(() => Reduce(model)).Message);
}
