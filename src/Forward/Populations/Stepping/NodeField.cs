using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PhaseFit.Forward.Populations.Stepping;

/// <summary>A coupling that differs from node to node. It keeps each node's e^(inθ), harmonic after harmonic.</summary>
internal abstract class NodeField : Field
{
    private readonly Vector2[][] _past;

    protected NodeField(Population population, double step)
        : base(population, step)
    {
        (Order, Pulls) = (population.Law.Order, new float[population.Nodes + Lanes.Width]);
        _past = [.. Enumerable.Range(0, LongestLag + 1).Select(_ => new Vector2[checked(population.Nodes * Order)])];
    }

    protected int Order { get; }

    /// <summary>What the coupling adds to each node's frequency, in rad/s.</summary>
    protected float[] Pulls { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Observe(long time, int block, Span<Vector512<float>> sin, Span<Vector512<float>> cos)
    {
        Span<float> ys = MemoryMarshal.Cast<Vector512<float>, float>(sin), xs = MemoryMarshal.Cast<Vector512<float>, float>(cos);
        var (phasors, first, order) = (At(time), block * PopulationStepper.Block, Order);
        for (int i = 0, count = Math.Min(xs.Length, Population.Nodes - first); i < count; i++)
        {
            float x = xs[i], y = ys[i], real = x, imaginary = y;
            for (int n = 0; n < order; n++, (real, imaginary) = (real * x - imaginary * y, real * y + imaginary * x))
                phasors[(first + i) * order + n] = new(real, imaginary);
        }
    }

    public override void Rates(int block, Span<Vector512<float>> sin, Span<Vector512<float>> cos, Span<Vector512<float>> rates) =>
        Lanes.Of(Pulls.AsSpan(block * PopulationStepper.Block, rates.Length * Lanes.Width)).CopyTo(rates);

    protected Vector2[] At(long time) => _past[Slot(time)];

    /// <summary>A node's pull, given its e^(inθ) from n = 1 and its sources' weighted sums from n = 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected double Pull(ReadOnlySpan<Vector2> own, ReadOnlySpan<Complex> field, Span<Complex> terms)
    {
        Population.Law.Respond(field, terms);
        double pull = terms[0].Real;
        for (int n = 0; n < own.Length; n++)
            pull += 2 * (terms[n + 1].Real * own[n].X - terms[n + 1].Imaginary * own[n].Y);
        return Population.Strength * pull;
    }
}
