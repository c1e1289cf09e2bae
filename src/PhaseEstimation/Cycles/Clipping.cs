using PhaseFit.Core.Numerics;

namespace PhaseFit.PhaseEstimation.Cycles;

/// <summary>
/// A clipped signal runs into its limit on a slope and stays exactly there. A flash jumps to its flat top, and a rounded
/// or saturating peak arrives with no slope.
/// </summary>
internal static class Clipping
{
    private const int ShortestPlateau = 3;

    // As shares of the range: an approach from further than this is a jump, and less than this cut off is rounding.
    private const double Jump = 0.6, LeastCut = 0.03;

    // A straight approach is at most twice as far from the limit at twice the distance; an exponential one much further.
    private const double Straight = 2.6;

    private const double LeastShareOfCycles = 0.02;

    public static Warning? Find(Signal signal, Timeline timeline)
    {
        var (low, high) = signal.Extremes;
        List<string> findings = [];
        foreach (double limit in (ReadOnlySpan<double>)[high, low])
        {
            var (plateaus, samples, first) = Plateaus(signal, limit, high - low);
            if (plateaus < Math.Max(2, LeastShareOfCycles * timeline.Cycles.Count))
                continue;
            string level = $"{Number(limit, 4)} {signal.Unit}".TrimEnd(), share = Percent((double)samples / signal.Values.Length);
            findings.Add($"at {level} in {share} of its samples, first at {timeline.Moment(signal.Time[first])}");
        }

        return findings.Count == 0 ? null : WarningKind.Clipping.Raise(
            $"{signal.Name} is clipped {string.Join(", and ", findings)}. "
            + "The mean waveform is cut off there, while times on an edge still hold.");
    }

    /// <summary>The plateaus at a limit that look cut off; none unless they are a third of the time on plateaus.</summary>
    private static (int Count, int Samples, int First) Plateaus(Signal signal, double limit, double range)
    {
        var values = signal.Values;
        double? resolution = null;
        int count = 0, cutSamples = 0, longSamples = 0, allSamples = 0, first = 0;
        var (least, most) = (Math.BitIncrement(signal.Extremes.Low), Math.BitDecrement(signal.Extremes.High));
        for (int i = 0; i < values.Length; i++)
        {
            int start = i += values[i] >= least && values[i] <= most ? VectorScan.CountWithin(values[i..], least, most) : 0;
            while (i < values.Length && values[i] == limit)
                i++;
            int length = i - start, step = Math.Max(1, length / 16);
            allSamples += length;
            if (length < ShortestPlateau || start <= 2 * step)
                continue;
            longSamples += length;
            resolution ??= NearestOther(values, limit, range);

            // A parabola that meets the limit with slope s at both ends of a plateau of length L would rise by sL/4.
            double near = Math.Abs(limit - values[start - 1 - step]), far = Math.Abs(limit - values[start - 1 - 2 * step]);
            bool onSlope = near > Straight * resolution && far > near && far < Math.Min(Straight * near, Jump * range);
            if (onSlope && near / (step + 0.5) * length / 4 > LeastCut * range)
                (first, count, cutSamples) = (count == 0 ? start : first, count + 1, cutSamples + length);
        }

        return 3 * cutSamples > longSamples ? (count, allSamples, first) : (0, 0, 0);
    }

    /// <summary>The distance from a limit to the nearest sample that is not on it.</summary>
    private static double NearestOther(ReadOnlySpan<double> values, double limit, double range)
    {
        double nearest = range;
        foreach (double value in values)
            nearest = value != limit && Math.Abs(value - limit) < nearest ? Math.Abs(value - limit) : nearest;
        return nearest;
    }
}
