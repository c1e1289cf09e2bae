namespace PhaseFit.PhaseEstimation.Cycles;

/// <summary>
/// A clipped signal runs into its limit on a slope and stays exactly there. A flash jumps to its flat top, and a rounded
/// or saturating peak arrives with no slope.
/// </summary>
internal static class Clipping
{
    private const int ShortestPlateau = 3;

    // As shares of the range: a larger step is a jump, and less than this cut off is rounding.
    private const double Jump = 0.3, LeastCut = 0.03;

    private const double LeastShareOfCycles = 0.02;

    public static Warning? Find(Signal signal, Timeline timeline)
    {
        var values = signal.Values;
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (double value in values)
        {
            if (value < low)
                low = value;
            if (value > high)
                high = value;
        }

        List<string> findings = [];
        foreach (double limit in (ReadOnlySpan<double>)[high, low])
        {
            var (plateaus, samples, first) = Plateaus(values, limit, high - low);
            if (plateaus < Math.Max(2, LeastShareOfCycles * timeline.Cycles.Count))
                continue;
            findings.Add($"at {$"{Number(limit, 4)} {signal.Unit}".TrimEnd()} in {Percent((double)samples / values.Length)} of its "
                + $"samples, first at {timeline.Moment(signal.Time[first])}");
        }

        return findings.Count == 0 ? null : new("clipping", $"{signal.Name} is clipped {string.Join(", and ", findings)}. "
            + "The mean waveform is cut off there, while times on an edge still hold. Lower the gain or widen the input range.");
    }

    /// <summary>The plateaus at a limit that look cut off; none unless most of the time at the limit is spent in such.</summary>
    private static (int Count, int Samples, int First) Plateaus(ReadOnlySpan<double> values, double limit, double range)
    {
        int count = 0, cutSamples = 0, allSamples = 0, first = 0;
        for (int i = 2; i < values.Length; i++)
        {
            int start = i;
            while (i < values.Length && values[i] == limit)
                i++;
            if (i - start < ShortestPlateau || i + 1 >= values.Length)
                continue;
            allSamples += i - start;

            // A parabola that meets the limit with slope s at both ends of a plateau of length L would rise by sL/4.
            double slope = Math.Min(Math.Abs(values[start - 1] - values[start - 2]), Math.Abs(values[i] - values[i + 1]));
            double step = Math.Min(Math.Abs(limit - values[start - 2]), Math.Abs(limit - values[i + 1])) / 2;
            if (Math.Max(slope, step) < Jump * range && slope * (i - start) / 4 > LeastCut * range)
                (first, count, cutSamples) = (count == 0 ? start : first, count + 1, cutSamples + i - start);
        }

        return 2 * cutSamples > allSamples ? (count, cutSamples, first) : (0, 0, 0);
    }
}
