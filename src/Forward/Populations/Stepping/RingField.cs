using System.Numerics;
using System.Runtime.CompilerServices;

namespace PhaseFit.Forward.Populations.Stepping;

/// <summary>
/// An exponential kernel round a ring. The sum over each side obeys S_j = q (S_(j−1) + e_(j−1) − q^m e_(j−1−m)) for the m nodes
/// on that side, so a stage costs O(nodes × harmonics) without a transform.
/// </summary>
internal sealed class RingField(Population population, double step) : NodeField(population, step)
{
    private readonly double _ratio = Math.Exp(-population.Decay!.Value / population.Nodes);
    private readonly Complex[] _fields = new Complex[population.Nodes * (population.Law.Order + 1)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Prepare(long time)
    {
        var (nodes, width, now, then) = (Population.Nodes, Order + 1, At(time), At(time - LongestLag));
        Array.Clear(_fields);
        double total = 1;
        for (int n = 0; n < Order; n++)
            total = 1 + AddSide(then, n, nodes / 2, +1) + AddSide(then, n, (nodes - 1) / 2, -1);
        Span<Complex> terms = stackalloc Complex[width];
        for (int node = 0; node < nodes; node++)
        {
            var field = _fields.AsSpan(node * width, width);
            field[0] = total;
            for (int n = 0; n < Order; n++)
                field[n + 1] += Phasor(then, node, n);
            Pulls[node] = (float)(Pull(now.AsSpan(node * Order, Order), field, terms) / total);
        }
    }

    // Adds to each node the sum over the nodes behind it, going one way round. Gives the sum of that side's weights.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddSide(Vector2[] phasors, int n, int reach, int direction)
    {
        var (sum, weight, weights, last) = (Complex.Zero, 1.0, 0.0, 0);
        for (int distance = 1; distance <= reach; distance++)
        {
            last = Next(last, -direction);
            weights += weight *= _ratio;
            sum += weight * Phasor(phasors, last, n);
        }

        for (int k = 0, node = 0; k < Population.Nodes; k++, node = Next(node, direction), last = Next(last, direction))
        {
            _fields[node * (Order + 1) + n + 1] += sum;
            sum = _ratio * (sum + Phasor(phasors, node, n) - weight * Phasor(phasors, last, n));
        }

        return weights;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Next(int node, int direction) =>
        (node += direction) < 0 ? Population.Nodes - 1 : node == Population.Nodes ? 0 : node;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex Phasor(Vector2[] phasors, int node, int n) => new(phasors[node * Order + n].X, phasors[node * Order + n].Y);
}
