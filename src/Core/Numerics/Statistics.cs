namespace PhaseFit.Core.Numerics;

/// <summary>Summaries of finite values. Each gives NaN for too few.</summary>
internal static class Statistics
{
    /// <summary>The 97.5% point of the standard normal distribution.</summary>
    public const double Normal95 = 1.959963984540054;

    private const double DeviationPerMad = 1.482602218505602;

    /// <summary>
    /// The 97.5% point of Student's distribution: exact below three degrees of freedom, and then Fisher's expansion, within 0.2%.
    /// </summary>
    public static double Student95(double degreesOfFreedom)
    {
        double n = degreesOfFreedom;
        if (n < 3)
            return n < 2 ? 12.7062 : 4.30265;
        return Normal95 + (2.37227 + (2.82250 + (2.55585 + 1.58953 / n) / n) / n) / n;
    }

    public static double Mean(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum / values.Length;
    }

    public static double Rms(ReadOnlySpan<double> values) => Math.Sqrt(SquaresAbout(values, 0) / values.Length);

    /// <summary>With n − 1 degrees of freedom.</summary>
    public static double StandardDeviation(ReadOnlySpan<double> values) =>
        values.Length < 2 ? double.NaN : Math.Sqrt(SquaresAbout(values, Mean(values)) / (values.Length - 1));

    public static double Median(ReadOnlySpan<double> values) => Quantile(values, 0.5);

    public static double Quantile(ReadOnlySpan<double> values, double share)
    {
        double[] sorted = values.ToArray();
        Array.Sort(sorted);
        return QuantileOfSorted(sorted, share);
    }

    /// <summary>Linear between order statistics, at position share · (n − 1).</summary>
    public static double QuantileOfSorted(ReadOnlySpan<double> sorted, double share)
    {
        if (sorted.IsEmpty)
            return double.NaN;
        double position = share * (sorted.Length - 1);
        int below = (int)position, above = Math.Min(below + 1, sorted.Length - 1);
        return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
    }

    /// <summary>The median absolute deviation, scaled to equal the standard deviation of normal values.</summary>
    public static double RobustDeviation(ReadOnlySpan<double> values)
    {
        double median = Median(values);
        return DeviationPerMad * Median(Array.ConvertAll(values.ToArray(), value => Math.Abs(value - median)));
    }

    private static double SquaresAbout(ReadOnlySpan<double> values, double centre)
    {
        double sum = 0;
        foreach (double value in values)
            sum += (value - centre) * (value - centre);
        return sum;
    }
}
