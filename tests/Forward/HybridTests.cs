using static PhaseFit.Forward.Tests.Known;

namespace PhaseFit.Forward.Tests;

public class HybridTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void The_leaky_neuron_has_its_closed_form_and_a_sharp_jump()
    {
        var neuron = BuiltIn("integrate-and-fire");
        double period = Math.Log(3), omega = Math.Tau / period;

        Assert.Equal((SystemKind.Hybrid, 0), (neuron.Kind, neuron.FloquetExponents.Length));
        Assert.Equal(period, neuron.Period, 1e-11);
        AssertCurve(phase => omega / 1.5 * Math.Exp(phase / omega), neuron["v"].Z.Value, 1e-9);
        var jump = Assert.Single(neuron.Jumps);
        AssertTable([0, 1, 0, omega / 0.5, omega / 1.5], [jump.Phase, jump.Before, jump.After, jump.ZBefore, jump.ZAfter], 1e-10);
        Assert.Empty(neuron.Warnings);
    }

    [Theory]
    [InlineData("izhikevich", "v")]
    [InlineData("izhikevich", "u")]
    [InlineData("switching-flasher", "v")]
    public void A_built_in_Z_agrees_with_kicks(string model, string variable) =>
        AssertKicks(BuiltIn(model, 32), variable, 1e-3, 1e-4);

    [Theory]
    [InlineData("x'=y; y'=sign(y)-y-x; init x=1")]
    [InlineData("x'=y; y'=(1-x^2)*y-x+.3*heav(x-1.5); init x=1")]
    [InlineData("x'=y; y'=if(y>0)then(1)else(-1)-y-x; init x=1")]
    [InlineData("x'=y; y'=(1-x^2)*y-x+mod(x,1.5)/9; init x=1")]
    [InlineData("x'=y; y'=-1; global -1 x {y=1-y/2}; init x=1")]
    [InlineData("x'=1.2-sin(x)+y; y'=heav(sin(x))-y")]
    public void Switches_and_impacts_agree_with_kicks(string model)
    {
        var reduction = new AdjointMethod { Grid = 15 }.Reduce(Model(model), Token);

        Assert.Equal(SystemKind.Hybrid, reduction.Kind);
        AssertKicks(reduction, "y", 1e-3, 1e-3);
    }

    [Fact]
    public void A_burst_of_several_resets_is_one_cycle()
    {
        var model = OdeModel.BuiltIn("izhikevich").WithParameter("c", -50).WithParameter("d", 2);
        var burst = new AdjointMethod { Grid = 16 }.Reduce(model, Token);

        Assert.Equal(5, burst.Jumps.Count(jump => jump.Variable == "v"));
        AssertKicks(burst, "v", 1e-3, 1e-3);
    }

    [Fact]
    public void An_exponential_spike_may_outrun_the_digits_of_the_clock()
    {
        // v′ = 1 + eᵛ takes ln(1 + e⁻ᵛ) to reach infinity, and Z = ω / v′. The rise from 35 to 60 lasts under 1e-15.
        var neuron = Reduce("v'=1+exp(v); global 1 v-60 {v=-2}");
        double period = Math.Log(1 + Math.Exp(2)), omega = Math.Tau / period;

        Assert.Equal(period, neuron.Period, 1e-10);
        AssertCurve(phase => omega * (1 - Math.Exp(phase / omega - period)), neuron["v"].Z.Value, 1e-8);
        Assert.InRange(neuron.NormalisationError, 0, 1e-7);
    }

    [Fact]
    public void An_adaptive_exponential_neuron_agrees_with_kicks()
    {
        var model = OdeModel.Parse("v'=(2*exp((v+50)/2)-v-70-w+27)/9\nw'=((v+70)/7-w)/144\nglobal 1 v-20 {v=-70;w=w+3}\ni v=-70");

        AssertKicks(new AdjointMethod { Grid = 8 }.Reduce(model, Token), "v", 1e-2, 1e-4);
    }

    [Fact]
    public void The_sign_of_a_latch_may_be_zero() =>
        Assert.Equal(Math.Log(3), Reduce("x'=2*sign(s)-x; s'=0; global 1 x-1 {s=0}; global -1 x-.5 {s=1}; i s=1").Period, 1e-10);

    [Fact]
    public void A_start_at_an_unstable_rest_state_is_pushed_to_the_resets()
    {
        var reduction = Reduce("x'=x/10; global 1 x-1 {x=.5}");

        Assert.Equal(10 * Math.Log(2), reduction.Period, 1e-9);
        Assert.Contains(reduction.Warnings, warning => warning.Code == "unstable-rest");
    }

    [Fact]
    public void An_impact_has_the_multiplier_of_its_map()
    {
        // The speed after a bounce is 1 + half that after the one before, so it settles at 2 and a flight lasts 4.
        var ball = Reduce("x'=y; y'=-1; global -1 x {y=1-y/2}; init x=1");

        Assert.Equal(4, ball.Period, 1e-10);
        Assert.Equal(Math.Log(0.5) / 4, Assert.Single(ball.FloquetExponents), 1e-9);
    }

    [Fact]
    public void An_assignment_sees_those_before_it() =>
        Assert.Equal(0.5, new AdjointMethod().Reduce(OdeModel.Parse("y'=0\nx'=1\nglobal 1 {x-1} {y=.5;x=y;}"), Token).Period,
            1e-10);

    [Fact]
    public void A_kick_across_the_threshold_fires_the_neuron()
    {
        var kick = BuiltIn("integrate-and-fire", 8).Kick("v", 0.5, Token);

        Assert.Equal(Math.Tau / 8, kick.Shift[7], 1e-6);
    }

    [Fact]
    public void A_reset_that_the_cycle_never_meets_is_noted()
    {
        var reduction = Reduce(VanDerPol + "global 1 x-5 {x=0}");

        Assert.Equal(VanDerPolPeriod, reduction.Period, 1e-9);
        Assert.Equal("resets-unused", Assert.Single(reduction.Warnings).Code);
    }

    [Theory]
    [InlineData("x'=y; y'=-1; global -1 x {y=-y/2}; init x=1", "pile up")]
    [InlineData("x'=-sign(x); init x=1", "pile up")]
    [InlineData("v'=1.00000001-v; global 1 v-1 {v=0}", "grazes")]
    [InlineData("x'=x-y-x*(x^2+y^2); y'=x+y-y*(x^2+y^2); global 1 x-1.000001 {x=0}; init x=.5", "grazes")]
    [InlineData("x'=y; y'=(1-x^2)*y-x+atan2(y,x)/9; init x=1", "'atan2' makes the rates jump")]
    [InlineData("v'=.5-v; global 1 v-1 {v=0}", "rest at v = 0.5")]
    [InlineData("x'=1; y'=1; global 1 x-1 {x=0}; global 1 y-1 {y=0}", "same instant")]
    [InlineData("x'=y; y'=-1; global -1 x {y=-y}; init x=1", "neutral")]
    public void An_event_without_a_saltation_matrix_is_unanswerable(string model, string reason) =>
        Assert.Contains(reason, Assert.Throws<UnanswerableException>(() => Reduce(model)).Message);

    [Theory]
    [InlineData("switching-flasher")]
    [InlineData("mackey-glass")]
    [InlineData("v'=1.5-v+delay(v,1.3)/5; global 1 v-1 {v=0}")]
    public void Detuned_copies_run_in_full_at_their_own_frequencies(string model)
    {
        var reduction = model.Contains('=') ? Reduce(model) : BuiltIn(model);
        var rig = new Rig { Ensemble = new([new("a"), new("b") { Detuning = 0.25 }], []) };
        var channels = new VirtualLab { Cycles = 5, SamplesPerCycle = 100 }.Run(reduction, rig, Token).Recording.Channels;

        foreach (var (channel, samples) in channels.Zip([100, 80]))
            Assert.All(Enumerable.Range(0, 100), k => Assert.Equal(channel.Values[k], channel.Values[k + 4 * samples], 1e-5));
    }
}
