using System.Text.RegularExpressions;

namespace PhaseFit.Forward.Equations;

/// <summary>
/// Reads the statements of an XPPAUT .ode file. What cannot be reduced is refused by name.
/// </summary>
internal sealed partial class OdeReader
{
    /// <summary>Jacobians are stored whole, and where they are dense the work grows as the cube of this.</summary>
    public const int MostVariables = 200;

    public const string AsOdes = "Write the model as ordinary differential equations.";

    private readonly OdeFile _file = new();
    private readonly ValueStatements _values;
    private readonly string? _folder;

    private OdeReader(string? folder) => (_folder, _values) = (folder, new(_file));

    /// <param name="text">The file.</param>
    /// <param name="source">Its name, for messages.</param>
    /// <param name="folder">Where its tables are; null allows none.</param>
    public static OdeFile Read(string text, string source, string? folder)
    {
        var reader = new OdeReader(folder);
        foreach (var (index, statement) in Statements.Of(text, source).TakeWhile(statement => !IsDone(statement.Text)).Index())
        {
            if (index == 0 && statement.Text.Split()[0].All(char.IsAsciiDigit))
            {
                throw statement.Error("This is XPPAUT's old positional format, which starts with the number of equations and is "
                    + "not read. Rewrite it with lines such as x'=…, par a=1 and init x=0.");
            }

            // A rule of dashes is plainly no statement, so it needs no warning.
            if (statement.Text.Any(letter => letter != '-'))
                reader.Statement(statement);
        }

        if (reader._file.Axes.Count > 0)
            reader._values.RequireShapes();
        var variables = reader._file[Role.Variable];
        if (variables.Count == 0)
            throw new InputException($"{source} holds no differential equation. Write one as x'=… or dx/dt=….");
        return variables.Count <= MostVariables
            ? reader._file
            : throw variables[MostVariables].Place.Error(Invariant($"A model may have {MostVariables} variables at most."));
    }

    private static bool IsDone(string text) =>
        text[0] is 'd' or 'D'
            && (text.All(char.IsLetter) || (text.StartsWith("done", StringComparison.OrdinalIgnoreCase) && !text.Contains('=')));

    [GeneratedRegex(@"(?<=[\w.])\s+(?=[\w.])")]
    private static partial Regex BlankInWord();

    /// <summary>A single word, or a line that starts with a character that starts no statement.</summary>
    [GeneratedRegex(@"^(\w+$|[^\p{L}_@!0('=])")]
    private static partial Regex StrayLine();

    private void Statement(Place place)
    {
        if (StrayLine().IsMatch(place.Text))
        {
            Skip(place);
            return;
        }

        var scanner = new Scanner(place);
        foreach (string integral in (string[])["int{", "int["])
        {
            if (place.Text.IndexOf(integral, StringComparison.OrdinalIgnoreCase) is not (>= 0 and var column))
                continue;
            var refusal = place.At(column).Unsupported("A Volterra integral ('int')", AsOdes);
            string name = scanner.While(letter => char.IsLetterOrDigit(letter) || letter == '_');
            _file.Define(new(name, Role.Formula, place, scanner.Take("=") ? new RefusedSyntax(place, refusal) : throw refusal));
            return;
        }

        if (scanner.Take("@"))
        {
            _values.Options(scanner);
            return;
        }

        if (scanner.Take("0"))
            throw place.Unsupported("An algebraic condition ('0=')", AsOdes);
        scanner.Take("!");
        string word = scanner.Name();
        int end = scanner.Position;
        bool separated = !scanner.AtEnd && scanner.Position > end;
        if (separated && scanner.Next is not ('=' or '\'' or '/') && (scanner.Next != '(' || !place.Text.Contains('=')))
            Declaration(word, place, scanner);
        else
            Equation(word, place, scanner);
    }

    private void Equation(string name, Place place, Scanner scanner)
    {
        if (scanner.Take("'"))
        {
            _file.Define(new(name, Role.Variable, place, RightSide(scanner)));
        }
        else if (name is ['d' or 'D', _, ..] && scanner.Take("/"))
        {
            scanner.Expect("dt");
            _file.Define(new(name[1..], Role.Variable, place, RightSide(scanner)));
        }
        else if (!scanner.Take("("))
        {
            _file.Define(new(name, Role.Formula, place, RightSide(scanner)));
        }
        else if (scanner.Take("0"))
        {
            scanner.Expect(")");
            scanner.Expect("=");
            _values.Start(name, place, scanner);
        }
        else
        {
            List<string> arguments = [scanner.Name()];
            if (scanner.Next == '+')
                throw place.Unsupported("A map ('x(t+1)=')", AsOdes);
            while (scanner.Take(","))
                arguments.Add(scanner.Name());
            scanner.Expect(")");
            _file.Define(new(name, Role.Function, place, RightSide(scanner)) { Arguments = [.. arguments] });
        }
    }

