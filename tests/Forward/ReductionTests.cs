using static PhaseFit.Forward.Tests.Known;

namespace PhaseFit.Forward.Tests;

public class ReductionTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("fitzhugh_nagumo", "fitzhugh-nagumo", 36.51803247231456, -1.0231243446322684)]
    [InlineData("stuart_landau", "stuart-landau", Math.PI, -2.0)]
    [InlineData("van_der_pol_mu1", "van-der-pol", VanDerPolPeriod, VanDerPolExponent)]
    [InlineData("van_der_pol_mu10", "van-der-pol", 19.078369566938967, -16.345433407816692)]
    [InlineData("brusselator", "brusselator", 7.156919921179887, -1.1579730905946306)]
    [InlineData("morris_lecar", "morris-lecar", 99.1920932120599, -0.11982477952092757)]
    [InlineData(
        "hodgkin_huxley", "hodgkin-huxley", 14.638324788661677, -0.1778234771124801, -1.843645268188353, -8.155012752922461)]
    [InlineData("rossler", "rossler", 5.748991183278014, -0.04553193818483944, -2.1172072229296943)]
    public void Built_in_models_match_the_reference_tables(string table, string name, double period, params double[] exponents)
    {
        var model = table.EndsWith("mu10", StringComparison.Ordinal)
            ? OdeModel.BuiltIn(name).WithParameter("mu", 10)
            : OdeModel.BuiltIn(name);

        var reduction = new AdjointMethod { Grid = 64 }.Reduce(model, Token);

        Assert.Equal(1, reduction.Period / period, 1e-11);
        AssertTable([.. exponents.Select(_ => 1.0)], [.. reduction.FloquetExponents.Zip(exponents, (a, b) => a / b)], 1e-9);
        var curves = reduction.Variables.Select(variable => variable.Cycle)
            .Concat(reduction.Variables.Select(variable => variable.Z));
        Assert.All(Table(table).Zip(curves), pair => AssertTable(pair.First, pair.Second.Value, 1e-9));
    }

    [Fact]
    public void Gamma_matches_the_reference_table() =>
        AssertTable(Table("fitzhugh_nagumo_gamma")[0], FitzHughNagumo.Couple("u' = u_source - u").Gamma.Resample(64).Value, 1e-9);

    [Theory]
    [InlineData("led-flasher", "v", 1e-3)]
    [InlineData("hodgkin-huxley", "v", 1e-2)]
    [InlineData("x'=-y-z; y'=x+.2*y; z'=.2+z*(x-3.5)", "y", 1e-3)]
    [InlineData("x'=y; y'=(1-abs(x))*y-x; init x=1", "y", 1e-3)]
    [InlineData("x'=y; y'=(1-heav(x)*x^2+min(x,0))*y-x; init x=1", "x", 1e-3)]
    [InlineData("x'=y; y'=tanh(y/1e-5)-y-x; init x=1", "x", 1e-3)]
    [InlineData("x'=y; y'=1.2-sin(x)-.5*y", "y", 1e-3)]
    [InlineData("x'=x*(1-x/8)-x*y/(1+x); y'=y*(x/(1+x)-.2); init x=1,y=1", "y", 1e-5)]
    [InlineData("x'=77*(y-x*y+x-8e-6*x^2); y'=(z-y-x*y)/77; z'=.16*(x-z); init x=1,y=1,z=1", "z", 1e-2)]
    public void The_adjoint_agrees_with_direct_kicks(string model, string variable, double size)
    {
        var reduction = new AdjointMethod { Grid = 8 }.Reduce(
            model.Contains('=') ? Model(model) : OdeModel.BuiltIn(model), Token);

        var slope = reduction.Kick(variable, size, Token)
            .Shift.Zip(reduction.Kick(variable, -size, Token).Shift, (up, down) => up - down);

        AssertTable(reduction[variable].Z.Value, [.. slope.Select(change => change / (2 * size))], 2e-3);
    }

    [Theory]
    [InlineData(2.8, 1)]
    [InlineData(2.85, 2)]
    [InlineData(4, 4)]
    public void A_cycle_of_several_loops_is_taken_whole_and_once(double c, int loops)
    {
        var reduction = new AdjointMethod().Reduce(OdeModel.BuiltIn("rossler").WithParameter("c", c), Token);

        Assert.Equal(loops, reduction.Loops);
        Assert.Equal(5.78 * loops, reduction.Period, 0.02 * loops);
        Assert.Equal(reduction["x"].Cycle.Value.Max(), reduction["x"].Cycle.Value[0]);
    }

    [Theory]
    [InlineData("a'=x-20*a+7*b; b'=-7*a-20*b; c'=a-5*c", VanDerPolExponent, -5.0, -20.0, -20.0)]
    [InlineData("a'=x-.1*a+b; b'=-a-.1*b", -0.1, -0.1, VanDerPolExponent)]
    [InlineData("a'=100*(x-a); b'=1e5*(a-b)", VanDerPolExponent, -100.0, -1e5)]
    [InlineData("a'=-.01*a; init a=1", -0.01, VanDerPolExponent)]
    public void Linear_followers_add_their_own_exponents(string followers, params double[] exponents)
    {
        var reduction = Reduce(VanDerPol + followers);

        Assert.Equal(VanDerPolPeriod, reduction.Period, 1e-10);
        AssertTable([.. exponents.Select(_ => 1.0)], [.. reduction.FloquetExponents.Zip(exponents, (a, b) => a / b)], 1e-7);
        AssertCurve(_ => 0, reduction["a"].Z.Value, 1e-9);
    }

    [Fact]
    public void Units_do_not_matter()
    {
        var reduction = new AdjointMethod { Grid = 64 }.Reduce(
            Model("x'=1e-3*y; y'=1e6*((1-(x/1e-9)^2)*y-x/1e-9); init x=1e-10"), Token);

        Assert.Equal(VanDerPolPeriod, reduction.Period * 1e6, 1e-10);
        AssertTable(Table("van_der_pol_mu1")[2], [.. reduction["x"].Z.Value.Select(z => z * 1e-9)], 1e-9);
    }

    [Fact]
    public void An_angle_is_recognised_and_has_its_origin_at_zero()
    {
        var reduction = Reduce("a' = 1 - cos(a) + (1 + cos(a))/4");

        Assert.Equal(Math.Tau, reduction.Period, 1e-10);
        Assert.Empty(reduction.FloquetExponents);
        AssertCurve(phase => 1.25 + 0.75 * Math.Cos(phase), reduction["a"].Z.Value, 1e-9);
    }

    [Fact]
    public void A_folded_angle_sets_the_origin_where_the_first_variable_is_constant()
    {
        var reduction = Reduce("r'=r*(1-r^2); a'=1+r^2; init r=.5; @ fold=a");

        AssertCurve(phase => phase, reduction["a"].Cycle.Value, 1e-9);
        AssertCurve(_ => 1, reduction["r"].Z.Value, 1e-9);
        Assert.Equal("phase-origin", reduction.Warnings.Single().Code);
    }

    [Fact]
    public void The_start_chooses_between_rest_and_a_cycle()
    {
        var model = Model("s=x^2+y^2; g=-(s-1)*(s-4)/4; x'=g*x-y; y'=g*y+x; init x=0.99");

        var reduction = new AdjointMethod { Grid = 8 }.Reduce(model.WithStart("x", 1.01), Token);

        Assert.Contains(
            "rest at x = 0, y = 0", Assert.Throws<UnanswerableException>(() => new AdjointMethod().Reduce(model, Token)).Message);
        Assert.Equal(2, reduction["x"].Cycle.Value[0], 1e-10);
        var kicked = reduction.Kick("x", -1.5, Token);
        Assert.Equal((double.NaN, "kick-escapes"), (kicked.Shift[0], kicked.Warnings.Single().Code));
        Assert.Equal(0, kicked.Shift[4], 1e-6);
    }

    [Theory]
    [InlineData("x'=y; y'=(1-x^2)*y-x", "unstable-rest")]
    [InlineData("x'=y; y'=.001*(1-x^2)*y-x; init x=1", "weakly-attracting")]
    [InlineData("x'=y; y'=40*(1-x^2)*y-x; init x=1", "coarse-grid")]
    [InlineData("s'=x^2-s;" + VanDerPol, "phase-origin")]
    public void What_limits_a_reduction_is_said(string model, string code) =>
        Assert.Equal(code, Reduce(model).Warnings.Single().Code);

    [Fact]
    public void A_function_reduces_like_its_file()
    {
        var model = OdeModel.FromFunction(
            "van der Pol", (x, p, rates) =>
                (rates[0], rates[1]) = (x[1], p[0] * (1 - x[0] * x[0]) * x[1] - x[0]), [("x", 1), ("y", 0)], [("mu", 3)]);

        var reduction = new AdjointMethod { Grid = 64 }.Reduce(model.WithParameter("mu", 10), Token);

        AssertTable(Table("van_der_pol_mu10")[2], reduction["x"].Z.Value, 1e-7);
        Assert.Equal(0, reduction.Couple("y' = mu*(y_source - y)").Gamma.Value[0]);
    }

    [Fact]
    public void A_sweep_keeps_the_reason_where_there_is_no_cycle()
    {
        var points = new AdjointMethod().Sweep(OdeModel.BuiltIn("brusselator"), "b", [1.5, 2.001, 3], Token);

        Assert.Contains("rest at x = 1, y = 1.5", points[0].Refusal);
        Assert.Equal(Math.Tau, points[1].Reduction.Period, 1e-3);
        Assert.Equal(7.156919921179887, points[2].Reduction.Period, 1e-10);
    }
}
