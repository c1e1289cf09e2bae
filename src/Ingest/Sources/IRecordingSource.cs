namespace PhaseFit.Ingest.Sources;

/// <summary>An open file of some format. Opening finds the channels; the samples stream later.</summary>
internal interface IRecordingSource
{
    string Format { get; }

    IReadOnlyList<ChannelLabel> Channels { get; }

    /// <summary>The wall clock at time zero, in seconds since the year 1 or, without a date, since midnight.</summary>
    double? Origin => null;

    /// <summary>Roughly how many samples a channel has, judged by the file's true size.</summary>
    long ExpectedSamples(int channel);

    /// <summary>Streams each channel into its sink, one segment after another. Returns each channel's segments.</summary>
    Timing[][] Read(int[] channels, ISampleSink[] sinks, IProgress<double>? progress);

    /// <summary>The annotations and triggers, in any order.</summary>
    IEnumerable<Mark> ReadMarks();
}

/// <summary>Takes one channel's samples in order, a block at a time. A missing sample is NaN.</summary>
internal interface ISampleSink
{
    private static readonly double[] Missing = [.. Enumerable.Repeat(double.NaN, 4096)];

    /// <summary>Whether the reader may stop early.</summary>
    bool HasEnough => false;

    void Append(ReadOnlySpan<double> samples);

    void AppendMissing(long count)
    {
        for (; count > 0 && !HasEnough; count -= Missing.Length)
            Append(Missing.AsSpan(0, (int)Math.Min(count, Missing.Length)));
    }
}
