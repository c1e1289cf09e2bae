namespace PhaseFit.Forward.Equations;

/// <summary>A position in a statement, whose continuation lines are joined and whose array index is filled in.</summary>
internal sealed record Place(string Source, int Line, string Text, int Column = 0)
{
    /// <summary>The characters shown on either side of the caret.</summary>
    private const int Context = 70;

    /// <summary>"fhn.ode, line 3".</summary>
    public string Where => Line > 0 ? Invariant($"{Source}, line {Line}") : Source;

    public Place At(int column) => this with { Column = column };

    /// <summary>The message, then the statement with a caret under this place.</summary>
    public string Show(string message)
    {
        int from = Math.Max(0, Column - Context), to = Math.Min(Text.Length, Column + Context);
        string shown = string.Concat(Text[from..to].Select(letter => char.IsControl(letter) ? ' ' : letter));
        return $"{Where}: {message}\n  {shown}\n  {new string(' ', Column - from)}^";
    }

    public InputException Error(string message) => new(Show(message));

    public InputException Unsupported(string what, string remedy) => Error($"{what} cannot be reduced. {remedy}");
}
