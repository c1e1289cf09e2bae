namespace PhaseFit.Forward.Algebra;

/// <summary>Exact derivatives by the chain rule.</summary>
internal static class Derivatives
{
    /// <summary>∂outputs[i]/∂variable j at [i · variables + j].</summary>
    public static Term[] Jacobian(Graph graph, Term[] outputs, int variables)
    {
        var terms = Term.Closure(outputs);
        var jacobian = new Term[outputs.Length * variables];
        var slopes = new Term[terms[^1].Id + 1];
        for (int j = 0; j < variables; j++)
        {
            Term variable = graph.Variable(j), zero = graph.Constant(0);
            foreach (var term in terms)
            {
                slopes[term.Id] = term == variable ? graph.Constant(1)
                    : Array.TrueForAll(term.Operands, operand => slopes[operand.Id] == zero) ? zero
                    : Differentiate(graph, term, slopes);
            }

            for (int i = 0; i < outputs.Length; i++)
                jacobian[i * variables + j] = slopes[outputs[i].Id];
        }

        return jacobian;
    }

    private static Term Differentiate(Graph g, Term term, Term[] slopes)
    {
        Term a = term.Operands[0], b = term.Operands[^1], da = slopes[a.Id], db = slopes[b.Id];
        return term.Operation switch
        {
            Operation.Add => g.Add(da, db),
            Operation.Subtract => g.Subtract(da, db),
            Operation.Negate => g.Negate(da),
            Operation.Multiply => g.Add(g.Multiply(da, b), g.Multiply(a, db)),
            Operation.Divide => Quotient(g, term, da, db),
            Operation.Choose => g.Choose(a, slopes[term.Operands[1].Id], db),
            Operation.Lookup => g.Multiply(g.LookupSlope((LookupTable)term.Detail!, a), da),
            _ => term.Operands.Length == 1 ? Chain(g, term, 0, da) : g.Add(Chain(g, term, 0, da), Chain(g, term, 1, db)),
        };
    }

    /// <summary>
    /// Where the quotient is 0 the second term is too, even if the divisor has overflowed, as in 1/(1 + exp(1000)).
    /// </summary>
    private static Term Quotient(Graph g, Term quotient, Term da, Term db) =>
        g.Divide(g.Subtract(da, g.Choose(quotient, g.Multiply(quotient, db), g.Constant(0))), quotient.Operands[1]);

    private static Term Chain(Graph g, Term call, int operand, Term inner)
    {
        var product = g.Multiply(((Function)call.Detail!).Slope(g, call, operand), inner);

        // A root's slope is infinite at 0, yet sqrt(max(x, 0)) is flat for negative x.
        return call.Calls(Function.Sqrt) || call.Calls(Function.Power) ? g.Choose(inner, product, g.Constant(0)) : product;
    }
}
