using System.Numerics;
using System.Runtime.CompilerServices;

namespace PhaseFit.Forward.Populations.Stepping;

/// <summary>Coupling over a graph's links: O(links × harmonics).</summary>
internal sealed class GraphField : NodeField
{
    /// <summary>A share of the work that is worth handing to another thread.</summary>
    private const int LinksPerPart = 50_000;

    private readonly Topology _graph;
    private readonly float[] _degrees;
    private readonly int[] _lags;
    private readonly int _parts;
    private readonly ParallelOptions _threads;

    public GraphField(Population population, Topology graph, double step, int threads)
        : base(population, step)
    {
        (_graph, _threads) = (graph, new() { MaxDegreeOfParallelism = threads });
        _degrees = [.. Enumerable.Range(0, graph.Nodes).Select(node => (float)graph.Degree(node))];
        _lags = Array.ConvertAll(graph.Delays, delay => LagOf(population.Delay + delay, step));
        _parts = threads == 1 ? 1 : Math.Max(1, graph.Links / LinksPerPart);
    }

    public override void Prepare(long time)
    {
        if (_parts == 1)
            Gather(time, 0);
        else
            Parallel.For(0, _parts, _threads, part => Gather(time, part));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(long time, long part)
    {
        var (order, now, then, offsets) = (Order, At(time), At(time - LongestLag), _graph.Offsets);
        Span<Complex> field = stackalloc Complex[order + 1], terms = stackalloc Complex[order + 1];
        bool isPlain = _lags.Length + _graph.Weights.Length == 0;
        for (int node = (int)(_graph.Nodes * part / _parts), end = (int)(_graph.Nodes * (part + 1) / _parts); node < end; node++)
        {
            field[0] = _degrees[node];
            for (int n = 0; n < order; n++)
            {
                var sum = Vector2.Zero;
                foreach (int source in isPlain ? _graph.Sources.AsSpan(offsets[node]..offsets[node + 1]) : [])
                    sum += then[source * order + n];
                for (int link = offsets[node]; !isPlain && link < offsets[node + 1]; link++)
                {
                    var phasors = _lags.Length == 0 ? then : At(time - _lags[link]);
                    sum += phasors[_graph.Sources[link] * order + n] * (_graph.Weights.Length == 0 ? 1 : _graph.Weights[link]);
                }

                field[n + 1] = new(sum.X, sum.Y);
            }

            double pull = Pull(now.AsSpan(node * order, order), field, terms);
            Pulls[node] = (float)(!Population.DividesByDegree ? pull : _degrees[node] == 0 ? 0 : pull / Math.Abs(_degrees[node]));
        }
    }
}
