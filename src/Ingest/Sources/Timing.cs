namespace PhaseFit.Ingest.Sources;

/// <summary>When one segment of a channel was sampled.</summary>
/// <param name="Count">Its samples.</param>
/// <param name="RateHz">The mean rate; null where the file does not give it.</param>
/// <param name="Start">The time of the first sample, in seconds.</param>
/// <param name="TimeBase">Built on demand, since listed times take memory. Without a rate it throws the remedy.</param>
internal sealed record Timing(long Count, double? RateHz, double Start, Lazy<TimeBase> TimeBase)
{
    /// <summary>The share by which a given rate may differ from the file's own without a warning.</summary>
    public const double RateTolerance = 0.001;

    public double End => Start + (Count - 1) / RateHz ?? Start;

    public static Timing Uniform(long count, double rateHz, double start = 0, TimeUnit? unit = null) =>
        new(count, rateHz, start, new(() => Core.TimeBase.Uniform((int)count, rateHz, start, unit)));

    /// <summary>Samples at one rate, parted into segments before the given ones. Time does not count the pauses.</summary>
    public static Timing[] Stretches(IEnumerable<long> cuts, long count, double rateHz, double start = 0)
    {
        long[] firsts = [.. cuts.Where(cut => cut > 0 && cut < count).Prepend(0).Distinct().Order()];
        return [.. firsts.Zip(firsts.Skip(1).Append(count),
            (first, end) => Uniform(end - first, rateHz, start + first / rateHz))];
    }

    public static Timing Unknown(long count, InputException remedy) => new(count, null, 0, new(() => throw remedy));

    /// <summary>The mean rate within segments.</summary>
    public static double? MeanRate(Timing[] segments) =>
        Array.Exists(segments, segment => segment.RateHz is null) ? null
        : Array.TrueForAll(segments, segment => segment.RateHz == segments[0].RateHz) ? segments[0].RateHz
        : segments.Sum(segment => segment.Count) / segments.Sum(segment => segment.Count / segment.RateHz);

    public Timing Later(double seconds) => seconds == 0 ? this : this with
    {
        Start = Start + seconds,
        TimeBase = new(() =>
        {
            var time = TimeBase.Value;
            if (time.IsUniform)
                return Core.TimeBase.Uniform(time.Count, time.RateHz, time.Start + seconds, time.Unit);
            double[] times = [.. Enumerable.Range(0, time.Count).Select(i => time[i] + seconds)];
            TimeGrid.SpreadRepeats(times);
            return Core.TimeBase.Listed(times, time.Unit);
        }),
    };
}
