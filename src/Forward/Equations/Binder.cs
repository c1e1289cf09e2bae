using PhaseFit.Forward.Algebra;
using Scope = System.Collections.Generic.Dictionary<string, PhaseFit.Forward.Algebra.Term>;

namespace PhaseFit.Forward.Equations;

/// <summary>
/// Turns formulas into terms: resolves names, writes out functions and sums, and puts in the parameters' values, so that a term
/// whose amplitude is zero vanishes.
/// </summary>
/// <param name="file">The definitions.</param>
/// <param name="parameters">The parameters' values.</param>
/// <param name="graph">Where the terms go.</param>
/// <param name="firstVariable">The input at which this oscillator's state starts.</param>
internal sealed class Binder(OdeFile file, IReadOnlyList<double> parameters, Graph graph, int firstVariable = 0)
{
    public const string SourceSuffix = "_source";

    /// <summary>
    /// Operators, calls and named formulas within one another. It keeps the recursion well inside a thread's stack.
    /// </summary>
    private const int Deepest = 600;

    /// <summary>Bounds the time taken by sums and functions that multiply one another.</summary>
    private const int MostVisits = 2_000_000;

    private static readonly Scope NoLocals = [];

    private readonly Dictionary<string, Term> _formulas = [];
    private readonly HashSet<string> _open = [];
    private int _depth, _visits;

    /// <summary>In a coupling, the oscillator whose names end in _source.</summary>
    public Binder? Source { get; init; }

    /// <summary>Gathers the delayed variables, which are the inputs after the state. Without it a delay is refused.</summary>
    public List<Lag>? Lags { get; init; }

    /// <summary>A parameter that is the input after the state, in place of its value.</summary>
    public int? FreeParameter { get; init; }

    /// <summary>For each place where a formula may jump, a term that changes just there.</summary>
    public List<(Term Result, Term Branch, CallSyntax Call)> Switches { get; } = [];

    /// <summary>The uses of a fixed variable above its own line.</summary>
    public List<NameSyntax> Early { get; } = [];

    public TableBinder Tables => field ??= new(file, graph, Body);

    /// <summary>The rates, after resolving every other formula, so that a wrong name shows wherever it is.</summary>
    public Term[] BindFile()
    {
        foreach (var named in file[Role.Formula])
        {
            if (FreeParameter is null && !Bind(named).IsConstant && named.Place.Text.StartsWith('!'))
            {
                throw named.Place.Error(
                    "A derived parameter may depend only on parameters. Remove the '!' to make it a fixed variable.");
            }
        }

        foreach (var named in file.Outputs.Concat(file.Resets.SelectMany(reset => reset.Assignments)))
            Bind(named.Formula!);
        file.Resets.ForEach(reset => Bind(reset.Condition));
        return [.. file[Role.Variable].Select(variable => Bind(variable.Formula!))];
    }

    public Term Bind(Syntax formula) => Bind(formula, NoLocals);

    /// <summary>A formula of time alone, which is input 0.</summary>
    public Term BindInTime(Syntax formula)
    {
        const int Clock = int.MaxValue;
        var term = Bind(formula, new Scope(Names.Comparer) { ["t"] = graph.Variable(Clock) });
        return Term.Closure([term]).Exists(part => part.Operation == Operation.Variable && part.Value != Clock)
            ? throw formula.Place.Error("This may depend on t and on parameters, but not on a variable.")
            : Bind(formula, new Scope(Names.Comparer) { ["t"] = graph.Variable(0) });
    }

    public double Constant(Syntax formula) => Constant(formula.Place, Bind(formula));

    public static double Constant(Place place, Term term)
    {
        if (term.IsConstant && double.IsFinite(term.Value))
            return term.Value;
        Kernel.RefuseUnsupported(Term.Closure([term]));
        throw place.Error("This must be a finite number that does not depend on the variables.");
    }

