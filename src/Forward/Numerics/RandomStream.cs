namespace PhaseFit.Forward.Numerics;

/// <summary>
/// Seeded random numbers by SplitMix64. Streams of one seed are unrelated, so each source of noise can have its own.
/// </summary>
internal sealed class RandomStream(int seed, int stream = 0)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong _state = Mix(((ulong)(uint)seed << 32 | (uint)stream) + GoldenGamma);
    private double _spare = double.NaN;

    /// <summary>In [0, 1).</summary>
    public double Uniform() => (Mix(_state += GoldenGamma) >> 11) * (1.0 / (1UL << 53));

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        if (!double.IsNaN(_spare))
        {
            (double ready, _spare) = (_spare, double.NaN);
            return ready;
        }

        double x, y, square;
        do
        {
            (x, y) = (2 * Uniform() - 1, 2 * Uniform() - 1);
            square = x * x + y * y;
        }
        while (square is >= 1 or 0);
        double factor = Math.Sqrt(-2 * Math.Log(square) / square);
        _spare = y * factor;
        return x * factor;
    }

    /// <summary>Inverse Gaussian, by the two roots of Michael, Schucany and Haas.</summary>
    public double InverseGaussian(double mean, double shape)
    {
        double normal = Normal(), half = mean * normal * normal / (2 * shape);
        double ratio = 1 + half + Math.Sqrt(half * (half + 2));
        return Uniform() * (1 + ratio) <= ratio ? mean / ratio : mean * ratio;
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
