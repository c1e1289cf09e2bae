using PhaseFit.Core.Numerics;

namespace PhaseFit.Core;

/// <summary>
/// Takes samples that no measurement can have given for missing: a logger's code such as −9999, or a lone glitch. Every stage
/// that takes a signal does this, so that the library and the command agree.
/// </summary>
internal static class WildSamples
{
    // Up to this many samples at either end may be glitches. More are the signal's own, as sparse pulses are.
    private const int MostGlitches = 3;

    // A wild sample lies this many ranges of the others outside them.
    private const double Ranges = 10;

    private static readonly double[] Codes = [-99999, -9999.9, -9999, -999.9, -999, 9999, 99999];

    /// <summary>The same recording where nothing is wild; else a copy with those samples missing, and a warning.</summary>
    public static Recording Remove(Recording recording)
    {
        List<Warning> warnings = [];
        Signal[] channels = [.. recording.Channels.Select(channel => Remove(channel, warnings))];
        return warnings.Count == 0 ? recording : new(channels, recording.Warnings.Concat(warnings));
    }

    /// <summary>The same signal where nothing is wild, or where that has been seen to; else a copy, and a warning.</summary>
    public static Signal Remove(Signal signal, List<Warning> warnings)
    {
        if (signal.IsTame || signal.PulseList is not null)
            return signal;
        var (low, high) = TameRange(signal.Values);
        double least = low - Ranges * (high - low), most = high + Ranges * (high - low);
        bool hasWild = high > low && (signal.Extremes.Low < least || signal.Extremes.High > most);
        signal.IsTame = !hasWild;
        if (!hasWild)
            return signal;

        int first = NextOutside(signal.Values, 0, least, most);
        double[] values = Array.ConvertAll(signal.Values.ToArray(), value => value < least || value > most ? double.NaN : value);
        int count = values.Count(double.IsNaN) - signal.Values.ToArray().Count(double.IsNaN);
        warnings.Add(WarningKind.WildSamples.Raise(
            $"{signal.Name} has {Counted(count, "sample")} far outside its range of {Number(low)} to "
            + $"{Number(high)}; the first is {Number(signal.Values[first], 6)} at "
            + $"{signal.Time.Unit.Format(signal.Time[first], 8)}. "
            + "They count as missing."));
        return new(signal.Name, signal.Time, values, signal.Unit) { IsTame = true };
    }

    // The range without the codes, and without the few most extreme samples at each end.
    private static (double Low, double High) TameRange(ReadOnlySpan<double> values)
    {
        double[] highest = new double[MostGlitches + 1], lowest = new double[MostGlitches + 1];
        Array.Fill(highest, double.NegativeInfinity);
        Array.Fill(lowest, double.NegativeInfinity);
        for (int i = 0; (i = NextOutside(values, i, -lowest[0], highest[0])) < values.Length; i++)
        {
            double value = values[i];
            if (value > highest[0] && !Codes.Contains(value))
                Keep(highest, value);
            if (-value > lowest[0] && !Codes.Contains(value))
                Keep(lowest, -value);
        }

        return (-lowest[0], highest[0]);

        static void Keep(double[] rising, double value)
        {
            rising[0] = value;
            Array.Sort(rising);
        }
    }

    /// <summary>Passes over missing samples. Gives the length where there is none.</summary>
    private static int NextOutside(ReadOnlySpan<double> values, int i, double least, double most)
    {
        while (i < values.Length && !(values[i] < least || values[i] > most))
            i += double.IsNaN(values[i]) ? 1 : VectorScan.CountWithin(values[i..], least, most);
        return i;
    }
}
