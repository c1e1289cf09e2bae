namespace PhaseFit.Forward.Algebra;

/// <summary>Knows the terms of the form a·t + b, and so what a switch on one of them is once it has switched.</summary>
internal sealed class TimeSteps
{
    private readonly Dictionary<Term, (double Slope, double Offset)> _lines = [];

    public void AddClock(Term time) => _lines[time] = (1, 0);

    /// <summary>Notes a new term, if it is linear in time.</summary>
    public void Note(Term term)
    {
        if (Lines(term.Operands) is not var (a, b))
            return;
        (double Slope, double Offset)? line = term.Operation switch
        {
            Operation.Negate => (-a.Slope, -a.Offset),
            Operation.Add => (a.Slope + b.Slope, a.Offset + b.Offset),
            Operation.Subtract => (a.Slope - b.Slope, a.Offset - b.Offset),
            Operation.Multiply when a.Slope * b.Slope == 0 => (a.Slope * b.Offset + b.Slope * a.Offset, a.Offset * b.Offset),
            Operation.Divide when b.Slope == 0 => (a.Slope / b.Offset, a.Offset / b.Offset),
            _ => null,
        };
        if (line is { Slope: not 0 } found)
            _lines[term] = found;
    }

    /// <summary>When a call switches, and its value ever after; null for a call that is no step in time.</summary>
    public (double Time, double After)? Step(Function function, Term[] operands)
    {
        bool isComparison = function == Function.Less || function == Function.LessOrEqual || function == Function.Equal;
        if (!(isComparison || function == Function.Heaviside || function == Function.Sign) || Lines(operands) is not var (a, b))
            return null;
        var (slope, offset) = isComparison ? (a.Slope - b.Slope, a.Offset - b.Offset) : a;
        return slope == 0 ? null : (-offset / slope, function.Evaluate(slope, 0));
    }

    private ((double Slope, double Offset) First, (double Slope, double Offset) Last)? Lines(Term[] operands) =>
        _lines.Count > 0 && operands.Length > 0 && Line(operands[0]) is { } first && Line(operands[^1]) is { } last
            ? (first, last)
            : null;

    private (double Slope, double Offset)? Line(Term term) =>
        term.IsConstant ? (0, term.Value) : _lines.TryGetValue(term, out var line) ? line : null;
}
