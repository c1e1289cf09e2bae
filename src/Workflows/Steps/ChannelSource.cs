using PhaseFit.Ingest;

namespace PhaseFit.Workflows.Steps;

/// <summary>The channels that were read for each role.</summary>
internal sealed record Channels(Signal? Signal, Signal? Second, Signal? Stimulus);

/// <summary>A recording whose channels are known by name, and read only when they are needed.</summary>
internal sealed class ChannelSource(string path, ReadOptions options)
{
    public IReadOnlyList<string> Names { get; } = RecordingFile.ChannelNamesOf(path, options with { Channels = null });

    public ReadOptions Options => options;

    public int IndexOf(string channel) => ChannelNames.Find(Names, channel);

    /// <summary>The word that selects a channel: its name, or its number where the name is shared.</summary>
    public string WordFor(int index) => Names.Count(name => name == Names[index]) == 1 ? Names[index] : Invariant($"{index + 1}");

    /// <summary>The word for the channel that a user's word selects.</summary>
    public string? Resolve(string? channel) => channel is null ? null : WordFor(IndexOf(channel));

    /// <summary>One recording for each segment. Null reads every channel. A log hears of the progress and the warnings.</summary>
    public IReadOnlyList<Recording> Read(IReadOnlyList<string>? channels, JobLog? log)
    {
        log?.HashInputs();
        var progress = log?.ProgressOf($"Reading {Path.GetFileName(path)}");
        progress?.Report(0);
        var read = RecordingFile.ReadSegments(path, options with { Channels = channels }, progress);
        Recording[] segments = [.. read.Select(WildSamples.Remove)];

        // Of the later segments, only the first with a trouble speaks.
        log?.Warn([.. segments[0].Warnings, .. segments.Skip(1).SelectMany(segment => segment.Warnings).Take(1)]);
        return segments;
    }
}
