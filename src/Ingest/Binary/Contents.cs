using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Binary;

/// <summary>What a binary file holds, as its header and its true length show.</summary>
internal sealed record Contents(string Format, IReadOnlyList<StoredChannel> Channels)
{
    /// <inheritdoc cref="IRecordingSource.Origin"/>
    public double? Origin { get; init; }

    public Func<IEnumerable<Mark>> ReadMarks { get; init; } = () => [];
}

/// <summary>A channel, which is number <paramref name="Index"/> of those in its store.</summary>
internal sealed record StoredChannel(ChannelLabel Label, Timing[] Segments, Store Store, int Index)
{
    public long Count => Segments.Sum(segment => segment.Count);
}

/// <summary>Channels that are stored together, so that one pass reads any number of them.</summary>
/// <param name="width">How many channels.</param>
/// <param name="read">Takes a sink for each channel, or null for one that is not wanted.</param>
internal sealed class Store(int width, Action<ISampleSink?[]> read)
{
    public Store(int width, IBytes bytes, Frames frames)
        : this(width, sinks => frames.Read(bytes, sinks))
    {
    }

    public void Read(IEnumerable<(int Index, ISampleSink Sink)> wanted)
    {
        var sinks = new ISampleSink?[width];
        foreach (var (index, sink) in wanted)
            sinks[index] = sink;
        read(sinks);
    }

    public void Read(int index, Action<ReadOnlySpan<double>> take, Func<bool>? hasEnough = null) =>
        Read([(index, new Relay(take, hasEnough))]);

    /// <summary>The same channels, each passed through a further conversion.</summary>
    public Store Converted(Func<int, Conversion> conversionOf) => new(width, sinks => read(
    [
        .. sinks.Select((sink, i) => sink is null ? null : new Relay(samples =>
        {
            double[] values = samples.ToArray();
            conversionOf(i)(values);
            sink.Append(values);
        }, () => sink.HasEnough)),
    ]));

    private sealed class Relay(Action<ReadOnlySpan<double>> take, Func<bool>? hasEnough) : ISampleSink
    {
        public bool HasEnough => hasEnough?.Invoke() ?? false;

        public void Append(ReadOnlySpan<double> samples) => take(samples);
    }
}
