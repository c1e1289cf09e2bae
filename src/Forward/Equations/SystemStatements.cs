namespace PhaseFit.Forward.Equations;

/// <summary>Reads the statements that give a model resets, a past, or space.</summary>
internal static class SystemStatements
{
    private const int MostAxes = 2;

    /// <summary>The rest of <c>global 1 v-1 {v=0; w=w+d}</c>. The condition may stand in braces.</summary>
    public static ResetSyntax Reset(OdeFile file, Scanner scanner)
    {
        var place = scanner.Here;
        if (scanner.Number() is not { } direction || Math.Abs(direction) != 1)
        {
            throw place.Error("A reset needs the direction 1 or -1, in which its condition passes zero. "
                + "For both directions, write two resets.");
        }

        bool isBraced = scanner.Take("{");
        var condition = new FormulaParser(scanner, file.Warnings).Formula();
        if (isBraced)
            scanner.Expect("}");
        scanner.Expect("{");
        return new((int)direction, condition, Assignments(file, scanner, ";", "}"));
    }

    /// <summary>The rest of <c>space x=0:80:160 noflux at 20</c>: the ends, the cells, the boundary and the probe.</summary>
    public static void Space(OdeFile file, Scanner scanner)
    {
        var place = scanner.Here;
        if (file.Axes.Count == MostAxes)
            throw place.Error("A pattern may have one or two directions of space.");
        string name = scanner.Name();
        var (from, to, cells) = (After("="), After(":"), After(":"));
        var boundary = scanner.Take("periodic") ? Boundary.Periodic : scanner.Take("fixed") ? Boundary.Fixed : Boundary.NoFlux;
        if (boundary == Boundary.NoFlux)
            scanner.Take("noflux");
        var at = scanner.Take("at") ? After("") : null;
        if (!scanner.AtEnd)
            throw scanner.Here.Error("Expected noflux, periodic or fixed, and then 'at' or nothing. Give each direction a line.");
        file.Define(new(name, Role.Coordinate, place));
        file.Axes.Add(new(name, from, to, cells, boundary, at));

        Syntax After(string symbol)
        {
            scanner.Expect(symbol);
            return new FormulaParser(scanner, file.Warnings).Formula();
        }
    }

    /// <summary>Items <c>name=formula</c> up to the end of the statement, which may be a closing symbol.</summary>
    public static List<Definition> Assignments(OdeFile file, Scanner scanner, string separator, string? end)
    {
        List<Definition> items = [];
        do
        {
            var place = scanner.Here;
            string name = scanner.Name();
            scanner.Expect("=");
            items.Add(new(name, Role.Variable, place, new FormulaParser(scanner, file.Warnings).Formula()));
        }
        while (scanner.Take(separator) && scanner.Next != '}');
        if (end is not null)
            scanner.Expect(end);
        return scanner.AtEnd ? items : throw scanner.Expected($"an operator or '{separator}'");
    }

    /// <summary>Null where the rest of the statement is no formula, which XPPAUT allows after a starting value.</summary>
    public static Syntax? FormulaOrNull(Place place)
    {
        try
        {
            return FormulaParser.ToEnd(new(place), []);
        }
        catch (InputException)
        {
            return null;
        }
    }

    public static bool MentionsTime(Syntax formula)
    {
        Stack<Syntax> parts = new([formula]);
        while (parts.TryPop(out var part))
        {
            if (part is NameSyntax name && Names.Same(name.Name, "t"))
                return true;
            Array.ForEach((part as CallSyntax)?.Arguments ?? [], parts.Push);
        }

        return false;
    }
}
