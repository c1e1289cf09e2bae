using static PhaseFit.Forward.Tests.Known;

namespace PhaseFit.Forward.Tests;

public class RefusalTests
{
    [Theory]
    [InlineData("x'=y; y'=2-x-y", "rest at x = 2, y = 0")]
    [InlineData("x'=x^2; init x=1", "diverges: x")]
    [InlineData("x'=y; y'=y/10-x; init x=1", "diverges")]
    [InlineData("r'=r*(1-r); a'=1; init r=1", "@ fold=a")]
    [InlineData("x'=-1; y'=sqrt(x); init x=1", "undefined")]
    [InlineData("x'=10*(y-x); y'=28*x-y-x*z; z'=x*y-8*z/3; init x=1", "chaotic")]
    [InlineData("x'=x-x*y; y'=x*y-y; init x=2,y=1", "neutral")]
    [InlineData(VanDerPol + "a'=a*(b*x^2-a); b'=b*(a-b*x^2); init a=1,b=1", "neutral")]
    [InlineData("x'=y; y'=(1-x^2)*y-x+heav(t-5)*sin(t)", "depend on time")]
    [InlineData("x'=y; y'=(1-x^2)*y-x+heav(mod(t,9)-5)", "depend on time")]
    [InlineData(VanDerPol + "c'=x^2", "c drifts")]
    [InlineData("x'=y; y'=(1-x^2)*y-x+.1*sin(t)", "depend on time")]
    [InlineData("q=int{0#x}; volt x=cos(t)+delay(x,1)/3", "depend on time")]
    [InlineData("volt y=delay(y,x)/3; x'=y", "depends on the state")]
    [InlineData("x'=2+x; @ fold=x", "'@ fold' resets x")]
    public void A_model_without_a_smooth_stable_cycle_is_unanswerable(string model, string reason) =>
        Assert.Contains(reason, Assert.Throws<UnanswerableException>(() => Reduce(model)).Message);

    [Theory]
    [InlineData("a*heav(t-5)*sin(t)")]
    [InlineData("a*delay(x,3)")]
    [InlineData("heav(x-3)")]
    [InlineData("w")]
    public void A_term_that_is_zero_on_the_cycle_does_no_harm(string term) =>
        Assert.Equal(VanDerPolPeriod, Reduce($"par a=0; wiener w; x'=y; y'=(1-x^2)*y-x+{term}; init x=4").Period, 1e-10);

    [Fact]
    public void A_jump_in_a_function_fails_the_check_of_Z()
    {
        var model = OdeModel.FromFunction("relay",
            (x, _, rates) =>
                (rates[0], rates[1]) = (x[1], (1 - x[0] * x[0]) * x[1] - x[0] + (x[0] > 1 ? 0.3 : 0)), [("x", 1), ("y", 0)]);

        Assert.Throws<UnanswerableException>(() => new AdjointMethod().Reduce(model, TestContext.Current.CancellationToken));
    }

