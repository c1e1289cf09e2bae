using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Algebra;
using PhaseFit.Forward.Numerics;

namespace PhaseFit.Forward.Equations;

/// <summary>A sum that the equations keep at its starting value: reservoir + Σ weight · member = value.</summary>
/// <param name="Reservoir">The variable that the total stands in for.</param>
/// <param name="Members">The other variables.</param>
/// <param name="Value">From the start.</param>
internal sealed record ConservedTotal(Definition Reservoir, (string Name, double Weight)[] Members, double Value)
{
    /// <summary>Rates that cancel to this share of their sizes do so exactly, but for rounding.</summary>
    private const double Cancels = 1e-13;

    /// <summary>A rate with less than this share in the cancelling is no member.</summary>
    private const double LeastPart = 1e-11;

    /// <summary>Beyond two for each variable, so that no rates cancel by chance.</summary>
    private const int SpareSamples = 20;

    /// <summary>The reservoir, from the others.</summary>
    public Syntax Formula => Members.Aggregate((Syntax)Number(Value), (rest, member) => new CallSyntax(
        Reservoir.Place, "-", rest,
        new CallSyntax(Reservoir.Place, "*", Number(member.Weight), new NameSyntax(Reservoir.Place, member.Name))));

    /// <summary>
    /// Finds each rate that is a linear combination of others. Variables are tried from the smallest start to the largest, so a
    /// total's reservoir is its most plentiful member. A variable that a reset sets is in no total.
    /// </summary>
    /// <param name="model">Equations from a file.</param>
    /// <param name="input">A variable to keep, as angles and delayed variables are kept.</param>
    public static List<ConservedTotal> Of(OdeModel model, int input)
    {
        var (file, start) = (model.File, model.Start);
        var binder = new Binder(file, model.ParameterValues, new Graph()) { Lags = [] };
        double[][] rates = Sample(binder.BindFile(), start);
        var reset = file.Resets.SelectMany(each => each.Assignments).Select(named => named.Name).ToHashSet(Names.Comparer);
        var order = file[Role.Variable].Where(variable => !reset.Contains(variable.Name))
            .OrderBy(variable => !IsNeeded(variable)).ThenBy(variable => variable.Index != input)
            .ThenBy(variable => Math.Abs(start[variable.Index]));

        // Gram and Schmidt's method on the sampled rates, with each vector of the basis also kept as a sum of rates.
        List<double[]> basis = [], sums = [];
        List<ConservedTotal> totals = [];
        double[] sizes = Array.ConvertAll(rates, rate => Math.Sqrt(Vectors.Dot(rate, rate)));
        foreach (var variable in order)
        {
            double[] rest = [.. rates[variable.Index]], overlaps = new double[basis.Count], weights = new double[rates.Length];
            double left = SmallMatrix.RemoveEarlier([.. basis, rest], basis.Count, overlaps);
            weights[variable.Index] = 1;
            foreach (var (sum, overlap) in sums.Zip(overlaps))
                Vectors.AddScaled(weights, -overlap, sum);
            double gross = weights.Zip(sizes, (weight, size) => Math.Abs(weight) * size).Sum();
            if (!double.IsFinite(gross))
                return [];
            if (left > Cancels * gross)
            {
                basis.Add(SmallMatrix.Unit(rest));
                sums.Add(Array.ConvertAll(weights, weight => weight / left));
            }
            else if (!IsNeeded(variable))
            {
                int[] members = [.. Enumerable.Range(0, rates.Length)
                    .Where(i => i != variable.Index && Math.Abs(weights[i]) * sizes[i] > LeastPart * gross)];
                totals.Add(new(variable, Array.ConvertAll(members, i => (model.Variables[i], weights[i])),
                    start[variable.Index] + members.Sum(i => weights[i] * start[i])));
            }
        }

        return totals.Count < rates.Length ? totals : [];

        bool IsNeeded(Definition variable) =>
            file.Angles.Contains(variable.Name, Names.Comparer) || binder.Lags.Exists(lag => lag.Variable == variable.Index);
    }

    /// <summary>What Z means in a model with these totals; nothing where there is none.</summary>
    public static IEnumerable<Warning> Explain(IReadOnlyList<ConservedTotal> totals) => totals.Count == 0 ? [] :
    [
        WarningKind.ConservedTotal.Raise(
            $"The equations keep {Listed([.. totals.Select(total => total.ToString())], most: 4)}. So "
            + $"{Listed([.. totals.Select(total => total.Reservoir.Name)], most: 12)} "
            + (totals.Count == 1 ? "follows from its total, and has no Z. " : "follow from their totals, and have no Z. ")
            + "Z of another member is for an input that draws on the one that follows, and so keeps the total. An input that "
            + "changes a total changes the period too; --start sets another total."),
    ];

    /// <summary>"free + 2 dimer = 1".</summary>
    public override string ToString()
    {
        const int MostShown = 6;
        var terms = Members.Take(MostShown).Select(member =>
        {
            string factor = Prose.Number(Math.Abs(member.Weight), 4);
            return $" {(member.Weight < 0 ? '−' : '+')} {(factor == "1" ? "" : factor + " ")}{member.Name}";
        });
        return $"{Reservoir.Name}{string.Concat(terms)}{(Members.Length > MostShown ? " + …" : "")} = {Prose.Number(Value, 6)}";
    }

    /// <summary>
    /// Each rate at random states. Every function's value is drawn at random too, so a sum that cancels does so on both sides of
    /// every switch, and no state is outside a function's domain.
    /// </summary>
    private static double[][] Sample(Term[] rates, IReadOnlyList<double> start)
    {
        var (terms, random) = (Term.Closure(rates), new RandomStream(0));
        double usual = Statistics.Median([.. start.Where(value => value != 0).Select(Math.Abs).DefaultIfEmpty(1)]);
        double[] values = new double[terms[^1].Id + 1];
        double[][] samples = Array.ConvertAll(rates, _ => new double[2 * rates.Length + SpareSamples]);
        for (int k = 0; k < samples[0].Length; k++)
        {
            terms.ForEach(term => values[term.Id] = ValueOf(term));
            for (int i = 0; i < rates.Length; i++)
                samples[i][k] = values[rates[i].Id];
        }

        return samples;

        double ValueOf(Term term) => term.Operation switch
        {
            Operation.Constant => term.Value,
            Operation.Variable => (start.ElementAtOrDefault((int)term.Value) is not 0 and var given ? given : usual) * Factor(),
            Operation.Add => Operand(term, 0) + Operand(term, 1),
            Operation.Subtract => Operand(term, 0) - Operand(term, 1),
            Operation.Multiply => Operand(term, 0) * Operand(term, 1),
            Operation.Divide => Operand(term, 0) / Operand(term, 1),
            Operation.Negate => -Operand(term, 0),
            Operation.Choose => double.Lerp(Operand(term, 1), Operand(term, 2), Operand(term, 0)),
            _ => Factor(),
        };

        double Operand(Term term, int k) => values[term.Operands[k].Id];

        double Factor() => 0.5 + random.Uniform();
    }

    private NumberSyntax Number(double value) => new(Reservoir.Place, value);
}
