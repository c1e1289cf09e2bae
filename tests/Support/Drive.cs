namespace PhaseFit.Support;

/// <summary>Simulated stimulus channels for an oscillator whose period is about 1 s.</summary>
public static class Drive
{
    public const int RateHz = 100;

    /// <summary>White noise that spreads a phase with Z = 1 by so many radians in a second.</summary>
    public static Signal Noise(int seconds, double spread, int seed)
    {
        var random = new Random(seed);
        return Of(seconds, _ => spread * Math.Sqrt(RateHz) * random.NextNormal());
    }

    /// <summary>Pulses of one sample at random gaps, taking the given areas in turn.</summary>
    public static Signal Pulses(int seconds, double shortestGap, double longestGap, int seed, params double[] areas)
    {
        var random = new Random(seed);
        var values = new double[seconds * RateHz];
        int count = 0;
        for (double time = 2; time < seconds - 1; time += shortestGap + (longestGap - shortestGap) * random.NextDouble())
            values[(int)(time * RateHz)] = areas[count++ % areas.Length] * RateHz;
        return Of(values);
    }

    public static Signal Sine(int seconds, double amplitude, double hertz) =>
        Of(seconds, time => amplitude * Math.Sin(Math.Tau * hertz * time));

    public static Signal Of(int seconds, Func<double, double> value) =>
        Of([.. Enumerable.Range(0, seconds * RateHz).Select(i => value((double)i / RateHz))]);

    public static Signal Of(double[] values) => new("drive", TimeBase.Uniform(values.Length, RateHz), values, "uA");
}
