using PhaseFit.Core.Numerics;

namespace PhaseFit.Workflows.Picking;

/// <summary>Measures by which channels that have a phase are told apart.</summary>
internal static class Rhythms
{
    /// <summary>The standard deviation of the times from one cycle to the next, across breaks too, over their mean.</summary>
    public static double Irregularity(Phase phase)
    {
        var cycles = phase.Cycles;
        var intervals = new double[cycles.Count];
        for (int k = 0; k < intervals.Length; k++)
            intervals[k] = (k + 1 < cycles.Count ? cycles[k + 1].Start : cycles[k].End) - cycles[k].Start;
        return Statistics.StandardDeviation(intervals) / Statistics.Mean(intervals);
    }

    /// <summary>Whether a rhythm speeds up and slows down with a much slower one, as the heart does with the breath.</summary>
    public static bool IsPacedBy(Phase phase, Phase slow)
    {
        var known = phase.Cycles.Select(cycle => (cycle.Length, Angle: slow.At(cycle.Start + cycle.Length / 2)))
            .Where(cycle => !double.IsNaN(cycle.Angle)).ToList();
        if (phase.Omega < 2 * slow.Omega || known.Count < 20)
            return false;

        // The first harmonic of the slow phase must hold half of the lengths' variance.
        double[] lengths = Vectors.Centred([.. known.Select(cycle => cycle.Length)]);
        double cosine = Vectors.Dot(lengths, [.. known.Select(cycle => Math.Cos(cycle.Angle))]);
        double sine = Vectors.Dot(lengths, [.. known.Select(cycle => Math.Sin(cycle.Angle))]);
        return 2 * (cosine * cosine + sine * sine) / known.Count > Vectors.Dot(lengths, lengths) / 2;
    }

    /// <summary>
    /// The typical change in length from one cycle to the next, in seconds. Channels of one oscillator share the true
    /// changes, so the least belongs to the one with the least error of timing.
    /// </summary>
    public static double Jitter(Phase phase)
    {
        var cycles = phase.Cycles;
        var changes = new double[cycles.Count - 1];
        for (int k = 0; k < changes.Length; k++)
            changes[k] = Math.Abs(cycles[k + 1].Length - cycles[k].Length);
        return Statistics.Mean(changes);
    }

    /// <summary>
    /// The error of an event's time that the sensor's noise allows, up to a factor: the noise over the root mean square
    /// of the waveform's slope. The noise is taken from second differences, whose median ignores the edges.
    /// </summary>
    public static double NoiseOverSlope(Signal signal, Phase phase)
    {
        const int MostSamples = 20_000;
        var values = signal.Values;
        List<double> bends = [];
        for (int i = 2; i < values.Length; i += 1 + values.Length / MostSamples)
            bends.Add(Math.Abs(values[i] - 2 * values[i - 1] + values[i - 2]));
        bends.RemoveAll(double.IsNaN);

        var waveform = phase.Waveform!.Value.AsSpan();
        var slopes = new double[waveform.Length];
        for (int i = 0; i < slopes.Length; i++)
            slopes[i] = waveform[(i + 1) % slopes.Length] - waveform[i];
        return Statistics.Median([.. bends]) / Statistics.Rms(slopes);
    }

    /// <summary>
    /// Whether the events keep to a fixed beat but for errors of timing: rounding to a sample, or noise that does not add
    /// up. Even a very steady free oscillator strays further and further.
    /// </summary>
    public static bool KeepsClockTime(Phase phase, double rateHz)
    {
        var cycles = phase.Cycles;
        double usual = Math.Tau / phase.Omega;
        var counts = new double[cycles.Count];
        for (int k = 1; k < counts.Length; k++)
            counts[k] = counts[k - 1] + Math.Max(1, Math.Round((cycles[k].Start - cycles[k - 1].Start) / usual));
        double period = (cycles[^1].End - cycles[0].Start) / (counts[^1] + 1);
        double[] slips = [.. cycles.Select((cycle, k) => cycle.Start - counts[k] * period)];
        double rounding = Math.Min(0.5 / rateHz, 0.08 * period);
        return Statistics.StandardDeviation(slips) < Math.Max(rounding, Math.Min(0.02 * period, Jitter(phase)));
    }

    /// <summary>
    /// Whether a channel spends a fifth of its time or more at each of exactly two values, as a light's schedule does.
    /// </summary>
    public static bool IsProgrammed(Signal signal)
    {
        var (low, high) = signal.Extremes;
        int lows = signal.Values.Count(low), highs = signal.Values.Count(high), count = signal.Time.Count;
        return lows + highs > 0.95 * count && Math.Min(lows, highs) > 0.2 * count;
    }

    /// <summary>Whether the first harmonic holds all but 0.1% of the mean waveform's power.</summary>
    public static bool IsSine(Phase phase)
    {
        var waveform = phase.Waveform!;
        double mean = Statistics.Mean(waveform.Value.AsSpan()), cos = 0, sin = 0, power = 0;
        for (int i = 0; i < waveform.Count; i++)
        {
            double value = waveform.Value[i] - mean;
            cos += value * Math.Cos(waveform.PhaseOf(i));
            sin += value * Math.Sin(waveform.PhaseOf(i));
            power += value * value;
        }

        return 2 * (cos * cos + sin * sin) / waveform.Count > 0.999 * power;
    }

    /// <summary>
    /// Whether a channel's mean depends on the phase: it then observes the oscillator, and is no independent stimulus.
    /// </summary>
    public static bool Follows(Signal channel, Phase phase)
    {
        const int Bins = 12, MostSamples = 20_000;
        double[] sums = new double[Bins], counts = new double[Bins];
        List<double> seen = [];
        var values = channel.Values;
        for (int i = 0; i < values.Length; i += 1 + values.Length / MostSamples)
        {
            double angle = phase.At(channel.Time[i]);
            if (double.IsNaN(angle) || double.IsNaN(values[i]))
                continue;
            int bin = Math.Min(Bins - 1, (int)(Angle.Wrap(angle) / Math.Tau * Bins));
            (sums[bin], counts[bin]) = (sums[bin] + values[i], counts[bin] + 1);
            seen.Add(values[i]);
        }

        double mean = sums.Sum() / seen.Count, explained = 0;
        for (int bin = 0; bin < Bins; bin++)
            explained += counts[bin] > 0 ? counts[bin] * Math.Pow(sums[bin] / counts[bin] - mean, 2) : 0;
        double share = explained / seen.Count / Math.Pow(Statistics.StandardDeviation([.. seen]), 2);

        // By chance alone the share is about one over the number of cycles.
        return share > 0.03 + 3.0 / phase.Cycles.Count;
    }
}
