namespace PhaseFit.Forward.Equations;

/// <summary>
/// Parses a formula by precedence climbing. The precedence is XPPAUT's, with a warning where ordinary notation differs.
/// </summary>
internal sealed class FormulaParser(Scanner scanner, List<Warning> warnings)
{
    public const string SumIndex = "i'";

    private const int DeepestNesting = 100;

    /// <summary>Loosest first. All associate to the left, and a sign binds as a product does.</summary>
    private static readonly string[][] Levels = [["+", "-", "|"], ["*", "/", "&"], ["^", "**", "<=", ">=", "==", "!=", "<", ">"]];

    private int _depth;

    /// <summary>Reads a formula that runs to the end of the statement.</summary>
    public static Syntax ToEnd(Scanner scanner, List<Warning> warnings)
    {
        var formula = new FormulaParser(scanner, warnings).Formula();
        return scanner.AtEnd ? formula : throw scanner.Expected("an operator");
    }

    public Syntax Formula() => Level(0);

    private Syntax Level(int level)
    {
        if (level == Levels.Length)
            return Operand();
        var left = Level(level + 1);
        while (scanner.Here is var place && Array.Find(Levels[level], scanner.Take) is { } symbol)
            left = Checked(new(place, symbol == "**" ? "^" : symbol, left, Level(level + 1)));
        return left;
    }

    private Syntax Operand()
    {
        var place = scanner.Here;
        if (++_depth > DeepestNesting)
            throw place.Error(Invariant($"Brackets and signs nest more than {DeepestNesting} deep. Name a part of the formula."));
        var operand = scanner.Take("-") ? Checked(new(place, "-", Level(Levels.Length - 1)))
            : scanner.Take("+") ? Operand()
            : scanner.Next == '(' ? InBrackets()
            : scanner.Number() is { } value ? new NumberSyntax(place, value)
            : char.IsLetter(scanner.Next) || scanner.Next == '_' ? Named(place)
            : throw scanner.Expected("a number, a name or '('");
        _depth--;
        return operand;
    }

    private Syntax InBrackets()
    {
        scanner.Expect("(");
        var inner = Formula();
        scanner.Expect(")");
        return inner is CallSyntax call ? call with { Bracketed = true } : inner;
    }

    private Syntax Named(Place place)
    {
        if (scanner.Take(SumIndex))
            return new NameSyntax(place, SumIndex);
        string name = scanner.Name();
        if (!scanner.Take("("))
            return new NameSyntax(place, name);
        List<Syntax> arguments = [Formula()];
        while (scanner.Take(","))
            arguments.Add(Formula());
        scanner.Expect(")");
        foreach (string word in Names.Same(name, "if") ? ["then", "else"] : Names.Same(name, "sum") ? ["of"] : (string[])[])
        {
            scanner.Expect(word);
            arguments.Add(InBrackets());
        }

        return new CallSyntax(place, name, [.. arguments]);
    }

    private CallSyntax Checked(CallSyntax call)
    {
        foreach (var inner in call.Arguments.OfType<CallSyntax>().Where(inner => !inner.Bracketed))
        {
            string? reading = call.Name == "^" && inner.Name == "^" ? "a^b^c as (a^b)^c"
                : OrdinaryRank(inner.Name) < OrdinaryRank(call.Name) && inner.Arguments.Length == 2
                    ? $"'{inner.Name}' before '{call.Name}'"
                : null;
            if (reading is not null)
            {
                warnings.Add(WarningKind.XppautPrecedence.Raise(
                    $"{call.Place.Where}: XPPAUT takes {reading}, which is unusual, and so does PhaseFit. Add brackets."));
            }
        }

        return call;
    }

    /// <summary>Only where XPPAUT's order can differ: it agrees within arithmetic.</summary>
    private static int OrdinaryRank(string name) => name switch
    {
        "|" => 0,
        "&" => 1,
        "<" or ">" or "<=" or ">=" or "==" or "!=" => 2,
        "+" or "-" or "*" or "/" or "^" => 3,
        _ => 4,
    };
}
