using System.Numerics;
using System.Runtime.CompilerServices;
using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Links;

/// <summary>
/// The regressors of a target's advances: cos hθ and sin hθ of each source's phase θ, up to an order for each source. With one
/// event a cycle, that is all that any Q(θ_target, θ_source) can do to the cycle's length, whatever the ratio.
/// </summary>
internal sealed class SourceDesign : ICycleDesign
{
    private readonly Stroboscope[] _used;
    private readonly int[] _firsts, _usedOrders;

    public SourceDesign(IReadOnlyList<Stroboscope> sources, IReadOnlyList<int> orders)
    {
        Table = sources[0].Target;
        Orders = orders;
        _used = [.. sources.Where((_, s) => orders[s] > 0)];
        _usedOrders = [.. orders.Where(order => order > 0)];
        _firsts = new int[sources.Count + 1];
        for (int s = 0; s < sources.Count; s++)
            _firsts[s + 1] = _firsts[s] + 2 * orders[s];
    }

    /// <summary>Each source's highest harmonic; zero leaves it out.</summary>
    public IReadOnlyList<int> Orders { get; }

    public CycleTable Table { get; }

    public int Columns => _firsts[^1];

    public Range ColumnsOf(int source) => _firsts[source].._firsts[source + 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<double> row, int k, double advance)
    {
        // The links themselves bring the middle of the cycle forward by half of their advance.
        double lead = Math.Clamp(advance / 2, -0.5, 0.5);
        Span<double> phases = stackalloc double[Vector<double>.Count];
        for (int first = 0, j = 0; first < _used.Length; first += phases.Length)
        {
            int count = Math.Min(phases.Length, _used.Length - first);
            for (int lane = 0; lane < count; lane++)
                phases[lane] = _used[first + lane][k] - lead * _used[first + lane].Resonance.SourceTurns;

            // Where a source has no phase, its effect counts as noise.
            var isKnown = Vector.IsFinite(new Vector<double>(phases));
            var (sines, cosines) = Vector.SinCos(new Vector<double>(phases) & isKnown);
            for (int lane = 0; lane < count; lane++)
            {
                double cos = (cosines & isKnown)[lane], sin = sines[lane], x = cos, y = sin;
                for (int end = j + 2 * _usedOrders[first + lane]; j < end; j += 2)
                {
                    row[j] = x;
                    row[j + 1] = y;
                    (x, y) = (x * cos - y * sin, x * sin + y * cos);
                }
            }
        }
    }
}
