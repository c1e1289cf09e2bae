namespace PhaseFit.Forward.Equations;

/// <summary>Reads the statements that give plain values: parameters, starts and options.</summary>
internal sealed class ValueStatements(OdeFile file)
{
    /// <summary>Warnings about starts that are formulas, which do not apply to the shapes of a medium.</summary>
    private readonly List<Warning> _shapeWarnings = [];

    /// <summary>Starts of which XPPAUT would read only the leading number. A medium refuses them.</summary>
    private readonly List<Place> _brokenShapes = [], _formulasInInit = [];

    public void Define(Scanner scanner, Role role) => Values(scanner, role).ForEach(file.Define);

    public void Init(Place place, Scanner scanner)
    {
        int warnings = file.Warnings.Count;
        file.Starts.AddRange(Values(scanner, Role.Variable));
        if (file.Warnings.Count > warnings)
            _formulasInInit.Add(place);
    }

    /// <summary>XPPAUT starts from the leading number, and takes the whole as the past of a delayed variable.</summary>
    public void Start(string name, Place place, Scanner scanner)
    {
        var formula = SystemStatements.FormulaOrNull(scanner.Here);
        if (formula is null)
            _brokenShapes.Add(scanner.Here);
        int warnings = file.Warnings.Count;
        file.Starts.Add(new(name, Role.Variable, place) { Value = Value(name, scanner, _ => true) });
        if (formula is null)
            return;
        file.StartFormulas[name] = formula;
        _shapeWarnings.AddRange(file.Warnings[warnings..]);
        if (SystemStatements.MentionsTime(formula))
            file.Warnings.RemoveRange(warnings, file.Warnings.Count - warnings);
    }

    public void RequireShapes()
    {
        file.Warnings.RemoveAll(_shapeWarnings.Contains);
        _brokenShapes.ForEach(place => FormulaParser.ToEnd(new(place), []));
        if (_formulasInInit is [var init, ..])
            throw init.Error("'init' takes plain numbers. Write a starting shape as u(0)=FORMULA.");
    }

    /// <summary>Only five options change what the equations mean; the rest steer XPPAUT's integrators and windows.</summary>
    public void Options(Scanner scanner)
    {
        while (!scanner.AtEnd)
        {
            var place = scanner.Here;
            string name = scanner.While(letter => IsInItem(letter) && letter != '=').ToUpperInvariant();
            string value = scanner.Take("=") ? scanner.While(IsInItem) : "";
            scanner.Take(",");
            if (name.StartsWith("METH", StringComparison.Ordinal) && value is ['d' or 'D', ..])
                throw place.Unsupported("A map ('meth=discrete')", OdeReader.AsOdes);
            if (name == "DT")
                file.Step = Number();
            if (name == "SEED")
                file.Seed = (int)(Number() ?? 1);
            if (name == "FOLD")
                file.Angles.Add(value);
            if (name == "TOR_PER")
                file.AnglePeriod = Number() ?? Math.Tau;

            double? Number() => new Scanner(place with { Text = value, Column = 0 }).Number();
        }
    }

    private List<Definition> Values(Scanner scanner, Role role)
    {
        List<Definition> values = [];
        while (!scanner.AtEnd && scanner.Next != '%')
        {
            if (scanner.Take(",") || scanner.Take(";"))
                continue;
            var place = scanner.Here;
            string name = scanner.Name();
            if (role == Role.Parameter && scanner.Take("(0)"))
            {
                scanner.Expect("=");
                file.Warnings.Add(WarningKind.StartIgnored.Raise(
                    $"{place.Where}: XPPAUT takes {name}(0) among parameters for one that "
                    + $"nothing can use, so it sets no start. To set one, write 'init {name}={scanner.While(IsInItem)}'."));
                continue;
            }

            values.Add(new(name, role, place) { Value = scanner.Take("=") ? Value(name, scanner, IsInItem) : 0 });
        }

        return values;
    }

    private static bool IsInItem(char letter) => letter != ',' && !char.IsWhiteSpace(letter);

    /// <summary>XPPAUT takes the number with which a value starts, or else 0.</summary>
    private double Value(string name, Scanner scanner, Func<char, bool> belongs)
    {
        var place = scanner.Here;
        string text = scanner.While(belongs).TrimEnd(';', ',');
        if (text is "")
            throw place.Error($"Expected a number for '{name}'.");
        var start = new Scanner(place);
        double value = start.Number() ?? 0;
        if (start.Position < place.Column + text.Length)
        {
            file.Warnings.Add(WarningKind.XppautNumber.Raise(Invariant(
                $"{place.Where}: XPPAUT takes {name}={text} as {value:R}, and so does PhaseFit. Write a plain number.")));
        }

        return value;
    }
}
