namespace PhaseFit.Ingest.Sources;

/// <summary>An open file of some format. Opening finds the channels; the samples stream later.</summary>
internal interface IRecordingSource
{
    string Format { get; }

    IReadOnlyList<ChannelLabel> Channels { get; }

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
    /// <summary>Whether the reader may stop early.</summary>
    bool HasEnough => false;

    void Append(ReadOnlySpan<double> samples);
}

/// <summary>A channel's name, and its unit or an empty string.</summary>
internal sealed record ChannelLabel(string Name, string Unit);
