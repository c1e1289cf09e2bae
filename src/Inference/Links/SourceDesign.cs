using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Cycles;

namespace PhaseFit.Inference.Links;

/// <summary>
/// The regressors of a target's advances: cos hθ and sin hθ of each source's phase θ, up to an order for each source. With one
/// event a cycle, that is all that any Q(θ_target, θ_source) can do to the cycle's length, whatever the ratio.
/// </summary>
internal sealed class SourceDesign : ICycleDesign
{
    private readonly IReadOnlyList<Stroboscope> _sources;
    private readonly int[] _firsts;

    public SourceDesign(IReadOnlyList<Stroboscope> sources, IReadOnlyList<int> orders)
    {
        (_sources, Orders, _firsts) = (sources, orders, new int[sources.Count + 1]);
        for (int s = 0; s < sources.Count; s++)
            _firsts[s + 1] = _firsts[s] + 2 * orders[s];
    }

    /// <summary>Each source's highest harmonic; zero leaves it out.</summary>
    public IReadOnlyList<int> Orders { get; }

    public CycleTable Table => _sources[0].Target;

    public int Columns => _firsts[^1];

    public Range ColumnsOf(int source) => _firsts[source].._firsts[source + 1];

    public double Energy(int k) => 1;

    public IEnumerable<double[]> Rows(int[] cycles, double[] coefficients)
    {
        var row = new double[Columns + 2];
        foreach (int k in cycles)
        {
            // The links themselves bring the middle of the cycle forward by half of their advance.
            Fill(row, k, lead: 0);
            Fill(row, k, Math.Clamp(Vectors.Dot(coefficients, row) / 2, -0.5, 0.5));
            yield return row;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(double[] row, int k, double lead)
    {
        for (int s = 0; s < _sources.Count; s++)
        {
            // Where a source has no phase, its effect counts as noise.
            double phase = _sources[s][k] - lead * _sources[s].Resonance.SourceTurns;
            var (sin, cos) = double.IsNaN(phase) ? (0, 0) : Math.SinCos(phase);
            (double x, double y) = (cos, sin);
            for (int j = _firsts[s]; j < _firsts[s + 1]; j += 2)
                (row[j], row[j + 1], x, y) = (x, y, x * cos - y * sin, x * sin + y * cos);
        }
    }
}
