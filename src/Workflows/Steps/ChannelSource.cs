using PhaseFit.Ingest;

namespace PhaseFit.Workflows.Steps;

/// <summary>The channels that were read for each role, and what the reader warned of.</summary>
internal sealed record Channels(Signal? Signal, Signal? Second, Signal? Stimulus, IReadOnlyList<Warning> Warnings);

/// <summary>A recording whose channels are known by name, and read only when they are needed.</summary>
internal sealed class ChannelSource(string path, ReadOptions options)
{
    public IReadOnlyList<string> Names { get; } = RecordingFile.ChannelNamesOf(path, options with { Channels = null });

    public int IndexOf(string channel) => ChannelNames.Find(Names, channel);

    /// <summary>The word that selects a channel: its name, or its number where the name is shared.</summary>
    public string WordFor(int index) => Names.Count(name => name == Names[index]) == 1 ? Names[index] : Invariant($"{index + 1}");

    /// <summary>The word for the channel that a user's word selects.</summary>
    public string? Resolve(string? channel) => channel is null ? null : WordFor(IndexOf(channel));

    public Channels Read(ChannelRoles roles, JobLog? log)
    {
        List<string> wanted = [.. new[] { roles.Signal, roles.Second, roles.Stimulus }.OfType<string>()];
        var recording = Read(wanted, log);
        return new(Of(roles.Signal), Of(roles.Second), Of(roles.Stimulus), recording.Warnings);

        Signal? Of(string? word) => word is null ? null : recording.Channels[wanted.IndexOf(word)];
    }

    /// <summary>Null reads every channel. A log hears of the progress and the warnings.</summary>
    public Recording Read(IReadOnlyList<string>? channels, JobLog? log)
    {
        log?.HashInputs();
        var progress = log is null ? null : new ReadProgress(log, $"Reading {Path.GetFileName(path)}");
        progress?.Report(0);
        var recording = RecordingFile.Read(path, options with { Channels = channels }, progress);
        log?.Warn(recording.Warnings);
        return recording;
    }

    private sealed class ReadProgress(JobLog log, string step) : IProgress<double>
    {
        public void Report(double value) => log.Step(step, value);
    }
}
