using System.Runtime.CompilerServices;

namespace PhaseFit.Core.Numerics;

/// <summary>Summaries of finite values. Each gives NaN for too few.</summary>
internal static class Statistics
{
    /// <summary>The 97.5% point of the standard normal distribution.</summary>
    public const double Normal95 = 1.959963984540054;

    private const int FewestToSelect = 32, MostRounds = 40;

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
        double[] copy = values.ToArray();
        if (copy.Length < FewestToSelect || Array.Exists(copy, double.IsNaN))
        {
            Array.Sort(copy);
            return QuantileOfSorted(copy, share);
        }

        int below = (int)(share * (copy.Length - 1));
        Select(copy, below);
        if (below + 1 < copy.Length)
            Select(copy.AsSpan(below + 1), 0);
        return QuantileOfSorted(copy, share);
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

    // Hoare's selection: puts the value of one rank in its place, with none larger before it and none smaller after.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Select(Span<double> values, int rank)
    {
        for (int from = 0, to = values.Length - 1, rounds = 0; from < to; rounds++)
        {
            // A periodic order can defeat the pivots, and sorting then bounds the time.
            if (rounds > MostRounds)
            {
                values[from..(to + 1)].Sort();
                return;
            }

            double pivot = values[from + (to - from) / 2];
            int left = from, right = to;
            while (left <= right)
            {
                while (values[left] < pivot)
                    left++;
                while (values[right] > pivot)
                    right--;
                if (left > right)
                    break;
                (values[left], values[right]) = (values[right], values[left]);
                left++;
                right--;
            }

            from = right < rank ? left : from;
            to = rank < left ? right : to;
        }
    }

    private static double SquaresAbout(ReadOnlySpan<double> values, double centre)
    {
        double sum = 0;
        foreach (double value in values)
            sum += (value - centre) * (value - centre);
        return sum;
    }
}
