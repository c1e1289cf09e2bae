using PhaseFit.Ingest.Sources;
using PhaseFit.PhaseEstimation.Summaries;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Picking;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>
/// Finds the rhythm of every channel by itself, with its period, amplitude, damping and phase, or says why it has none. Given a
/// drive, it also says which channels are entrained.
/// </summary>
public sealed record RhythmsJob(string Path) : RecordingJob
{
    /// <summary>The channels to look at. Null takes <see cref="RecordingJob.Signal"/> if that is given, and else all.</summary>
    public IReadOnlyList<string>? Signals { get; init; }

    /// <summary>The channel of a periodic drive. Its cycles start at its rising edge.</summary>
    public string? Drive { get; init; }

    /// <summary>The period of a drive that was not recorded, in seconds. Its cycles start at time 0.</summary>
    public double? DrivePeriod
    {
        get;
        init => field = value is { } seconds ? Guard.Positive(seconds, nameof(DrivePeriod)) : null;
    }

    internal override string Command => "rhythms";

    internal override IReadOnlyList<string> Inputs => [Path];

    /// <summary>The job for a recording in memory.</summary>
    public static RhythmsJob Of(Recording recording) => new(HeldRecording.Name) { Held = new(recording) };

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        if (Drive is not null && DrivePeriod is not null)
            throw new InputException("Give the drive as a channel with --drive, or by --drive-period, but not both.");
        if (SecondSignal is not null)
            throw new InputException("A table of rhythms takes each channel by itself. Leave out the second signal.");
        var source = new ChannelSource(Path, Reading, Held);
        string? drive = source.Resolve(Drive);
        var named = (Signals ?? (Signal is null ? null : [Signal]))?.Select(channel => source.Resolve(channel)!).ToList();
        List<string> words = [.. (named ?? source.Measured.Select(source.WordFor)).Distinct().Where(word => word != drive)];
        if (words.Count == 0)
            throw new InputException($"The drive leaves no channel. The recording has {ChannelNames.List(source.Names)}.");

        var recording = Longest(source.Read(drive is null ? words : [.. words, drive], log), log);
        var channels = OpenChannel.OfEach([.. words.Zip(recording.Channels)], Method, stimulus: null, log);
        log.Options.AddList("signals", named is null ? [] : words);
        log.Options.Add("drive", drive);
        log.Options.Add("drive-period", DrivePeriod);
        log.Options.Add(this, new(null, null, null), events: null);
        var periodic = DrivePeriod is { } period ? new PeriodicDrive(period) : null;
        return RhythmChapters.Of(channels, drive is null ? periodic : DriveOf(recording.Channels[^1]), log);
    }

    private static PeriodicDrive DriveOf(Signal channel)
    {
        try
        {
            return RhythmChapters.DriveOf(channel);
        }
        catch (UnanswerableException refusal)
        {
            throw new UnanswerableException($"The drive must be periodic. {refusal.Message} Or give --drive-period.");
        }
    }

    private static Recording Longest(IReadOnlyList<Recording> segments, JobLog log)
    {
        var (index, longest) = segments.Index().MaxBy(segment => segment.Item.Channels[0].Time.Count);
        if (segments.Count > 1)
            log.Pick("segment", Invariant($"{index + 1}"), $"It is the longest of {Counted(segments.Count, "segment")}.");
        return longest;
    }
}
