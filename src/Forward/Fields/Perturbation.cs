using PhaseFit.Forward.Algebra;
using PhaseFit.Forward.Equations;

namespace PhaseFit.Forward.Fields;

/// <summary>Terms that a user adds to a model's rates, such as "u' = u_source - u; v' = 0.1".</summary>
internal sealed class Perturbation
{
    private readonly Kernel _kernel;
    private readonly Graph _graph;

    private Perturbation(OdeModel model, string text, bool coupling)
    {
        var graph = new Graph();
        int count = model.Variables.Count;
        var source = coupling ? new Binder(model.File, model.ParameterValues, graph, count) : null;
        var binder = new Binder(model.File, model.ParameterValues, graph) { Source = source };
        Term[] terms = [.. Enumerable.Repeat(graph.Constant(0), count)];
        var scanner = new Scanner(new(coupling ? "The coupling" : "The heterogeneity", 0, text));
        do
        {
            int variable = Names.Find(model.Variables, scanner.Name(), "variable");
            scanner.Expect("'");
            scanner.Expect("=");
            terms[variable] = graph.Add(terms[variable], binder.Bind(new FormulaParser(scanner, Warnings).Formula()));
        }
        while (scanner.Take(";") && !scanner.AtEnd);
        _kernel = scanner.AtEnd ? new(terms) : throw scanner.Expected("an operator or ';'");
        (_graph, Terms) = (graph, terms);
    }

    /// <summary>What is added to each rate.</summary>
    public Term[] Terms { get; }

    public List<Warning> Warnings { get; } = [];

    /// <summary>Whether a coupling's mean over several sources is its value for their mean state.</summary>
    public bool IsLinearInSource
    {
        get
        {
            Dictionary<Term, int> degrees = [];
            foreach (var term in Term.Closure(Terms))
            {
                int[] parts = Array.ConvertAll(term.Operands, operand => degrees[operand]);
                degrees[term] = Math.Min(2, term.Operation switch
                {
                    Operation.Variable => term.Value >= Terms.Length ? 1 : 0,
                    Operation.Add or Operation.Subtract or Operation.Negate => parts.Max(),
                    Operation.Multiply => parts.Sum(),
                    Operation.Divide => parts[0] + 2 * parts[1],
                    _ => 2 * parts.Sum(),
                });
            }

            return Terms.All(term => degrees[term] <= 1);
        }
    }

    /// <summary>Null is diffusion in the first variable.</summary>
    public static Perturbation Coupling(OdeModel model, string? text) =>
        new(model, text ?? $"{model.Variables[0]}' = {model.Variables[0]}{Binder.SourceSuffix} - {model.Variables[0]}", true);

    public static Perturbation Heterogeneity(OdeModel model, string text) => new(model, text, false);

    /// <summary>The derivatives by the target's variables and then the source's, row by row.</summary>
    public Kernel Jacobian() => new(Derivatives.Jacobian(_graph, Terms, 2 * Terms.Length));

    /// <summary>The states are the target's, followed for a coupling by the source's.</summary>
    public void Evaluate(ReadOnlySpan<double> states, Span<double> terms) => _kernel.Evaluate(states, terms);
}
