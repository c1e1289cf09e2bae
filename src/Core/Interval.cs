namespace PhaseFit.Core;

/// <summary>An estimate with its 95% interval.</summary>
public readonly record struct Interval(double Value, double Lower, double Upper)
{
    /// <summary>The standard deviation of a normal error with an interval of this width.</summary>
    internal double StandardError => (Upper - Lower) / (2 * Numerics.Statistics.Normal95);

    /// <summary>The median and the central 95% of random draws.</summary>
    internal static Interval OfDraws(IEnumerable<double> draws)
    {
        double[] sorted = [.. draws.Order()];
        return new(At(0.5), At(0.025), At(0.975));

        double At(double share) => Numerics.Statistics.QuantileOfSorted(sorted, share);
    }

    internal static Interval WithMargin(double value, double margin) => new(value, value - margin, value + margin);
}
