using System.Collections.Immutable;
using PhaseFit.Forward.Algebra;
using PhaseFit.Forward.Equations;
using PhaseFit.Forward.Fields;

namespace PhaseFit.Forward;

/// <summary>Writes every rate dx/dt for a state. It must keep no state of its own: several threads may call it at once.</summary>
public delegate void RateFunction(ReadOnlySpan<double> state, ReadOnlySpan<double> parameters, Span<double> rates);

/// <summary>Differential equations with their parameters and a starting state. Names ignore letter case.</summary>
public sealed class OdeModel
{
    private const string Extension = ".ode";

    private readonly RateFunction? _function;

    private OdeModel(string name, string text, OdeFile file, RateFunction? function, ImmutableArray<double> parameters,
        ImmutableArray<double> start)
    {
        (Name, Text, File, _function, ParameterValues, Start) = (name, text, file, function, parameters, start);
        Variables = [.. file[Role.Variable].Select(variable => variable.Name)];
        Parameters = [.. file[Role.Parameter].Select(parameter => parameter.Name)];
    }

    /// <summary>The names that <see cref="BuiltIn"/> takes.</summary>
    public static IReadOnlyList<string> BuiltInNames =>
        [.. typeof(OdeModel).Assembly.GetManifestResourceNames().Select(name => name[..^Extension.Length])
            .Order(StringComparer.Ordinal)];

    public string Name { get; }

    /// <summary>The .ode file as it was read; empty for a C# function.</summary>
    public string Text { get; }

    /// <summary>In the order of their equations.</summary>
    public IReadOnlyList<string> Variables { get; }

    /// <summary>Each variable's starting value.</summary>
    public ImmutableArray<double> Start { get; }

    public IReadOnlyList<string> Parameters { get; }

    public ImmutableArray<double> ParameterValues { get; }

    /// <summary>Where the file may not mean what it seems to.</summary>
    public IReadOnlyList<Warning> Warnings =>
        field ??= [.. File.Warnings.Distinct(), .. StepsInTime(), .. ConservedTotal.Explain(Totals)];

    /// <summary>The totals that each stand in for one of the file's variables.</summary>
    internal IReadOnlyList<ConservedTotal> Totals { get; private init; } = [];

    /// <summary>The variables whose start was set by name, in place of the file's.</summary>
    internal ImmutableHashSet<int> GivenStarts { get; private init; } = [];

    /// <summary>The comment on the file's first line, if it has one.</summary>
    internal string Description => Text.StartsWith('#') ? Text.Split('\n', 2)[0][1..].Trim() : "";

    internal OdeFile File { get; }

    /// <summary>What an experimenter may have recorded: the variables and the aux quantities.</summary>
    internal IEnumerable<string> Observables => Variables.Concat(File.Outputs
        .Where(output => NeedsOnlyState(new Binder(File, ParameterValues, new Graph()).Bind(output.Formula!)))
        .Select(output => output.Name));

    /// <summary>Reads an XPPAUT .ode file.</summary>
    /// <exception cref="InputException">
    /// It cannot be read, has a mistake, or is not a kind of system that can be reduced.
    /// </exception>
    public static OdeModel Read(string path) =>
        Parse(ModelText.Read(path), Path.GetFileNameWithoutExtension(path), path, Path.GetDirectoryName(Path.GetFullPath(path)));

    /// <summary>Reads the text of an .ode file, which may not name a table's file.</summary>
    public static OdeModel Parse(string text, string name = "model") => Parse(text, name, name, null);

    public static OdeModel BuiltIn(string name)
    {
        var names = BuiltInNames;
        name = names[Names.Find(names, name, "built-in model")];
        using var reader = new StreamReader(typeof(OdeModel).Assembly.GetManifestResourceStream(name + Extension)!);
        return Parse(reader.ReadToEnd(), name);
    }

    /// <summary>A model from a smooth C# function, which gets the variables and the parameters in the order given here.</summary>
    public static OdeModel FromFunction(
        string name, RateFunction rates, IEnumerable<(string Name, double Start)> variables,
        IEnumerable<(string Name, double Value)>? parameters = null)
    {
        ArgumentNullException.ThrowIfNull(rates);
        var file = new OdeFile();
        foreach (var (variable, start) in variables)
            file.Define(new(variable, Role.Variable, new(name, 0, variable)) { Value = Guard.Finite(start) });
        foreach (var (parameter, value) in parameters ?? [])
            file.Define(new(parameter, Role.Parameter, new(name, 0, parameter)) { Value = Guard.Finite(value) });
        ArgumentOutOfRangeException.ThrowIfZero(file[Role.Variable].Count, nameof(variables));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(file[Role.Variable].Count, OdeReader.MostVariables, nameof(variables));
        return new(name, "", file, rates, Values(file, Role.Parameter), Values(file, Role.Variable));
    }

    public OdeModel WithParameter(string name, double value)
    {
        // Another value may break a total, so the file's own variables come back.
        if (Totals.Count > 0)
            return AsWritten().WithParameter(name, value);
        var values = ParameterValues.SetItem(Names.Find(Parameters, name, "parameter"), Option.Finite(value, $"'{name}'"));
        return new(Name, Text, File, _function, values, Start) { GivenStarts = GivenStarts };
    }