    /// <summary>Coordinates are the inputs after two states, which leaves room for a source or an adjoint.</summary>
    public Term Bind(Definition named) => named.Role switch
    {
        Role.Coordinate => graph.Variable(2 * file[Role.Variable].Count + named.Index),
        Role.Parameter when named.Index == FreeParameter => graph.Variable(file[Role.Variable].Count),
        Role.Variable => graph.Variable(firstVariable + named.Index),
        Role.Parameter => graph.Constant(parameters[named.Index]),
        Role.Noise => graph.Constant(0),
        _ => _formulas.TryGetValue(named.Name, out var known) ? known : _formulas[named.Name] = Body(named, NoLocals),
    };

    /// <summary>The local names hide the file's in this formula, but not in the named formulas that it uses.</summary>
    public Term Bind(Syntax formula, Scope locals)
    {
        if (++_depth > Deepest)
        {
            throw formula.Place.Error(
                Invariant($"This formula is more than {Deepest} operations deep. Split it into named parts."));
        }

        if (++_visits > MostVisits)
            throw Graph.TooLarge();
        var term = formula switch
        {
            NumberSyntax number => graph.Constant(number.Value),
            NameSyntax name => locals.GetValueOrDefault(name.Name) ?? Name(name),
            RefusedSyntax refused => graph.Unsupported(refused.Refusal),
            _ => Call((CallSyntax)formula, locals),
        };
        _depth--;
        return term;
    }

    private Term Name(NameSyntax syntax)
    {
        var (place, name) = syntax;
        if (file.Definitions.TryGetValue(name, out var named))
        {
            if (named.Role == Role.Formula && !_formulas.ContainsKey(named.Name) && _open.Count > 0)
                Early.Add(syntax);
            return named.Role is Role.Function or Role.Table
                ? throw place.Error($"'{name}' is a function. Give its arguments in brackets.")
                : Bind(named);
        }

        if (Source is not null && name.EndsWith(SourceSuffix, StringComparison.OrdinalIgnoreCase))
            return Source.Name(syntax with { Name = name[..^SourceSuffix.Length] });
        if (Names.Same(name, "pi"))
            return graph.Constant(Math.PI);
        if (Names.Same(name, "t"))
        {
            return graph.Time(new UnanswerableException(place.Show("The equations depend on time, so they have no "
                + "cycle of their own. Set the forcing's amplitude to zero with --set NAME=0, or replace it by a constant."
                + (file.Resets.Count == 0 ? "" : " For the time since a reset, add a clock s'=1 that the reset sets to 0."))));
        }

        if (file.Outputs.Exists(output => Names.Same(output.Name, name)))
            throw place.Error($"'{name}' is an aux quantity, which formulas cannot use. Define it on a line without 'aux'.");
        var values = file.Definitions.Values.Where(known => known.Role is not (Role.Function or Role.Table))
            .Select(known => known.Name);
        var sources = Source is null ? [] : file[Role.Variable].Select(variable => variable.Name + SourceSuffix);
        throw place.Error($"'{name}' is not defined.{Names.Suggest(name, values.Concat(sources))}");
    }

    private Term Call(CallSyntax call, Scope locals)
    {
        if (Names.Same(call.Name, "sum") && call.Arguments.Length == 3)
            return Sum(call, locals);
        if (Names.Same(call.Name, "shift") && call.Arguments.Length == 2)
            return Shift(call, locals);

        var arguments = new Term[call.Arguments.Length];
        for (int k = 0; k < arguments.Length; k++)
            arguments[k] = Bind(call.Arguments[k], locals);
        var named = file.Definitions.GetValueOrDefault(call.Name);
        if (named?.Role == Role.Table && arguments.Length == 1)
            return graph.Lookup(Tables.Of(named), arguments[0]);
        if (named?.Special is { } special && arguments.Length == 1)
            return special.At(call.Place, (long)Constant(call.Arguments[0].Place, arguments[0]), this, graph);
        if (named?.Role == Role.Function && named.Arguments.Length == arguments.Length)
        {
            var scope = new Scope(Names.Comparer);
            for (int k = 0; k < arguments.Length; k++)
                scope.TryAdd(named.Arguments[k], arguments[k]);
            return Body(named, scope);
        }

        if (Lags is not null && Delayed(call, arguments, locals) is { } delayed)
            return delayed;
        if (Tables.Draw(call, arguments, locals) is { } drawn)
            return graph.Constant(drawn);
        var result = BuiltInFunctions.Apply(graph, call, arguments) ?? throw BadCall(call);
        if (!result.IsConstant && BuiltInFunctions.Branch(graph, call, arguments, result) is { } branch)
            Switches.Add((result, branch, call));
        return result;
    }

