namespace PhaseFit.Ingest.Sources;

/// <summary>An open file of some format. Opening finds the channels; the samples stream later.</summary>
internal interface IRecordingSource
{
    string Format { get; }

    IReadOnlyList<ChannelLabel> Channels { get; }

    /// <summary>Roughly how many samples a channel has, judged by the file's true size.</summary>
    long ExpectedSamples { get; }

    /// <summary>Streams each of the channels into its sink, and returns the timing of each.</summary>
    IReadOnlyList<Timing> Read(int[] channels, ISampleSink[] sinks, IProgress<double>? progress);
}

/// <summary>Takes one channel's samples in order, a block at a time. A missing sample is NaN.</summary>
internal interface ISampleSink
{
    void Append(ReadOnlySpan<double> samples);
}

/// <summary>A channel's name, and its unit or an empty string.</summary>
internal sealed record ChannelLabel(string Name, string Unit);

/// <summary>When a channel was sampled.</summary>
/// <param name="RateHz">The mean rate; null where the file does not give it.</param>
/// <param name="TimeBase">Built on demand, since listed times take memory. Without a rate it throws the remedy.</param>
internal sealed record Timing(double? RateHz, Lazy<TimeBase> TimeBase)
{
    public static Timing Uniform(long count, double rateHz, double start, TimeUnit? unit) =>
        new(rateHz, new(() => Core.TimeBase.Uniform((int)count, rateHz, start, unit)));

    public static Timing Unknown(InputException remedy) => new(null, new(() => throw remedy));
}
