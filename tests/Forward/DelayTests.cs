using System.Numerics;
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

    [Fact]
    public void A_delayed_relay_has_its_closed_form()
    {
        // x turns 1 after each zero, at the height h = 1 − 1/e. A kick moves the next zero, and so all that follows.
        var relay = Reduce("x'=-x-sign(delay(x,1)); x(0)=.5");
        double fall = Math.Log(2 - 1 / Math.E), half = fall + 1, omega = Math.PI / half;

        Assert.Equal(2 * half, relay.Period, 1e-9);
        AssertCurve(phase => Math.Floor((phase / omega - fall) / half) is var zeros
            ? -omega * Math.Cos(Math.PI * (zeros + 1)) * Math.Exp(phase / omega - fall - (zeros + 1) * half) : 0,
            relay["x"].Z.Value, 1e-7);
        AssertTable([omega * fall, omega * fall + Math.PI], [.. relay.Jumps.Select(jump => jump.Phase)], 1e-8);
    }

    [Theory]
    [InlineData("v'=1.5-v+.2*(delay(v,2.9)-v); global 1 v-1 {v=0}")]
    [InlineData("v'=1.5-v-w; w'=-2*w; global 1 v-1 {v=0}; global -1 delay(v,1.9)-.9 {w=w+.6}")]
    [InlineData("v'=2*delay(s,.5)-v; s'=0; global 1 v-1 {s=-1}; global -1 v+1 {s=1}; init s=1")]
    [InlineData("v'=-v-2*sign(delay(v,1))+heav(v)/2; v(0)=.5")]
    [InlineData("v'=w; w'=(1-v^2)*w-v+heav(delay(v,2)-1.9); init v=1")]
    [InlineData("v'=1+.3*sin(delay(v,1)-v)+.2*sin(v)")]
    [InlineData("v'=3*v*(1-delay(v,1)); v(0)=.5", 1e-9)]
    public void Resets_switches_angles_and_populations_agree_with_kicks(string model, double kick = 1e-3) =>
        AssertKicks(new AdjointMethod { Grid = 7 }.Reduce(Model(model), TestContext.Current.CancellationToken), "v", kick, 1e-3);

    [Fact]
    public void A_delayed_phase_oscillator_has_its_closed_form()
    {
        // θ = Ωt with Ω = 1 − k sin Ωτ, and Z = 1 / (1 + kτ cos Ωτ).
        var reduction = Reduce("x'=1+.3*sin(delay(x,2)-x)");
        double omega = reduction.Omega;

        Assert.Equal(1 - 0.3 * Math.Sin(2 * omega), omega, 1e-9);
        AssertCurve(_ => 1 / (1 + 0.6 * Math.Cos(2 * omega)), reduction["x"].Z.Value, 1e-7);
        AssertCurve(phase => phase, reduction["x"].Cycle.Value, 1e-7);
    }

    [Fact]
    public void A_delay_of_many_periods_has_the_exponent_of_its_characteristic_equation()
    {
        // With a delay of whole periods the slowest deviations are of the phase: λ = k (e^(−λτ) − 1).
        var reduction = Reduce("x'=x-y-x*(x^2+y^2)+.05*delay(x,20*pi); y'=x+y-y*(x^2+y^2)+.05*delay(y,20*pi); init x=1");
        var root = new Complex(0, 0.09);
        for (int k = 0; k < 200; k++)
            root = (new Complex(0, Math.Tau) - Complex.Log(1 + root / 0.05)) / (20 * Math.PI);

        Assert.Equal(root.Real, reduction.FloquetExponents[0], 1e-6);
    }

    [Fact]
    public void An_unstable_rest_state_is_pushed_off()
    {
        var reduction = Reduce("x'=1.8*x*(1-delay(x,1)); x(0)=1");

        Assert.Equal(Reduce("x'=1.8*x*(1-delay(x,1)); x(0)=.5").Period, reduction.Period, 1e-8);
        Assert.Equal("unstable-rest", Assert.Single(reduction.Warnings).Code);
    }

    [Fact]
    public void A_cycle_that_holds_only_by_symmetry_is_pushed_off()
    {
        var pair = Reduce("x'=-x-3*tanh(delay(x,2))-.3*y; y'=-y-3*tanh(delay(y,2))-.3*x; init x=1,y=1");

        AssertTable([.. pair["x"].Cycle.Value.Select(x => -x)], pair["y"].Cycle.Value, 1e-6);
    }

    [Theory]
    [InlineData("x'=-delay(x,1+x^2); init x=1", "depends on the state")]
    [InlineData("x'=-delay(x,1); init x=1", "rest at x = 0")]
    [InlineData("x'=-delay(x,2); init x=1", "diverges")]
    [InlineData("x'=.2*delay(x,17)/(1+delay(x,17)^10)-.1*x; x(0)=.5", "chaotic")]
    [InlineData("x'=delay(x,1)/9-sign(x); init x=1", "pile up")]
    [InlineData("x'=1.5-x+heav(delay(x,.5)-1); global 1 x-1 {x=0}", "same instant")]
    [InlineData("x'=1.00000001-x+delay(y,.5); y'=0; global 1 x-1 {x=0}", "grazes")]
    [InlineData("x'=-9*x; global 1 delay(x,1)-.5 {x=1}; init x=1", "Z is zero")]
    public void A_delay_model_without_a_Z_is_unanswerable(string model, string reason) =>
        Assert.Contains(reason, Assert.Throws<UnanswerableException>(() => Reduce(model)).Message);
}