    [Theory]
    [InlineData("x'=-delay(2*x,2)", "A delay takes a variable")]
    [InlineData("x'=2-delay(x,2); global 1 x-1 {x=delay(x,1)}", "A delay in an assignment")]
    [InlineData("x'=1; global 0 x-1 {x=0}", "direction 1 or -1")]
    [InlineData("par a=1; x'=a; global 1 x-1 {a=0}", "a'=0")]
    [InlineData("u'=u; diffuse u=1", "needs space")]
    [InlineData("space x=0:1:2.5; u'=u", "whole number of cells")]
    [InlineData("space x=0:1:9 open; u'=u", "noflux, periodic or fixed")]
    [InlineData("space x=0:1:1e6; space y=0:1:1e6; u'=u", "GB of memory")]
    [InlineData("x'=ran(1)", "'ran'")]
    [InlineData("x'=z; markov z 2", "'markov'")]
    [InlineData("x(t)=1+int[.5]{exp(-t)#x}", "Volterra")]
    [InlineData("x'=y; 0=x+y", "algebraic")]
    [InlineData("x(t+1)=x/2", "A map")]
    [InlineData("x'=x/2; @ total=9, METH=disc", "A map")]
    [InlineData("x'=1; export {x} {y}", "'export'")]
    [InlineData("x'=1; special k=gill(0,x)", "'special'")]
    [InlineData("table w % 3 -1 1 t; x[0..4]'=k([j]); special k=conv(even,5,2,w,x0)", "at least 5 values")]
    [InlineData("table w % 3 -1 1 t; x[0..4]'=k([j+1]); special k=conv(0,5,1,w,x0)", "indices 0 to 4")]
    [InlineData("table w % 3 -1 1 t; x'=k(0); q=k(0); special k=mmult(1,1,w,q)", "in terms of itself")]
    [InlineData("x'=q; q=int{exp(-t)#x}", "Volterra integral")]
    [InlineData("volt x=delay(x,1)/2", "'volt'")]
    [InlineData("x'=-delay(x)", "does not take 1 argument")]
    [InlineData("x'=-dealy(x,2)", "'delay'")]
    [InlineData("2; variables x=1,y=0; o y; o -x", "old positional format")]
    [InlineData("#include more.ode", "#include")]
    [InlineData("par a=1", "no differential equation")]
    [InlineData("par a=1,A=2; x'=a", "already defined")]
    [InlineData("a=b; b=a; x'=a", "in terms of itself")]
    [InlineData("f(x)=f(x); x'=f(1)", "in terms of itself")]
    [InlineData("x'=exp(1,2)", "does not take 2 arguments")]
    [InlineData("x'=tanhh(x)", "'tanh'")]
    [InlineData("par a=1; x'=a(x+1)", "write a*(")]
    [InlineData("x'=q; aux q=1", "aux quantity")]
    [InlineData("volts'=1; init vlots=2", "'volts'")]
    [InlineData("!a=x; x'=a", "derived parameter")]
    [InlineData("x'=shift(x,1)", "outside")]
    [InlineData("x[1..5000]'=0", "1,000 at most")]
    [InlineData("x[1..201]'=0", "200 variables")]
    [InlineData("%[1..2]; x[j]'=0", "no end")]
    [InlineData("x'=sum(1,1e9)of(sum(1,1e9)of(0))", "too large")]
    public void What_cannot_be_read_is_refused_by_name(string model, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Reduce(model)).Message);

    [Fact]
    public void An_unknown_name_gets_its_line_a_caret_and_the_nearest_name() => Assert.Equal(
        "model, line 3: 'esp' is not defined. The nearest name is 'eps'.\n  x' = 1 - esp*x\n           ^",
        Assert.Throws<InputException>(() => Model("# leak;par eps=1;x' = 1 - esp*x")).Message);

    [Theory]
    [InlineData("(", "nest")]
    [InlineData("-", "nest")]
    [InlineData("x+", "deep")]
    public void Endless_formulas_do_not_overflow_the_stack(string part, string reason) => Assert.Contains(
        reason, Assert.Throws<InputException>(() => Model("x'=" + string.Concat(Enumerable.Repeat(part, 50_000)) + "x")).Message);

    [Fact]
    public void Wrong_names_and_options_are_input_errors()
    {
        Assert.Contains("'eps'", Assert.Throws<InputException>(() => FitzHughNagumo.Model.WithParameter("epz", 1)).Message);
        Assert.Contains("'rossler'", Assert.Throws<InputException>(() => OdeModel.Open("roessler")).Message);
        Assert.Contains("'u_source'", Assert.Throws<InputException>(() => FitzHughNagumo.Couple("u' = u_sorce")).Message);
        Assert.Contains("undefined", Assert.Throws<InputException>(() => FitzHughNagumo.FrequencyShift("u' = ln(u)")).Message);
        Assert.Throws<InputException>(() => OdeModel.Open("missing.ode"));
        Assert.Throws<InputException>(() => new AdjointMethod { Tolerance = double.NaN });
        Assert.Throws<InputException>(() => new Ensemble([new("a")], [new("a", "b", default)]));
    }
}
