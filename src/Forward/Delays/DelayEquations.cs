using PhaseFit.Forward.Algebra;
using PhaseFit.Forward.Equations;
using PhaseFit.Forward.Fields;

namespace PhaseFit.Forward.Delays;

/// <summary>x′ = F(x(t), x(t − τ₁), …) with constant delays. The inputs of its kernels are the state and then the lags.</summary>
internal sealed class DelayEquations
{
    private readonly Kernel?[] _histories;

    private DelayEquations(OdeModel model, Graph graph, Binder binder, Term[] rates, int[] used)
    {
        (Variables, Start, Inputs) = ([.. model.Variables], [.. model.Start], rates.Length + binder.Lags!.Count);
        Lags = [.. used.Select(input => (input, binder.Lags[input - rates.Length]))];
        (Rates, Jacobian) = (new(rates), new(Derivatives.Jacobian(graph, rates, Inputs)));
        _histories = [.. Variables.Select(name =>
            model.File.StartFormulas.TryGetValue(name, out var formula) ? new Kernel([binder.BindInTime(formula)]) : null)];
        Delays = [.. Lags.Select(entry => entry.Lag.Time).Distinct()];
        Longest = Delays.Max();
    }

    public string[] Variables { get; }

    public double[] Start { get; }

    public int Inputs { get; }

    /// <summary>The delayed variables on which the rates depend, each with its place among the inputs.</summary>
    public (int Input, Lag Lag)[] Lags { get; }

    public double[] Delays { get; }

    public double Longest { get; }

    public Kernel Rates { get; }

    /// <summary>∂F_i/∂input j at [i · Inputs + j].</summary>
    public Kernel Jacobian { get; }

    /// <summary>Null for a model whose rates depend on no delay.</summary>
    /// <exception cref="UnanswerableException">A delay depends on the state.</exception>
    public static DelayEquations? Of(OdeModel model)
    {
        if (!model.Text.Contains("del", StringComparison.OrdinalIgnoreCase))
            return null;
        var graph = new Graph();
        var binder = new Binder(model.File, model.ParameterValues, graph) { Lags = [] };
        Term[] rates = binder.BindFile();
        var terms = Term.Closure(rates);
        Kernel.RefuseUnsupported(terms);
        int[] used = [.. terms.Where(term => term.Operation == Operation.Variable && term.Value >= rates.Length)
            .Select(term => (int)term.Value)];
        return used.Length == 0 ? null
            : model.File.Resets is [var reset, ..]
                ? throw reset.Condition.Place.Unsupported("A reset in a model with delays", "Use a smooth model of the reset.")
            : new(model, graph, binder, rates, used);
    }

    /// <summary>A variable before time 0: its formula <c>x(0)=…</c>, or else 0, as in XPPAUT.</summary>
    public double History(double time, int variable)
    {
        Span<double> value = [0];
        _histories[variable]?.Evaluate([time], value);
        return value[0];
    }
}

/// <summary>One copy of delay equations, which reads its lags from a past.</summary>
/// <param name="equations">The equations.</param>
/// <param name="past">Gives a variable at a time.</param>
/// <param name="speed">The factor by which this copy is hastened, and so its delays are shortened.</param>
internal sealed class DelayField(DelayEquations equations, Func<double, int, double> past, double speed = 1)
    : VectorField(equations.Variables)
{
    public override double Cost => base.Cost + 2 * equations.Rates.Operations + 40 * equations.Lags.Length;

    public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates) =>
        Evaluate(equations.Rates, time, state, rates);

    /// <summary>By the present state alone, which is all that a step shorter than the delays can change.</summary>
    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian)
    {
        var all = new double[equations.Jacobian.Outputs];
        Evaluate(equations.Jacobian, time, state, all);
        for (int i = 0; i < Dimension; i++)
            all.AsSpan(i * equations.Inputs, Dimension).CopyTo(jacobian[(i * Dimension)..]);
    }

    public void Evaluate(Kernel kernel, double time, ReadOnlySpan<double> state, Span<double> outputs)
    {
        Span<double> inputs = stackalloc double[equations.Inputs];
        state.CopyTo(inputs);
        foreach (var (input, lag) in equations.Lags)
            inputs[input] = past(time - lag.Time / speed, lag.Variable);
        kernel.Evaluate(inputs, outputs);
    }
}
