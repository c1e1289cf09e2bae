using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Stimuli;

/// <summary>A stimulus channel as the input I(t): measured from its resting level, and linear between samples.</summary>
internal sealed class Stimulus
{
    private const int LevelSamples = 20_000;

    private readonly double _longestBridge;
    private readonly Kick[] _kicks;
    private readonly double[] _kickTimes;

    /// <param name="signal">The channel.</param>
    /// <param name="period">The oscillator's period, in seconds.</param>
    public Stimulus(Signal signal, double period)
    {
        Signal = signal;
        _longestBridge = signal.PulseList is null ? Math.Max(3.5 * signal.Time.Step, period / 8) : double.MaxValue;
        double[] sample = SampleOf(signal.Values);
        double median = sample.Length > 0 ? Statistics.Median(sample) : 0;
        double noise = sample.Length > 0 ? Statistics.RobustDeviation(sample) : 0;
        var (mean, peak, energy) = Moments(signal.Values, median);
        Pulses = new PulseFinder(signal, median, period, _longestBridge).Find(noise, peak, energy);
        RestingLevel = IsPulsed || noise == 0 ? median : mean;
        _kicks = [.. Pulses.SelectMany(pulse => pulse.Kicks)];
        _kickTimes = Array.ConvertAll(_kicks, kick => kick.Time);
    }

    public Signal Signal { get; }

    /// <summary>The level between pulses or steps; else the mean.</summary>
    public double RestingLevel { get; }

    /// <summary>Empty unless brief pulses are most of the stimulus.</summary>
    public IReadOnlyList<Pulse> Pulses { get; }

    public bool IsPulsed => Pulses.Count > 0;

    /// <summary>The pulses' kicks after a span's start and up to its end.</summary>
    public ReadOnlySpan<Kick> KicksWithin(Cycle span) =>
        _kicks.AsSpan((Sorted.LastAtOrBelow(_kickTimes, span.Start) + 1)..(Sorted.LastAtOrBelow(_kickTimes, span.End) + 1));

    /// <summary>
    /// ∫ I dt over each of equal slices of a span. Short runs of missing samples are bridged. From where the channel fails to
    /// cover the span the slices are zero, and the result is false.
    /// </summary>
    public bool Slice(double start, double end, Span<double> areas)
    {
        areas.Clear();
        bool isCovered = Integrate(start, end, areas);
        if (!IsPulsed)
            return isCovered;

        // Between pulses the channel shows only its own noise, which as a regressor would shrink Z.
        areas.Clear();
        foreach (var kick in KicksWithin(new(start, end)))
            areas[Math.Min((int)((kick.Time - start) / (end - start) * areas.Length), areas.Length - 1)] += kick.Area;
        return isCovered;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Integrate(double start, double end, Span<double> areas)
    {
        var time = Signal.Time;
        var samples = Signal.Values;
        int i = time.IndexAt(start);
        while (i >= 0 && double.IsNaN(samples[i]) && start - time[i] <= _longestBridge)
            i--;
        if (i < 0 || double.IsNaN(samples[i]))
            return false;

        double width = (end - start) / areas.Length, from = start;

        // The line from the sample (t0, v0) to the sample (t1, v1), moved on as the slices pass it.
        double t0 = time[i], v0 = 0, t1 = t0, v1 = samples[i] - RestingLevel, slope = 0;
        for (int s = 0; s < areas.Length; s++)
        {
            double edge = s == areas.Length - 1 ? end : start + (s + 1) * width, area = 0;
            while (from < edge)
            {
                while (t1 <= from)
                {
                    do
                        i++;
                    while (i < samples.Length && double.IsNaN(samples[i]) && time[i] - t1 <= _longestBridge);
                    double next = i < samples.Length ? time[i] : double.PositiveInfinity;
                    if (next - t1 > _longestBridge)
                        return false;
                    (t0, v0, t1, v1) = (t1, v1, next, samples[i] - RestingLevel);
                    slope = (v1 - v0) / (t1 - t0);
                }

                double to = double.MinNative(edge, t1);
                area += (to - from) * (v0 + slope * (0.5 * (from - t0) + 0.5 * (to - t0)));
                from = to;
            }

            areas[s] = area;
        }

        return true;
    }

    // Steps of the golden ratio cannot fall into step with a periodic stimulus.
    private static double[] SampleOf(ReadOnlySpan<double> values)
    {
        const double GoldenStep = 0.6180339887498949;
        List<double> sample = [];
        for (int n = 0; n < Math.Min(values.Length, LevelSamples); n++)
        {
            double value = values[values.Length <= LevelSamples ? n : (int)(n * GoldenStep % 1 * values.Length)];
            if (!double.IsNaN(value))
                sample.Add(value);
        }

        return [.. sample];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Mean, double Peak, double Energy) Moments(ReadOnlySpan<double> values, double centre)
    {
        (double sum, double peak, double energy, int count) = (0, 0, 0, 0);
        foreach (double value in values)
        {
            double offset = value - centre;
            if (double.IsNaN(offset))
                continue;
            sum += offset;
            peak = double.MaxNative(peak, Math.Abs(offset));
            energy += offset * offset;
            count++;
        }

        return (centre + sum / Math.Max(count, 1), peak, energy);
    }
}
