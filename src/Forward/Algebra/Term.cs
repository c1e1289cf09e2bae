namespace PhaseFit.Forward.Algebra;

/// <summary>What a term does with its operands.</summary>
internal enum Operation
{
    Constant,
    Variable,

    /// <summary>Time, a delay or a random number: harmless until the rates depend on it.</summary>
    Unsupported,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,

    /// <summary>The second operand where the first is not zero, else the third.</summary>
    Choose,
    Call,
    Lookup,
    LookupSlope,
}

/// <summary>One node of an expression graph. Equal terms of one graph are the same object.</summary>
internal sealed class Term(int id, Operation operation, Term[] operands, double value, object? detail)
{
    /// <summary>Above that of every operand.</summary>
    public int Id { get; } = id;

    public Operation Operation { get; } = operation;

    public Term[] Operands { get; } = operands;

    /// <summary>A constant's value or a variable's index.</summary>
    public double Value { get; } = value;

    /// <summary>A call's <see cref="Function"/>, a look-up's table, or why the term is unsupported.</summary>
    public object? Detail { get; } = detail;

    public bool IsConstant => Operation == Operation.Constant;

    public bool Is(double constant) => IsConstant && Value == constant;

    public bool Calls(Function function) => ReferenceEquals(Detail, function);

    /// <summary>Whether every summand is a multiple of the factor.</summary>
    public bool HasFactor(Term factor)
    {
        HashSet<Term> multiples = [factor];
        foreach (var term in Closure([this]))
        {
            bool isMultiple = term.Operation switch
            {
                Operation.Add or Operation.Subtract or Operation.Negate => Array.TrueForAll(term.Operands, multiples.Contains),
                Operation.Multiply => Array.Exists(term.Operands, multiples.Contains),
                Operation.Divide => multiples.Contains(term.Operands[0]),
                _ => false,
            };
            if (isMultiple)
                multiples.Add(term);
        }

        return multiples.Contains(this);
    }

    /// <summary>These terms and all that they depend on, operands first.</summary>
    public static List<Term> Closure(IEnumerable<Term> roots)
    {
        HashSet<Term> seen = [.. roots];
        List<Term> all = [.. seen];
        for (int k = 0; k < all.Count; k++)
            all.AddRange(all[k].Operands.Where(seen.Add));
        all.Sort((a, b) => a.Id - b.Id);
        return all;
    }
}
