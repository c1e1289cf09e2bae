using System.Runtime.CompilerServices;

namespace PhaseFit.Workflows.Picking;

/// <summary>How a channel's samples look, whether or not they repeat.</summary>
internal enum Shape
{
    /// <summary>One value throughout, or none.</summary>
    Constant,

    /// <summary>It swings only a few times in the whole recording, as a temperature does.</summary>
    Slow,

    /// <summary>It swings many times, but much further to one side, as counts do and noise from a generator does not.</summary>
    Lopsided,

    /// <summary>It swings many times, as noise and smooth oscillations do.</summary>
    Swings,

    /// <summary>It jumps from level to level.</summary>
    Steps,

    /// <summary>It rests at one level for most of the time.</summary>
    Pulses,
}

/// <summary>Tells a channel's shape in two passes over its samples.</summary>
internal static class ChannelShape
{
    private const int Bins = 50, RestingBins = 5, FewestSwings = 20, FewestPulses = 6;

    // Changes from one sample to the next, as shares of the channel's range.
    private const double Quiet = 0.04, Jump = 0.1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Shape Of(Signal signal)
    {
        var (lowest, highest) = signal.Extremes;
        if (!(lowest < highest))
            return Shape.Constant;

        var values = signal.Values;
        var (mean, deviation) = Moments(values, lowest);
        Span<int> bins = stackalloc int[Bins];
        int count = 0, quiet = 0, jumps = 0, swings = 0, side = 0;
        double previous = double.NaN, perRange = 1 / (highest - lowest), cubes = 0;
        foreach (double value in values)
        {
            if (double.IsNaN(value))
                continue;
            double change = Math.Abs(value - previous) * perRange;

            // The side stays while the value lies between the two levels. Noise would defeat a branch here.
            int passed = (value > mean + deviation / 2 ? 1 : 0) - (value < mean ? 1 : 0);
            int now = passed + side * (1 - passed * passed);
            bins[(int)double.MinNative((value - lowest) * perRange * Bins, Bins - 1)]++;
            quiet += change < Quiet ? 1 : 0;
            jumps += change > Jump ? 1 : 0;
            swings += now != side ? 1 : 0;
            cubes += (value - mean) * (value - mean) * (value - mean);
            (previous, side, count) = (value, now, count + 1);
        }

        if (Math.Min(quiet, MostInOneLevel(bins)) >= 0.7 * count && Math.Max(swings, jumps) >= FewestPulses)
            return Shape.Pulses;
        if (quiet >= 0.8 * count && jumps >= FewestPulses && jumps >= 0.5 * (count - quiet))
            return Shape.Steps;
        double skewness = cubes / count / Math.Pow(deviation, 3);
        return swings < FewestSwings ? Shape.Slow : Math.Abs(skewness) > 0.6 ? Shape.Lopsided : Shape.Swings;
    }

    public static string Describe(Shape shape) => shape switch
    {
        Shape.Steps => "jumps from level to level",
        Shape.Pulses => "rests at one level between pulses",
        _ => "varies like noise",
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Mean, double Deviation) Moments(ReadOnlySpan<double> values, double lowest)
    {
        double count = 0, sum = 0, squares = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
                (count, sum, squares) = (count + 1, sum + (value - lowest), squares + (value - lowest) * (value - lowest));
        }

        return (lowest + sum / count, Math.Sqrt(Math.Max(0, squares - sum * sum / count) / count));
    }

    private static int MostInOneLevel(ReadOnlySpan<int> bins)
    {
        int most = 0, window = 0;
        for (int i = 0; i < bins.Length; i++)
        {
            window += bins[i] - (i >= RestingBins ? bins[i - RestingBins] : 0);
            most = Math.Max(most, window);
        }

        return most;
    }
}