    /// <summary>As in XPPAUT, a keyword's first letter counts, and its second only where two share the first.</summary>
    private void Declaration(string keyword, Place place, Scanner scanner)
    {
        switch (keyword.ToUpperInvariant())
        {
            case "SPACE":
                SystemStatements.Space(_file, scanner);
                break;
            case "DIFFUSE":
                _file.Diffusion.AddRange(SystemStatements.Assignments(_file, scanner, ",", end: null));
                break;
            case ['G', ..]:
                _file.Resets.Add(SystemStatements.Reset(_file, scanner));
                break;
            case ['P' or 'N', ..]:
                _values.Define(scanner, Role.Parameter);
                break;
            case ['I', ..]:
                _values.Init(place, scanner);
                break;
            case ['W', ..]:
                _values.Define(scanner, Role.Noise);
                break;
            case ['A', ..]:
                _file.Outputs.Add(new(scanner.While(letter => letter != '=').Trim(), Role.Formula, place, RightSide(scanner)));
                break;
            case ['T', ..]:
                Table(place, scanner);
                break;
            case ['S', 'P', ..] when !place.Text.Contains(':'):
                _file.Define(new(scanner.Name(), Role.Function, place) { Special = SpecialSum.Of(RightSide(scanner)) });
                break;
            case ['V', ..]:
                // The formula is kept, since it may hold a deeper obstacle, such as a drive in time.
                var refused = new RefusedSyntax(place, place.Unsupported("A Volterra equation ('volt')", AsOdes));
                _file.Define(new(scanner.Name(), Role.Variable, place, new CallSyntax(place, "+", RightSide(scanner), refused)));
                break;
            case ['B', ..] or ['S', 'E', ..] or ['O', 'N', ..]:
                break;
            default:
                if (Refusal(keyword, place) is { } refusal)
                    throw refusal;
                Skip(place);
                break;
        }
    }

    private void Skip(Place place) => _file.Warnings.Add(WarningKind.StrayLine.Raise(
        $"{place.Where} is no statement. XPPAUT skips such a line, and so does PhaseFit. Mend it, or start it with #."));

    private static InputException? Refusal(string keyword, Place place) => keyword.ToUpperInvariant() switch
    {
        ['M', 'A', ..] or "M" => place.Unsupported("A Markov chain ('markov')", AsOdes),
        ['S', 'P', ..] => place.Error($"'{keyword}' is not a keyword. Write 'space'."),
        ['D', 'I', ..] => place.Error($"'{keyword}' is not a keyword. Write 'diffuse'."),
        ['S', 'O', ..] => place.Unsupported("An algebraic variable ('solve')", AsOdes),
        ['E', 'X', ..] => place.Unsupported("Compiled code ('export')", "Write its formulas in the file."),
        ['O', 'P', ..] => place.Error("A file of options is not read. Remove this line."),
        _ => null,
    };

    private void Table(Place place, Scanner scanner)
    {
        string name = scanner.Name();
        if (scanner.Take("%"))
        {
            var range = TableSource.Of(place, Number(), Number(), Number());
            _file.Define(new(name, Role.Table, place, FormulaParser.ToEnd(scanner, _file.Warnings)) { Table = range });
        }
        else
        {
            _file.Define(
                new(name, Role.Table, place) { Table = TableSource.Read(scanner.Here, scanner.While(_ => true), _folder) });
        }

        double Number() => scanner.Number() ?? throw scanner.Expected("a number");
    }

    private Syntax RightSide(Scanner scanner)
    {
        scanner.Expect("=");
        var place = scanner.Here;
        string formula = place.Text[place.Column..], joined = BlankInWord().Replace(formula, "");
        if (joined != formula)
        {
            _file.Warnings.Add(WarningKind.BlankInName.Raise(
                $"{place.Where}: a blank stands within a name or a number. XPPAUT joins "
                + "the two parts, and so does PhaseFit. Remove the blank, or put the missing operator there."));
        }

        return FormulaParser.ToEnd(new(place with { Text = place.Text[..place.Column] + joined }), _file.Warnings);
    }
}
