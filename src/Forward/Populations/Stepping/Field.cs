using System.Runtime.Intrinsics;

namespace PhaseFit.Forward.Populations.Stepping;

/// <summary>How the nodes act on each other. Time is counted in half steps, and the past is kept for the longest delay.</summary>
internal abstract class Field(Population population, double step)
{
    public int LongestLag { get; } = LagOf(population.LongestDelay, step);

    protected Population Population { get; } = population;

    /// <summary>Takes in a block's phases at a time. Several threads call it, each for its own blocks.</summary>
    public abstract void Observe(long time, int block, Span<Vector512<float>> sin, Span<Vector512<float>> cos);

    /// <summary>Works out the coupling, once every block has been observed at that time.</summary>
    public abstract void Prepare(long time);

    /// <summary>What the coupling adds to a block's frequencies, in rad/s.</summary>
    public abstract void Rates(int block, Span<Vector512<float>> sin, Span<Vector512<float>> cos, Span<Vector512<float>> rates);

    protected static int LagOf(double delay, double step) => (int)Math.Round(2 * delay / step);

    /// <summary>Where a time is kept in the ring of the past.</summary>
    protected int Slot(long time) => (int)(time % (LongestLag + 1));
}
