using PhaseFit.Forward.Algebra;
using PhaseFit.Forward.Numerics;
using Scope = System.Collections.Generic.Dictionary<string, PhaseFit.Forward.Algebra.Term>;

namespace PhaseFit.Forward.Equations;

/// <summary>Fills a file's tables when they are first used. Only a table's own formula may draw random numbers.</summary>
/// <param name="file">The definitions.</param>
/// <param name="graph">Where the terms go.</param>
/// <param name="bind">Turns a table's formula into a term, with these local names.</param>
internal sealed class TableBinder(OdeFile file, Graph graph, Func<Definition, Scope, Term> bind)
{
    /// <summary>A local that marks a table's own formula, and that no file can name.</summary>
    private const string InTable = "in table";

    private readonly Dictionary<string, LookupTable> _tables = [];
    private readonly Dictionary<int, RandomStream> _draws = [];

    /// <summary>The first random number that a table drew.</summary>
    public CallSyntax? Drawn { get; private set; }

    public LookupTable Of(Definition named)
    {
        if (_tables.TryGetValue(named.Name, out var known))
            return known;
        var (count, low, high, values) = named.Table!;
        _draws[named.Index] = new(file.Seed, named.Index);
        values ??= [.. Enumerable.Range(0, count).Select(k => low + (high - low) * k / (count - 1))
            .Select(t => new Scope(Names.Comparer) { ["t"] = graph.Constant(t), [InTable] = graph.Constant(named.Index) })
            .Select(scope => Binder.Constant(named.Place, bind(named, scope)))];
        return _tables[named.Name] = new(low, high, values);
    }

    /// <summary>The values of a table, which must have at least so many.</summary>
    public double[] Values(NameSyntax name, int count) =>
        file.Definitions.GetValueOrDefault(name.Name) is { Table: { } source } named && source.Count >= count
            ? Of(named).Values
            : throw name.Place.Error(Invariant($"'{name.Name}' must be a table of at least {count} values."));

    /// <summary>
    /// ran(a) is uniform from 0 to a; normal(m, s) has that mean and deviation. Null for any other call, and outside a table.
    /// </summary>
    public double? Draw(CallSyntax call, Term[] arguments, Scope locals)
    {
        if (locals.GetValueOrDefault(InTable) is not { } table)
            return null;
        var random = _draws[(int)table.Value];
        double? value = (call.Name.ToUpperInvariant(), arguments) switch
        {
            ("RAN", [var top]) => Constant(top) * random.Uniform(),
            ("NORMAL", [var mean, var spread]) => Constant(mean) + Constant(spread) * random.Normal(),
            _ => null,
        };
        Drawn ??= value is null ? null : call;
        return value;

        double Constant(Term term) => Binder.Constant(call.Place, term);
    }
}
