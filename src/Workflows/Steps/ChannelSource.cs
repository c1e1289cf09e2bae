using PhaseFit.Ingest;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Workflows.Steps;

/// <summary>The channels that were read for each role.</summary>
internal sealed record Channels(Signal? Signal, Signal? Second, Signal? Stimulus);

/// <summary>A recording whose channels are known by name, and read only when they are needed.</summary>
internal sealed class ChannelSource(string path, ReadOptions options, HeldRecording? held = null)
{
    private readonly IReadOnlyList<ChannelLabel> _labels =
        held?.Channels ?? RecordingFile.ChannelsOf(path, options with { Channels = null });

    /// <summary>Where a user's word has named one sweep of a channel.</summary>
    private int? _namedSegment;

    public IReadOnlyList<string> Names => field ??= ChannelLabel.NamesOf(_labels);

    public ReadOptions Options => options with { Segment = options.Segment ?? _namedSegment };

    /// <summary>The channels that may be picked: all but stimuli that the format marks, counters and unreadable ones.</summary>
    public int[] Measured =>
        OfKinds(ChannelKind.Measured) is [_, ..] measured ? measured : OfKinds(Enum.GetValues<ChannelKind>());

    /// <summary>The one channel that the format marks as the stimulus, if there is just one.</summary>
    public int? StatedStimulus =>
        OfKinds(ChannelKind.Stimulus, ChannelKind.Command).Except(Measured).ToList() is [int only] ? only : null;

    /// <summary>Whether the stimulus was rebuilt from a protocol, which may be no more than a test pulse.</summary>
    public bool IsCommand(int index) => _labels[index].Kind == ChannelKind.Command;

    public int IndexOf(string channel) => ChannelLabel.Find(_labels, channel).Index;

    /// <summary>The word that selects a channel: its name, or its number where the name is shared.</summary>
    public string WordFor(int index) =>
        Names.Count(name => name == Names[index]) == 1 ? Names[index] : Invariant($"{ChannelNames.NumberOf(Names, index)}");

    /// <summary>The word for the channel that a user's word selects.</summary>
    public string? Resolve(string? channel)
    {
        if (channel is null)
            return null;
        _namedSegment = ChannelLabel.SegmentWith(_labels, channel, _namedSegment);
        return WordFor(IndexOf(channel));
    }

    /// <summary>The words for a list of channels that is parted by commas. A name may hold commas itself.</summary>
    public string[] ResolveList(string? channels)
    {
        string[] pieces = channels?.Split(',') ?? [];
        List<string> words = [];
        for (int first = 0, end; first < pieces.Length; first = end)
        {
            end = pieces.Length;
            while (end > first + 1 && !IsName(string.Join(',', pieces[first..end])))
                end--;
            words.Add(Resolve(string.Join(',', pieces[first..end]))!);
        }

        return [.. words];

        bool IsName(string text) => Names.Contains(text.Trim(), StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>One recording for each segment. Null reads every channel. A log hears of the progress and the warnings.</summary>
    public IReadOnlyList<Recording> Read(IReadOnlyList<string>? channels, JobLog? log)
    {
        log?.HashInputs();
        var progress = log?.ProgressOf($"Reading {Path.GetFileName(path)}");
        progress?.Report(0);
        var wanted = Options with { Channels = channels };
        var read = held is null ? RecordingFile.ReadSegments(path, wanted, progress) : [held.Read(wanted)];
        Recording[] segments = [.. read.Select(segment => WildSamples.Remove(segment))];

        // Of the later segments, only the first with a trouble speaks.
        log?.Warn([.. segments[0].Warnings, .. segments.Skip(1).SelectMany(segment => segment.Warnings).Take(1)]);
        return segments;
    }

    private int[] OfKinds(params ChannelKind[] kinds) =>
        [.. Enumerable.Range(0, _labels.Count).Where(i => kinds.Contains(_labels[i].Kind) && _labels[i].Fault is null)];
}
