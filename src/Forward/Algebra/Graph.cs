namespace PhaseFit.Forward.Algebra;

/// <summary>
/// Makes terms, sharing equal ones and folding constants. A product with the constant 0 is 0, whatever the other factor.
/// </summary>
internal sealed class Graph
{
    /// <summary>Bounds the memory and the time that a file can ask for.</summary>
    private const int MostTerms = 500_000;

    /// <summary>Whole powers up to this one are multiplied out, which is faster than Math.Pow.</summary>
    private const int HighestExpandedPower = 16;

    private readonly Dictionary<Key, Term> _terms = [];
    private readonly TimeSteps _steps = new();

    /// <summary>Gathers the steps in time, each with its time. Without it a step is replaced by its value ever after.</summary>
    public Dictionary<Term, double>? KeptSteps { get; init; }

    public Term Constant(double value) => Intern(Operation.Constant, [], value);

    public Term Variable(int index) => Intern(Operation.Variable, [], index);

    public Term Unsupported(Exception refusal) => Intern(Operation.Unsupported, [], detail: refusal);

    /// <summary>The time, which may stand only in steps.</summary>
    public Term Time(Exception refusal)
    {
        var time = Unsupported(refusal);
        _steps.AddClock(time);
        return time;
    }

    public Term Add(Term a, Term b) =>
        a.IsConstant && b.IsConstant ? Constant(a.Value + b.Value) : a.Is(0) ? b : b.Is(0) ? a : Intern(Operation.Add, [a, b]);

    public Term Subtract(Term a, Term b) =>
        a.IsConstant && b.IsConstant ? Constant(a.Value - b.Value)
        : a.Is(0) ? Negate(b)
        : b.Is(0) ? a
        : a == b ? Constant(0)
        : Intern(Operation.Subtract, [a, b]);

    public Term Multiply(Term a, Term b) =>
        a.Is(0) || b.Is(1) ? a
        : b.Is(0) || a.Is(1) ? b
        : a.IsConstant && b.IsConstant ? Constant(a.Value * b.Value)
        : Intern(Operation.Multiply, [a, b]);

    public Term Multiply(double a, Term b) => Multiply(Constant(a), b);

    public Term Divide(Term a, Term b) =>
        a.IsConstant && b.IsConstant ? Constant(a.Value / b.Value) : a.Is(0) || b.Is(1) ? a : Intern(Operation.Divide, [a, b]);

    public Term Divide(double a, Term b) => Divide(Constant(a), b);

    public Term Negate(Term a) => a.IsConstant ? Constant(-a.Value) : Intern(Operation.Negate, [a]);

    public Term Power(Term a, Term b)
    {
        if (a.IsConstant || !b.IsConstant || !double.IsInteger(b.Value) || Math.Abs(b.Value) > HighestExpandedPower)
            return Call(Function.Power, a, b);
        var product = Constant(1);
        for (int k = 0; k < Math.Abs(b.Value); k++)
            product = Multiply(product, a);
        return b.Value < 0 ? Divide(1, product) : product;
    }

    public Term Choose(Term condition, Term then, Term otherwise) =>
        condition.IsConstant ? (condition.Value != 0 ? then : otherwise)
        : then == otherwise ? then
        : Intern(Operation.Choose, [condition, then, otherwise]);

    public Term Call(Function function, params Term[] operands)
    {
        if (Array.TrueForAll(operands, operand => operand.IsConstant))
            return Constant(function.Evaluate(operands[0].Value, operands[^1].Value));
        var call = Intern(Operation.Call, operands, detail: function);
        if (_steps.Step(function, operands) is not var (time, after))
            return call;
        KeptSteps?[call] = time;
        return KeptSteps is null ? Constant(after) : call;
    }

    public Term Lookup(LookupTable table, Term a) =>
        a.IsConstant ? Constant(table.At(a.Value)) : Intern(Operation.Lookup, [a], detail: table);

    public Term LookupSlope(LookupTable table, Term a) => Intern(Operation.LookupSlope, [a], detail: table);

    /// <summary>The same operation on other operands.</summary>
    public Term With(Term term, Term[] operands) => Intern(term.Operation, operands, term.Value, term.Detail);

    public static InputException TooLarge() =>
        new("The equations are too large once their functions, sums and derivatives are written out. Use a smaller model.");

    private Term Intern(Operation operation, Term[] operands, double value = 0, object? detail = null)
    {
        var key = new Key(operation, Operand(0), Operand(1), Operand(2), value, detail);
        if (_terms.TryGetValue(key, out var known))
            return known;
        var term = _terms.Count < MostTerms ? new Term(_terms.Count, operation, operands, value, detail) : throw TooLarge();
        _steps.Note(term);
        return _terms[key] = term;

        int Operand(int k) => k < operands.Length ? operands[k].Id : -1;
    }

    private sealed record Key(Operation Operation, int First, int Second, int Third, double Value, object? Detail);
}
