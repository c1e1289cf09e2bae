using PhaseFit.Forward.Algebra;
using PhaseFit.Forward.Fields;
using PhaseFit.Forward.Responses;

namespace PhaseFit.Forward.Collective;

/// <summary>Coupled copies as one system, member after member, with its exact Jacobian.</summary>
internal sealed class NetworkField : VectorField
{
    private readonly VectorField _unit;
    private readonly double[] _speeds;
    private readonly Part[] _parts;

    public NetworkField(VectorField unit, ResolvedEnsemble ensemble)
        : base([.. ensemble.Members.SelectMany(member => unit.Variables.Select(name => $"{name} of {member.Name}"))])
    {
        (_unit, _speeds) = (unit, [.. ensemble.Members.Select(member => 1 + member.Detuning)]);
        var slopes = ensemble.Edges.Select(edge => edge.Terms).Distinct().ToDictionary(terms => terms, terms => terms.Jacobian());
        _parts =
        [
            .. ensemble.Edges.Select(edge => new Part(edge.Source, edge.Target, edge.Factor, edge.Terms, slopes[edge.Terms])),
            .. from entry in ensemble.Heterogeneities.Index()
               where entry.Item is not null
               select new Part(entry.Index, entry.Index, 1, entry.Item, entry.Item.Jacobian()),
        ];
    }

    public override double Cost => (_speeds.Length + _parts.Length) * _unit.Cost;

    public override double TightestTolerance => _unit.TightestTolerance;

    public override void Rates(double time, ReadOnlySpan<double> state, Span<double> rates)
    {
        int size = _unit.Dimension;
        Span<double> pair = stackalloc double[2 * size], terms = stackalloc double[size];
        for (int member = 0; member < _speeds.Length; member++)
        {
            _unit.Rates(0, state.Slice(member * size, size), terms);
            for (int i = 0; i < size; i++)
                rates[member * size + i] = _speeds[member] * terms[i];
        }

        foreach (var part in _parts)
        {
            part.Terms.Evaluate(Pair(part, state, pair), terms);
            for (int i = 0; i < size; i++)
                rates[part.Target * size + i] += part.Factor * terms[i];
        }
    }

    public override void Jacobian(double time, ReadOnlySpan<double> state, Span<double> jacobian)
    {
        int size = _unit.Dimension;
        Span<double> pair = stackalloc double[2 * size], slopes = new double[2 * size * size];
        jacobian.Clear();
        for (int member = 0; member < _speeds.Length; member++)
        {
            _unit.Jacobian(0, state.Slice(member * size, size), slopes[..(size * size)]);
            for (int k = 0; k < size * size; k++)
                jacobian[(member * size + k / size) * Dimension + member * size + k % size] = _speeds[member] * slopes[k];
        }

        foreach (var part in _parts)
        {
            part.Slopes.Evaluate(Pair(part, state, pair), slopes);
            for (int k = 0; k < slopes.Length; k++)
            {
                var (i, j) = Math.DivRem(k, 2 * size);
                jacobian[(part.Target * size + i) * Dimension + (j < size ? part.Target : part.Source) * size + j % size] +=
                    part.Factor * slopes[k];
            }
        }
    }

    private static Span<double> Pair(Part part, ReadOnlySpan<double> state, Span<double> pair)
    {
        int size = pair.Length / 2;
        state.Slice(part.Target * size, size).CopyTo(pair);
        state.Slice(part.Source * size, size).CopyTo(pair[size..]);
        return pair;
    }

    /// <summary>A link, or a member's heterogeneity as a link to itself.</summary>
    private sealed record Part(int Source, int Target, double Factor, Perturbation Terms, Kernel Slopes);
}
