namespace PhaseFit.Forward.Equations;

/// <summary>A formula as it was written.</summary>
internal abstract record Syntax(Place Place);

internal sealed record NumberSyntax(Place Place, double Value) : Syntax(Place);

internal sealed record NameSyntax(Place Place, string Name) : Syntax(Place);

/// <summary>A function, an operator, <c>if</c> or <c>sum</c>, with its arguments.</summary>
internal sealed record CallSyntax(Place Place, string Name, params Syntax[] Arguments) : Syntax(Place)
{
    /// <summary>Whether it stands in brackets of its own.</summary>
    public bool Bracketed { get; init; }
}

/// <summary>What cannot be reduced, but does no harm until the rates depend on it.</summary>
internal sealed record RefusedSyntax(Place Place, InputException Refusal) : Syntax(Place);

/// <summary>A <c>global</c> statement: where the condition passes 0 in the direction ±1, the assignments are made.</summary>
internal sealed record ResetSyntax(int Direction, Syntax Condition, List<Definition> Assignments);

/// <summary>One direction of a <c>space</c> statement, and where along it the pattern is read.</summary>
internal sealed record AxisSyntax(string Name, Syntax From, Syntax To, Syntax Cells, Boundary Boundary, Syntax? At);

/// <summary>What happens at both ends of a direction of space.</summary>
internal enum Boundary
{
    NoFlux,
    Periodic,

    /// <summary>The fields keep their starting values there.</summary>
    Fixed,
}

/// <summary>A variable as it was some time ago.</summary>
internal sealed record Lag(int Variable, double Time);
