using PhaseFit.Forward.Algebra;

namespace PhaseFit.Forward.Equations;

/// <summary>A <c>special</c> statement: an array of weighted sums over an array of names.</summary>
/// <param name="Count">The sums.</param>
/// <param name="Width">The terms of each.</param>
/// <param name="Ends">For a convolution, what is past the array: 'E' its mirror image, 'P' its other end, '0' nothing.</param>
/// <param name="Weights">A table.</param>
/// <param name="Indices">For a sparse sum, the table of each term's place in the array.</param>
/// <param name="Operands">The array's first name u; or u, v and f, for terms f(u_k, v_j).</param>
internal sealed record SpecialSum(
    int Count, int Width, char? Ends, NameSyntax Weights, NameSyntax? Indices, NameSyntax[] Operands)
{
    private const int Largest = 1000;

    public static SpecialSum Of(Syntax formula)
    {
        var (kind, arguments) = formula is CallSyntax call ? (call.Name.ToUpperInvariant(), call.Arguments) : ("", []);
        int operands = kind is ['F', ..] ? 3 : 1;
        NameSyntax[] names = [.. arguments.TakeLast(operands).OfType<NameSyntax>()];
        return (kind, names.Length == operands ? arguments[..^operands] : []) switch
        {
            ("CONV" or "FCONV", [var ends, var count, var reach, NameSyntax weights]) =>
                new(Size(count), 2 * Size(reach) + 1, EndsOf(ends), weights, null, names),
            ("SPARSE" or "FSPARSE", [var count, var width, NameSyntax weights, NameSyntax indices]) =>
                new(Size(count), Size(width), null, weights, indices, names),
            ("MMULT" or "FMMULT", [var width, var count, NameSyntax weights]) =>
                new(Size(count), Size(width), null, weights, null, names),
            _ => throw formula.Place.Error("A 'special' function is conv(ends,n,m,w,u), sparse(n,m,w,places,u) or "
                + "mmult(m,n,w,u); or fconv, fsparse or fmmult with u,v,f for u. Write any other with sum and shift."),
        };
    }

    /// <summary>The sum at an index.</summary>
    public Term At(Place place, long index, Binder binder, Graph graph)
    {
        if (index < 0 || index >= Count)
            throw place.Error(Invariant($"This 'special' function has the indices 0 to {Count - 1}."));
        int first = Ends is null ? (int)index * Width : 0, needed = Ends is null ? Count * Width : Width;
        double[] weights = binder.Tables.Values(Weights, needed);
        double[]? places = Indices is null ? null : binder.Tables.Values(Indices, needed);
        var sum = graph.Constant(0);
        for (int i = 0; i < Width; i++)
        {
            int k = places is not null ? (int)places[first + i] : Ends is null ? i : Within((int)index + i - Width / 2);
            if (k < 0)
                continue;
            var term = Member(Operands[0], k);
            if (Operands is [_, var second, var function])
                term = new CallSyntax(function.Place, function.Name, term, Member(second, index));
            sum = graph.Add(sum, graph.Multiply(weights[first + i], binder.Bind(term)));
        }

        return sum;
    }

    private static CallSyntax Member(NameSyntax first, long k) =>
        new(first.Place, "shift", first, new NumberSyntax(first.Place, k));

    /// <summary>Negative where the term is left out.</summary>
    private int Within(int k) => Ends switch
    {
        'P' => (k % Count + Count) % Count,
        'E' => Math.Abs(k) < Count ? Math.Abs(k) : Math.Abs(k) < 2 * Count ? Math.Abs(2 * Count - 2 - Math.Abs(k)) : -1,
        _ => k < Count ? k : -1,
    };

    private static int Size(Syntax size) => size is NumberSyntax { Value: >= 1 and <= Largest and var n } && double.IsInteger(n)
        ? (int)n
        : throw size.Place.Error(Invariant($"Expected a whole number from 1 to {Largest:N0}."));

    private static char EndsOf(Syntax ends) => ends switch
    {
        NumberSyntax { Value: 0 } or NameSyntax { Name: ['z' or 'Z', ..] } => '0',
        NameSyntax { Name: ['e' or 'E' or 'p' or 'P', ..] } word => char.ToUpperInvariant(word.Name[0]),
        _ => throw ends.Place.Error("Expected even, periodic or 0."),
    };
}
