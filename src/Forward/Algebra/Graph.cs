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

    public Term Constant(double value) => Intern(Operation.Constant, [], value);

    public Term Variable(int index) => Intern(Operation.Variable, [], index);

    public Term Unsupported(Exception refusal) => Intern(Operation.Unsupported, [], detail: refusal);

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

    public Term Call(Function function, params Term[] operands) => Array.TrueForAll(operands, operand => operand.IsConstant)
        ? Constant(function.Evaluate(operands[0].Value, operands[^1].Value))
        : Intern(Operation.Call, operands, detail: function);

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
        return _terms.Count < MostTerms ? _terms[key] = new(_terms.Count, operation, operands, value, detail) : throw TooLarge();

        int Operand(int k) => k < operands.Length ? operands[k].Id : -1;
    }

    private sealed record Key(Operation Operation, int First, int Second, int Third, double Value, object? Detail);
}