    public OdeModel WithStart(string variable, double value) =>
        new(Name, Text, File, _function, ParameterValues, Start.SetItem(IndexOf(variable), Option.Finite(value, "A start")))
        {
            GivenStarts = GivenStarts.Add(IndexOf(variable)),
            Totals = Totals,
        };

    internal OdeModel WithStart(double[] state) => new(Name, Text, File, _function, ParameterValues, [.. state]);

    /// <summary>The model with one variable of each conserved total given by the others, and not the input if it can.</summary>
    internal OdeModel WithTotalsHeld(string? input)
    {
        if (_function is not null || Totals.Count > 0 || ConservedTotal.Of(this, IndexOf(input)) is not [_, ..] totals)
            return this;
        var formulas = totals.ToDictionary(total => total.Reservoir.Name, total => total.Formula);
        var start = Start.Where((_, i) => !formulas.ContainsKey(Variables[i]));
        return new(Name, Text, File.WithFormulas(formulas), null, ParameterValues, [.. start]) { Totals = totals };
    }

    /// <summary>The file at this path, or else the built-in model of this name.</summary>
    internal static OdeModel Open(string pathOrName) =>
        System.IO.File.Exists(pathOrName) || pathOrName.AsSpan().ContainsAny("./\\") ? Read(pathOrName) : BuiltIn(pathOrName);

    /// <summary>Null is the first variable.</summary>
    internal int IndexOf(string? variable)
    {
        if (variable is not null && Totals.FirstOrDefault(total => Names.Same(total.Reservoir.Name, variable)) is { } held)
            throw new InputException($"'{variable}' has no equation of its own, since {held}. Choose another variable.");
        return variable is null ? 0 : Names.Find(Variables, variable, "variable");
    }

    internal VectorField Compile() =>
        _function is null
            ? new CompiledField(File, ParameterValues)
            : new FunctionField([.. Variables], _function, [.. ParameterValues]);

    /// <summary>Computes variables, fixed variables or aux quantities from a state.</summary>
    internal Kernel Observer(IEnumerable<string> names)
    {
        var binder = new Binder(File, ParameterValues, new Graph());
        Definition[] known = [.. File[Role.Variable], .. File[Role.Formula], .. File.Outputs];
        Term[] terms = [.. names.Select(name => known[Names.Find([.. known.Select(named => named.Name)], name, "quantity")])
            .Select(named => named.Role == Role.Variable ? binder.Bind(named) : binder.Bind(named.Formula!))];
        var kernel = new Kernel(terms);
        return Array.TrueForAll(terms, NeedsOnlyState)
            ? kernel
            : throw new InputException("A quantity that depends on the position cannot be observed. Observe a variable.");
    }

    private OdeModel AsWritten()
    {
        var written = File.AsWritten;
        var start = new double[written[Role.Variable].Count];
        Observer(written[Role.Variable].Select(variable => variable.Name)).Evaluate(Start.AsSpan(), start);
        return new(Name, Text, written, null, ParameterValues, [.. start]);
    }

    private IEnumerable<Warning> StepsInTime()
    {
        if (_function is not null)
            return [];
        var graph = new Graph { KeptSteps = [] };
        var binder = new Binder(File, ParameterValues, graph);
        var used = Term.Closure([.. binder.BindFile(), .. File.Resets.Select(reset => binder.Bind(reset.Condition))]);
        double[] times = [.. used.Where(graph.KeptSteps.ContainsKey).Select(step => graph.KeptSteps[step])];
        return times.Length == 0 ? [] : [WarningKind.StepInTime.Raise(
            $"The equations switch in time, last at t = {Number(times.Max(), 6)}. Those after that are reduced, from the file's "
            + "start. For those before, put a parameter in the switch's place.")];
    }

    private bool NeedsOnlyState(Term term) => !Term.Closure([term]).Exists(part =>
        part.Operation == Operation.Unsupported || (part.Operation == Operation.Variable && part.Value >= Variables.Count));

    private static ImmutableArray<double> Values(OdeFile file, Role role) => [.. file[role].Select(named => named.Value)];

    private static OdeModel Parse(string text, string name, string source, string? folder)
    {
        var file = OdeReader.Read(text, source, folder);
        var parameters = Values(file, Role.Parameter);
        var binder = new Binder(file, parameters, new Graph());
        binder.BindFile();
        file.Warnings.AddRange(binder.Early.Take(1).Select(use => WarningKind.FixedOrder.Raise(
            $"{use.Place.Where}: '{use.Name}' is used above its definition. PhaseFit takes its present value, but XPPAUT "
            + "takes the one from the evaluation before, so their results may differ. Move the definition up.")));
        if (binder.Tables.Drawn is { } drawn)
        {
            file.Warnings.Add(WarningKind.RandomTable.Raise(
                Invariant($"{drawn.Place.Where}: the table is drawn from seed {file.Seed}, ")
                + "and differs from XPPAUT's. '@ seed=N' draws another."));
        }

        if (file is { Diffusion: [var diffusing, ..], Axes: [] })
            throw diffusing.Place.Error("Diffusion needs space. Add a line such as 'space x=0:10:50'.");
        if (file[Role.Noise] is [var noise, ..])
            file.Warnings.Add(WarningKind.NoiseIgnored.Raise($"{noise.Place.Where}: 'wiener' noise is taken as zero."));
        return new(name, text, file, null, parameters, file.StartingState());
    }
}
