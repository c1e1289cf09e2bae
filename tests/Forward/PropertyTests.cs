using System.Globalization;
using CsCheck;

namespace PhaseFit.Forward.Tests;

public class PropertyTests
{
    /// <summary>Each is smooth, and bounded in slope, for any arguments.</summary>
    private static readonly (string Pattern, Func<double, double, double> Value)[] Forms =
    [
        ("({0} + {1})", (a, b) => a + b),
        ("({0}-{1})", (a, b) => a - b),
        ("{0} * {1}", (a, b) => a * b),
        ("{0}/(2 + sin({1}))", (a, b) => a / (2 + Math.Sin(b))),
        ("(-TANH({0})**3)", (a, _) => -Math.Pow(Math.Tanh(a), 3)),
        ("(2+cos({0}))^atan({1})", (a, b) => Math.Pow(2 + Math.Cos(a), Math.Atan(b))),
        ("sqrt(1+({0})^2)*(2+erf({1}))^(-2)", (a, b) => Math.Sqrt(1 + a * a)
            / Math.Pow(2 + MathNet.Numerics.SpecialFunctions.Erf(b), 2)),
        ("(ln(cosh({0}))+log10(2+sin({1})))", (a, b) => Math.Log(Math.Cosh(a)) + Math.Log10(2 + Math.Sin(b))),
        ("atan2({0},exp(sin({1})))", (a, b) => Math.Atan2(a, Math.Exp(Math.Sin(b)))),
        ("asin(sin({0})/2)*acos(cos({1})/2)", (a, b) => Math.Asin(Math.Sin(a) / 2) * Math.Acos(Math.Cos(b) / 2)),
        ("tan(sin({0}))*sinh(cos({1}))", (a, b) => Math.Tan(Math.Sin(a)) * Math.Sinh(Math.Cos(b))),
        ("ramp({0})", (a, _) => Math.Abs(a) < 1e-4 ? 1 + a / 2 + a * a / 12 : a / (1 - Math.Exp(-a))),
    ];

    private static readonly Gen<Formula> Leaves = Gen.OneOf(
        Gen.Const(new Formula("x", (x, _) => x)),
        Gen.Const(new Formula("Y", (_, y) => y)),
        Gen.Int[0, 16].Select(n => new Formula((n / 8.0).ToString("0.000e0", CultureInfo.InvariantCulture), (_, _) => n / 8.0)));

    private static readonly Gen<(Formula, double, double)> Cases =
        Gen.Select(Formulas(3), Gen.Int[-1000, 1000].Select(n => n / 700.0), Gen.Int[-1000, 1000].Select(n => n / 700.0));

    [Fact]
    public void A_compiled_formula_has_the_value_and_the_slopes_of_its_tree() => ForSeeded(Cases, 300, sample =>
    {
        var (formula, x, y) = sample;
        var field = OdeModel.Parse($"ramp(s)=s/(1-exp(-s))\nx'={formula.Text}\ny'=0").Compile();
        var jacobian = new double[4];

        field.Jacobian(0, [x, y], jacobian);

        AssertNear(formula.Value(x, y), field.RatesAt([x, y])[0], 1e-10);
        AssertNear(Slope(step => formula.Value(x + step, y)), jacobian[0], 1e-7);
        AssertNear(Slope(step => formula.Value(x, y + step)), jacobian[1], 1e-7);
    });

    [Fact]
    public void A_damaged_file_is_read_or_refused_with_a_place()
    {
        const string File = "par a=1, b=2\n!c=a*b\nf(u,v)=if(u<v)then(u)else(v^2)\ntable g % 3 0 1 t\n"
            + "%[1..2]\nx[j]'=f(x[j],c)+\\\n g(y)\n%\n"
            + "dy/dt=sum(0,1)of(shift(x1,i'))\ninit x[1..2]=1\ny(0)=2\naux q=y\n@ fold=y,tor_per=1\ndone";
        var edits = Gen.Select(
            Gen.Int[0, File.Length - 12], Gen.Int[0, 3], Gen.String[Gen.Char["()[]{}=',.+-*/^%#@!\\\n 019ejtx\0é"], 0, 3]);

        ForSeeded(edits.Array[1, 3], 3000, changes =>
        {
            string text = changes.Aggregate(
                File, (file, edit) => file.Remove(edit.Item1, edit.Item2).Insert(edit.Item1, edit.Item3));
            if (Record.Exception(() => OdeModel.Parse(text)) is { } error)
            {
                Assert.Matches(
                    @"(?s)^model, line \d+: .*\n +\^$|no differential equation", Assert.IsType<InputException>(error).Message);
            }

        });
    }

    /// <summary>CsCheck's own seed fixes only the first sample, so the generator is driven directly.</summary>
    private static void ForSeeded<T>(Gen<T> generator, int count, Action<T> check)
    {
        var random = new PCG(1, 2024);
        for (int k = 0; k < count; k++)
            check(generator.Generate(random, null, out _));
    }

    private static Gen<Formula> Formulas(int depth) => depth == 0 ? Leaves : Gen.Select(
        Gen.Int[0, Forms.Length - 1].Select(k => Forms[k]), Formulas(depth - 1), Gen.OneOf(Leaves, Formulas(depth - 1)),
        (form, a, b) => new Formula(
            string.Format(CultureInfo.InvariantCulture, form.Pattern, a.Text, b.Text), (x, y) =>
                form.Value(a.Value(x, y), b.Value(x, y))));

    private static double Slope(Func<double, double> f) => (8 * (f(3e-4) - f(-3e-4)) - (f(6e-4) - f(-6e-4))) / 36e-4;

    private static void AssertNear(double expected, double value, double share) =>
        Assert.Equal(expected, value, share * (1 + Math.Abs(expected)));

    private sealed record Formula(string Text, Func<double, double, double> Value);
}
