namespace PhaseFit.Forward.Algebra;

/// <summary>
/// Removes the 0/0 of neurons' rate functions and of the Goldman-Hodgkin-Katz current. In a product that holds both k·u and
/// c·(exp(u) − 1), on opposite sides of the fraction, the two become one call of u/(exp(u) − 1), which is smooth at 0.
/// </summary>
internal static class Singularities
{
    /// <summary>Longer products and sums are not searched further; rate functions have a handful of parts.</summary>
    private const int MostParts = 24;

    /// <summary>Coefficients that agree this closely differ only by rounding.</summary>
    private const double Rounding = 1e-13;

    public static Term Remove(Graph graph, Term product)
    {
        var factors = Factors(product);
        foreach (var vanishing in factors)
        {
            if (!IsExpLessOne(graph, vanishing.Term, out var u, out double c))
                continue;
            foreach (var linear in factors)
            {
                if (linear.Weight == vanishing.Weight || Ratio(Summands(graph, linear.Term), Summands(graph, u)) is not { } k)
                    continue;
                var pair = graph.Multiply(k / c, graph.Call(Function.Bernoulli, u));
                var kept = factors.Where(factor => factor != vanishing && factor != linear).Append(new(pair, linear.Weight));
                return kept.Aggregate(graph.Constant(1), (rest, factor) =>
                    factor.Weight > 0 ? graph.Multiply(rest, factor.Term) : graph.Divide(rest, factor.Term));
            }
        }

        return product;
    }

    private static bool IsExpLessOne(Graph graph, Term term, out Term exponent, out double scale)
    {
        var parts = term.Operation is Operation.Add or Operation.Subtract ? Summands(graph, term) : [];
        var power = parts.Find(part => part.Term.Calls(Function.Exp));
        (exponent, scale) = (power?.Term.Operands[0] ?? term, power?.Weight ?? 0);
        return power is not null && Ratio(parts, [new(power.Term, 1), new(graph.Constant(1), -1)]) is not null;
    }

    /// <summary>k where the first sum is k times the second.</summary>
    private static double? Ratio(List<Part> first, List<Part> second)
    {
        double[] ratios = [.. second.Select(part => (first.Find(other => other.Term == part.Term)?.Weight ?? 0) / part.Weight)];
        return first.Count == second.Count && ratios.Length > 0
            && Array.TrueForAll(ratios, ratio => Math.Abs(ratio - ratios[0]) < Rounding * Math.Abs(ratios[0])) ? ratios[0] : null;
    }

    /// <summary>The factors, with weight 1 above the fraction's bar and −1 below it.</summary>
    private static List<Part> Factors(Term product) => Expand(product, (term, weight) => term.Operation switch
    {
        Operation.Multiply => [new(term.Operands[0], weight), new(term.Operands[1], weight)],
        Operation.Divide => [new(term.Operands[0], weight), new(term.Operands[1], -weight)],
        _ => null,
    });

    /// <summary>The term as Σ weight · part, where the constant's part is 1.</summary>
    private static List<Part> Summands(Graph graph, Term sum)
    {
        var parts = Expand(sum, (term, weight) => (term.Operation, term.Operands) switch
        {
            (Operation.Constant, _) when term.Value != 1 => [new(graph.Constant(1), weight * term.Value)],
            (Operation.Add, [var a, var b]) => [new(a, weight), new(b, weight)],
            (Operation.Subtract, [var a, var b]) => [new(a, weight), new(b, -weight)],
            (Operation.Negate, [var a]) => [new(a, -weight)],
            (Operation.Multiply, [{ IsConstant: true } a, var b]) => [new(b, weight * a.Value)],
            (Operation.Multiply, [var a, { IsConstant: true } b]) => [new(a, weight * b.Value)],
            (Operation.Divide, [var a, { IsConstant: true } b]) => [new(a, weight / b.Value)],
            _ => null,
        });
        return [.. parts.GroupBy(part => part.Term).Select(like => new Part(like.Key, like.Sum(part => part.Weight)))
            .Where(part => part.Weight != 0)];
    }

    private static List<Part> Expand(Term whole, Func<Term, double, Part[]?> split)
    {
        List<Part> parts = [new(whole, 1)];
        for (int k = 0; k < parts.Count && parts.Count < MostParts;)
        {
            if (split(parts[k].Term, parts[k].Weight) is { } pieces)
            {
                parts.RemoveAt(k);
                parts.InsertRange(k, pieces);
            }
            else
            {
                k++;
            }
        }

        return parts;
    }

    /// <summary>Compared by identity, since a product may hold one factor twice.</summary>
    private sealed class Part(Term term, double weight)
    {
        public Term Term { get; } = term;

        public double Weight { get; } = weight;
    }
}
