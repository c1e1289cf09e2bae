using PhaseFit.Forward.Algebra;
using PhaseFit.Forward.Equations;

namespace PhaseFit.Forward.Slow;

/// <summary>The full equations, with a parameter q(t) that follows a formula and a weak drive p(t) on one rate.</summary>
internal sealed class SlowSystem
{
    private const int RangeSamples = 20_000;

    /// <summary>A parameter that hardly moves is taken to range over this share of its size, or of 1.</summary>
    private const double LeastRange = 1e-3;

    private readonly Kernel _rates, _inputs;
    private readonly int _input;

    public SlowSystem(OdeModel model, SlowInputMethod method)
    {
        if (model.Text.Length == 0)
            throw new InputException("A slow input needs a model from an .ode file.");
        var graph = new Graph();
        int parameter = Names.Find(model.Parameters, method.Parameter, "parameter");
        _rates = new(new Binder(model.File, model.ParameterValues, graph) { FreeParameter = parameter }.BindFile());
        var binder = new Binder(model.File, model.ParameterValues, graph);
        var (course, drive) = (Formula("The slow input", method.Course), Formula("The drive", method.Drive ?? "0"));
        (_inputs, _input) = (new([course, Derivatives.Jacobian(graph, [course], 1)[0], drive]), model.IndexOf(method.Input));

        var samples = Enumerable.Range(0, RangeSamples + 1).Select(k => At(method.Duration * k / RangeSamples)).ToList();
        if (!samples.TrueForAll(sample => double.IsFinite(sample.Value + sample.Rate + sample.Drive)))
            throw new InputException("The slow input, its rate or the drive is undefined at some time. Check their formulas.");
        double low = samples.Min(sample => sample.Value), high = samples.Max(sample => sample.Value);
        Range = (low, Math.Max(high, low + LeastRange * (low == 0 ? 1 : Math.Abs(low))));

        Term Formula(string what, string text) => binder.BindInTime(FormulaParser.ToEnd(new(new(what, 0, text)), Warnings));
    }

    public (double Low, double High) Range { get; }

    public List<Warning> Warnings { get; } = [];

    /// <summary>q, q′ and p.</summary>
    public (double Value, double Rate, double Drive) At(double time)
    {
        Span<double> inputs = stackalloc double[3];
        _inputs.Evaluate([time], inputs);
        return (inputs[0], inputs[1], inputs[2]);
    }

    public void Rates(double time, ReadOnlySpan<double> state, Span<double> rates)
    {
        var (value, _, drive) = At(time);
        RatesFor(value, state, rates);
        rates[_input] += drive;
    }

    /// <summary>F(x; q).</summary>
    public void RatesFor(double value, ReadOnlySpan<double> state, Span<double> rates)
    {
        Span<double> inputs = stackalloc double[state.Length + 1];
        state.CopyTo(inputs);
        inputs[^1] = value;
        _rates.Evaluate(inputs, rates);
    }
}
