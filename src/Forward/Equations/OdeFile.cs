using System.Collections.Immutable;

namespace PhaseFit.Forward.Equations;

/// <summary>What a name stands for.</summary>
internal enum Role
{
    Variable,
    Parameter,

    /// <summary>A named formula: a fixed variable or a derived parameter.</summary>
    Formula,
    Function,
    Table,
    Noise,

    /// <summary>A direction of space.</summary>
    Coordinate,
}

/// <summary>One name of a file. The formula of a variable is its rate of change.</summary>
internal sealed record Definition(string Name, Role Role, Place Place, Syntax? Formula = null)
{
    /// <summary>Its position among the names of its role.</summary>
    public int Index { get; init; }

    /// <summary>A parameter's value in the file.</summary>
    public double Value { get; init; }

    public string[] Arguments { get; init; } = [];

    public TableSource? Table { get; init; }

    public SpecialSum? Special { get; init; }
}

/// <summary>An .ode file as it was read, before its names are resolved.</summary>
internal sealed class OdeFile
{
    private List<Definition>[] _byRole = NoDefinitions();
    private OdeFile? _asWritten;

    public Dictionary<string, Definition> Definitions { get; private set; } = new(Names.Comparer);

    /// <summary>The <c>aux</c> quantities. Formulas cannot use them, so they may share a name with anything.</summary>
    public List<Definition> Outputs { get; } = [];

    public List<Definition> Starts { get; } = [];

    /// <summary>The variables that <c>@ fold</c> calls angles.</summary>
    public List<string> Angles { get; } = [];

    public double AnglePeriod { get; set; } = Math.Tau;

    public List<ResetSyntax> Resets { get; } = [];

    /// <summary>The formulas of <c>x(0)=…</c>: a delayed variable's past, or a field's starting shape.</summary>
    public Dictionary<string, Syntax> StartFormulas { get; } = new(Names.Comparer);

    public List<AxisSyntax> Axes { get; } = [];

    /// <summary>Each diffusing variable's name, with its coefficient as the formula.</summary>
    public List<Definition> Diffusion { get; } = [];

    /// <summary>The time step that <c>@ dt</c> asks for. Only patterns take fixed steps.</summary>
    public double? Step { get; set; }

    /// <summary>For the random numbers in tables.</summary>
    public int Seed { get; set; } = 1;

    public List<Warning> Warnings { get; } = [];

    /// <summary>The file before <see cref="WithFormulas"/> took any variable out.</summary>
    public OdeFile AsWritten => _asWritten ?? this;

    public IReadOnlyList<Definition> this[Role role] => _byRole[(int)role];

    /// <summary>A copy in which some variables are fixed variables with these formulas.</summary>
    public OdeFile WithFormulas(Dictionary<string, Syntax> formulas)
    {
        var copy = (OdeFile)MemberwiseClone();
        copy._asWritten = AsWritten;
        copy._byRole = NoDefinitions();
        copy.Definitions = new(Names.Comparer);
        foreach (var named in _byRole.SelectMany(definitions => definitions))
        {
            copy.Define(formulas.TryGetValue(named.Name, out var formula)
                ? named with { Role = Role.Formula, Formula = formula }
                : named);
        }

        return copy;
    }

    public void Define(Definition definition)
    {
        if (Names.Same(definition.Name, "t"))
            throw definition.Place.Error("'t' is the time. Choose another name.");
        if (Definitions.TryGetValue(definition.Name, out var earlier))
        {
            throw definition.Place.Error(Invariant(
                $"'{earlier.Name}' is already defined on line {earlier.Place.Line} (case does not count). Rename one."));
        }

        _byRole[(int)definition.Role].Add(Definitions[definition.Name] = definition with { Index = this[definition.Role].Count });
    }

    /// <summary>The position of the variable that a statement names.</summary>
    public int VariableIndex(Definition named, string remedy) =>
        Definitions.GetValueOrDefault(named.Name) is { Role: Role.Variable } variable
            ? variable.Index
            : throw named.Place.Error($"'{named.Name}' is not a variable. {remedy}");

    /// <summary>The last starting value given for each variable, or 0.</summary>
    public ImmutableArray<double> StartingState()
    {
        var start = new double[this[Role.Variable].Count];
        foreach (var given in Starts)
        {
            if (Definitions.GetValueOrDefault(given.Name) is { Role: Role.Variable } variable)
            {
                start[variable.Index] = given.Value;
            }
            else if (Definitions.ContainsKey(given.Name) || Outputs.Exists(output => Names.Same(output.Name, given.Name)))
            {
                Warnings.Add(WarningKind.StartIgnored.Raise(
                    $"{given.Place.Where}: '{given.Name}' has no differential equation, so its starting value is not used."));
            }
            else
            {
                string nearest = Names.Suggest(given.Name, this[Role.Variable].Select(known => known.Name));
                throw given.Place.Error($"'{given.Name}' is not a variable.{nearest}");
            }
        }

        return [.. start];
    }

    private static List<Definition>[] NoDefinitions() => [.. Enum.GetValues<Role>().Select(_ => new List<Definition>())];
}
