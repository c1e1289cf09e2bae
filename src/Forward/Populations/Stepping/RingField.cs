using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PhaseFit.Forward.Populations.Stepping;

/// <summary>
/// An exponential kernel round a ring. The sum over each side obeys S_j = q (S_(j−1) + e_(j−1) − q^m e_(j−1−m)) for the m nodes
/// on that side, so a stage costs O(nodes × harmonics) without a transform.
/// </summary>
internal sealed class RingField(Population population, double step, int threads) : NodeField(population, step)
{
    private readonly double _ratio = Math.Exp(-population.Decay!.Value / population.Nodes);
    private readonly ParallelOptions _threads = new() { MaxDegreeOfParallelism = threads };

    /// <summary>For each harmonic, each node's sum over the nodes before it, and then over those after it.</summary>
    private readonly Vector2[][] _sides =
        [.. Enumerable.Range(0, 2 * population.Law.Order).Select(_ => new Vector2[population.Nodes])];

    private readonly double[] _weights = new double[2 * population.Law.Order];
    private long _time;

    public override void Prepare(long time)
    {
        _time = time;
        if (threads > 1)
            Parallel.For(0, _sides.Length, _threads, SumSide);
        for (int side = 0; side < _sides.Length && threads == 1; side++)
            SumSide(side);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Rates(int block, Span<Vector512<float>> sin, Span<Vector512<float>> cos, Span<Vector512<float>> rates)
    {
        var (order, now, then, first) = (Order, At(_time), At(_time - LongestLag), block * PopulationStepper.Block);
        Span<Complex> field = stackalloc Complex[order + 1], terms = stackalloc Complex[order + 1];
        double total = 1 + _weights[0] + _weights[1];
        field[0] = total;
        for (int node = first; node < Math.Min(first + PopulationStepper.Block, Population.Nodes); node++)
        {
            for (int n = 0; n < order; n++)
            {
                var sum = then[node * order + n] + _sides[2 * n][node] + _sides[2 * n + 1][node];
                field[n + 1] = new(sum.X, sum.Y);
            }

            Pulls[node] = (float)(Pull(now.AsSpan(node * order, order), field, terms) / total);
        }

        base.Rates(block, sin, cos, rates);
    }

    // The running sum is in double precision, since it passes through every node.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumSide(int side)
    {
        var (phasors, sums, nodes, order, n) = (At(_time - LongestLag), _sides[side], Population.Nodes, Order, side / 2);
        var (reach, direction) = side % 2 == 0 ? (nodes / 2, +1) : ((nodes - 1) / 2, -1);
        double real = 0, imaginary = 0, weight = 1, weights = 0, ratio = _ratio;
        int last = 0;
        for (int distance = 1; distance <= reach; distance++)
        {
            last = Next(last, -direction, nodes);
            weights += weight *= ratio;
            real += weight * phasors[last * order + n].X;
            imaginary += weight * phasors[last * order + n].Y;
        }

        for (int k = 0, node = 0; k < nodes; k++, node = Next(node, direction, nodes), last = Next(last, direction, nodes))
        {
            sums[node] = new((float)real, (float)imaginary);
            Vector2 entering = phasors[node * order + n], leaving = phasors[last * order + n];
            real = ratio * (real + (entering.X - weight * leaving.X));
            imaginary = ratio * (imaginary + (entering.Y - weight * leaving.Y));
        }

        _weights[side] = weights;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Next(int node, int direction, int nodes) => (node += direction) < 0 ? nodes - 1 : node == nodes ? 0 : node;
}
