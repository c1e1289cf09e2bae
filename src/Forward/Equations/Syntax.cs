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
