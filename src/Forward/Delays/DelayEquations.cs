using PhaseFit.Forward.Algebra;
using PhaseFit.Forward.Equations;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Hybrid;

namespace PhaseFit.Forward.Delays;

/// <summary>
/// x′ = F(x(t), x(t − τ₁), …) with constant delays, and perhaps resets and switches. Its inputs are the state and then the lags.
/// </summary>
internal sealed class DelayEquations
{
    private readonly Kernel?[] _histories;

    private DelayEquations(OdeModel model, Graph graph, Binder binder, int[] used)
    {
        (Hybrid, Start) = (new(model, graph, binder), [.. model.Start]);
        Lags = [.. used.Select(input => (input, binder.Lags![input - Variables.Length]))];
        _histories = [.. Variables.Select(name =>
            model.File.StartFormulas.TryGetValue(name, out var formula) ? new Kernel([binder.BindInTime(formula)]) : null)];
        Delays = [.. Lags.Select(entry => entry.Lag.Time).Distinct()];
        Longest = Delays.Max();
        Space = new(new Probe(this), model.File, Start);
    }

    /// <summary>The equations with their lags as plain inputs.</summary>
    public HybridEquations Hybrid { get; }

    public StateSpace Space { get; }

    public string[] Variables => Hybrid.Variables;

    public double[] Start { get; }

    public int Inputs => Hybrid.Inputs;

    /// <summary>The delayed variables that are used, each with its place among the inputs.</summary>
    public (int Input, Lag Lag)[] Lags { get; }

    public double[] Delays { get; }

    public double Longest { get; }

    /// <summary>Null for a model whose rates and conditions depend on no delay.</summary>
    /// <exception cref="UnanswerableException">A delay depends on the state.</exception>
    public static DelayEquations? Of(OdeModel model)
    {
        if (!model.Text.Contains("del", StringComparison.OrdinalIgnoreCase))
            return null;
        var graph = new Graph();
        var binder = new Binder(model.File, model.ParameterValues, graph) { Lags = [] };
        var terms = Term.Closure([.. binder.BindFile(), .. model.File.Resets.Select(reset => binder.Bind(reset.Condition))]);
        Kernel.RefuseUnsupported(terms);
        int[] used = [.. terms.Where(term => term.Operation == Operation.Variable && term.Value >= model.Variables.Count)
            .Select(term => (int)term.Value)];
        return used.Length == 0 ? null : new(model, graph, binder, used);
    }

    /// <summary>A variable before time 0: its formula <c>x(0)=…</c>, or else 0, as in XPPAUT.</summary>
    public double History(double time, int variable)
    {
        Span<double> value = [0];
        _histories[variable]?.Evaluate([time], value);
        return value[0];
    }

    /// <summary>
    /// Each lag is another multiple of its variable, so a turn leaves these rates alone only if it may be added to any one input.
    /// </summary>
    private sealed class Probe(DelayEquations equations) : VectorField(equations.Variables)
    {
        public override bool IsProportional(int variable) => equations.Hybrid.Proportional[variable];

        public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates)
        {
            var (field, inputs) = (new ModeField(equations.Hybrid), new double[equations.Inputs]);
            state.CopyTo(inputs);
            foreach (var (input, lag) in equations.Lags)
                inputs[input] = (1 + input) * state[lag.Variable];
            field.Adopt(inputs);
            field.Rates(time, inputs, rates);
        }

        public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian) =>
            throw new NotSupportedException();
    }
}
