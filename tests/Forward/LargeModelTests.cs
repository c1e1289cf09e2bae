using static PhaseFit.Forward.Tests.Known;

namespace PhaseFit.Forward.Tests;

public class LargeModelTests
{
    private const string Binding = "x'=y; y'=(1-x^2)*y-x+.2*dimer; init x=1; flux=if(x>9)then(1)else(2+x^2)*free^2-dimer; ";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    // A stiff chain hands r² to s, which takes 3,000 cycles to settle and sets the speed. A change δr adds δr to ∫ δs dt, and so
    // to the phase.
    [Theory]
    [InlineData("", SystemKind.Smooth)]
    [InlineData("q'=heav(y-.5)-q", SystemKind.Hybrid)]
    public void A_stiff_chain_with_a_slow_variable_has_its_closed_form(string extra, SystemKind kind)
    {
        var reduction = Reduce("x'=x*(1-x^2-y^2)-(1+s)*y; y'=y*(1-x^2-y^2)+(1+s)*x; s'=1e-4*(u24-s); init x=1, s=.7; "
            + $"u0'=1e4*(x^2+y^2-u0); u[1..24]'=1e4*(u[j-1]-u[j]); {extra}");

        Assert.Equal(kind, reduction.Kind);
        Assert.Equal(Math.PI, reduction.Period, 1e-7);
        Assert.Equal(-1e-4, reduction.FloquetExponents[0], 1e-7);
        AssertCurve(phase => Math.Cos(phase) - Math.Sin(phase), reduction["x"].Z.Value, 1e-5);
        AssertCurve(_ => 1e4, reduction["s"].Z.Value, 0.1);
    }

    [Fact]
    public void A_conserved_total_gives_what_removing_its_equation_by_hand_does()
    {
        var found = Reduce(Binding + "free'=-2*flux; dimer'=flux; init free=3, dimer=.5");
        var byHand = Reduce("free=4-2*dimer; " + Binding + "dimer'=flux");

        Assert.Equal(["x", "y", "dimer"], found.Model.Variables);
        Assert.Equal(byHand.Period, found.Period, 1e-10);
        AssertTable(byHand["dimer"].Z.Value, found["dimer"].Z.Value, 1e-8);
        Assert.Contains("free + 2 dimer = 4", found.Warnings.Single(warning => warning.Code == "conserved-total").Message);
        Assert.Contains("no equation of its own", Assert.Throws<InputException>(() => found["free"]).Message);
    }

    [Fact]
    public void The_input_keeps_its_equation_and_arrays_their_order()
    {
        var model = Model("x'=y; y'=(1-x^2)*y-x+shift(c0,1); c0'=c1-c0; c1'=c0-c1; init x=1, c0=.5");
        var held = new AdjointMethod { Input = "c0" }.Reduce(model, Token);

        Assert.Equal(["x", "y", "c0"], held.Model.Variables);
        Assert.Equal(Reduce("x'=y; y'=(1-x^2)*y-x+.25; init x=1").Period, held.Period, 1e-10);
    }

    [Theory]
    [InlineData("a'=1e6*(b-a); b'=1e6*(a-b)-1e-3*b")]
    [InlineData("a'=b-a; b'=a-b+heav(x-50)")]
    [InlineData("a'=b-a; b'=a-b; global 1 x-50 {a=1}")]
    public void A_sum_that_leaks_anywhere_is_no_total(string pair) =>
        Assert.Empty(Model(VanDerPol + pair).WithTotalsHeld(null).Totals);

    [Fact]
    public void The_limit_on_work_is_named_with_its_option()
    {
        var refusal = Assert.Throws<UnanswerableException>(
            () => new AdjointMethod { WorkLimit = 0.001 }.Reduce(Model("x'=y; y'=.01*(1-x^2)*y-x; init x=.1"), Token));

        Assert.Contains("limit on work", refusal.Message);
        Assert.Contains("--work-limit 0.01", refusal.Message);
        Assert.DoesNotContain("chaotic", refusal.Message);
    }
}