    /// <summary>delay(x, τ), or del_shft(x, k, τ) for the variable k places after x; null for any other call.</summary>
    private Term? Delayed(CallSyntax call, Term[] arguments, Scope locals)
    {
        var variable = Names.Same(call.Name, "delay") && arguments.Length == 2 ? arguments[0]
            : Names.Same(call.Name, "del_shft") && arguments.Length == 3 ? Shift(call, locals)
            : null;
        var (lag, count) = (arguments[^1], file[Role.Variable].Count);
        if (variable is null || lag.Is(0))
            return variable;
        if (!lag.IsConstant)
        {
            return graph.Unsupported(new UnanswerableException(call.Place.Show("This delay depends on the state or on time, "
                + "and the adjoint holds only for constant delays. Put its mean in its place, as a parameter.")));
        }

        if (variable.Operation != Operation.Variable || variable.Value >= count || !(lag.Value > 0 && double.IsFinite(lag.Value)))
            return graph.Unsupported(call.Place.Error("A delay takes a variable and a time that is not negative: delay(x, 2)."));
        var wanted = new Lag((int)variable.Value, lag.Value);
        if (!Lags!.Contains(wanted))
            Lags.Add(wanted);
        return graph.Variable(count + Lags.IndexOf(wanted));
    }

    private InputException BadCall(CallSyntax call)
    {
        string[] functions = [.. file[Role.Function].Concat(file[Role.Table])
            .Select(known => known.Name), .. BuiltInFunctions.Known];
        return call.Place.Error(functions.Contains(call.Name, Names.Comparer)
            ? $"'{call.Name}' does not take {Counted(call.Arguments.Length, "argument")}."
            : file.Definitions.ContainsKey(call.Name) ? $"'{call.Name}' is not a function. For a product, write {call.Name}*(…)."
            : $"There is no function '{call.Name}'.{Names.Suggest(call.Name, functions)}");
    }

    private Term Body(Definition named, Scope locals)
    {
        if (!_open.Add(named.Name))
            throw named.Place.Error($"'{named.Name}' is defined in terms of itself. Break the circle.");
        var term = Bind(named.Formula!, locals);
        _open.Remove(named.Name);
        return term;
    }

    private Term Sum(CallSyntax call, Scope locals)
    {
        var scope = new Scope(locals, Names.Comparer);
        var sum = graph.Constant(0);
        for (long i = Whole(call.Arguments[0], locals), last = Whole(call.Arguments[1], locals); i <= last; i++)
        {
            scope[FormulaParser.SumIndex] = graph.Constant(i);
            sum = graph.Add(sum, Bind(call.Arguments[2], scope));
        }

        return sum;
    }

    /// <summary>shift(x, k) is the name of x's kind that was defined k places after it.</summary>
    private Term Shift(CallSyntax call, Scope locals)
    {
        var written = file.AsWritten;
        if (call.Arguments[0] is not NameSyntax name || !written.Definitions.TryGetValue(name.Name, out var first)
            || first.Role is Role.Function or Role.Table || locals.ContainsKey(name.Name))
        {
            throw call.Arguments[0].Place.Error("shift starts from the name of a variable, a fixed variable or a parameter.");
        }

        long index = first.Index + Whole(call.Arguments[1], locals);
        return index >= 0 && index < written[first.Role].Count
            ? Bind(file.Definitions[written[first.Role][(int)index].Name])
            : throw call.Place.Error($"This shift leads outside the names of the same kind as '{first.Name}'.");
    }

    private long Whole(Syntax formula, Scope locals) => (int)Constant(formula.Place, Bind(formula, locals));
}
