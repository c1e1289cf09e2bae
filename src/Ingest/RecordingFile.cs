using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest;

/// <summary>
/// Reads a recording from a file, whose format is told by its content. A folder or a list of files is read as the
/// channels of one recording. Progress runs from 0 to 1.
/// </summary>
public static class RecordingFile
{
    /// <summary>Reads the channels into memory.</summary>
    /// <exception cref="InputException">
    /// The file cannot be read, has no time base, can be read in two ways, or has several segments and none was picked.
    /// </exception>
    public static Recording Read(string path, ReadOptions? options = null, IProgress<double>? progress = null) =>
        Read([path], options, progress);

    /// <inheritdoc cref="Read(string, ReadOptions?, IProgress{double}?)"/>
    public static Recording Read(IReadOnlyList<string> paths, ReadOptions? options = null, IProgress<double>? progress = null)
    {
        var log = LogFor(paths);
        Recording[] segments = Use(paths, options, log, source =>
            StoredColumns.Read(source, options, log, progress) is { } columns
                ? [new(TimeWindow.Cut([columns], options, log)[0], log.Warnings)]
                : ReadSegments(source, options, log, progress));
        return segments is [var only] ? only : throw log.Error(
            Invariant($"It holds {segments.Length:N0} segments (sweeps or blocks), which are never joined. ")
            + "Pick one with --segment N (ReadOptions.Segment), counted from 1.");
    }

    /// <summary>One recording for each sweep, block or stretch between gaps. The warnings are on the first.</summary>
    /// <exception cref="InputException">The file cannot be read, has no time base, or can be read in two ways.</exception>
    public static IReadOnlyList<Recording> ReadSegments(
        string path, ReadOptions? options = null, IProgress<double>? progress = null) => ReadSegments([path], options, progress);

    /// <inheritdoc cref="ReadSegments(string, ReadOptions?, IProgress{double}?)"/>
    public static IReadOnlyList<Recording> ReadSegments(
        IReadOnlyList<string> paths, ReadOptions? options = null, IProgress<double>? progress = null)
    {
        var log = LogFor(paths);
        return Use(paths, options, log, source => ReadSegments(source, options, log, progress));
    }

    /// <summary>The annotations and triggers of all segments, by name, in seconds on the recording's clock.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static IReadOnlyList<EventTimes> ReadEvents(string path, ReadOptions? options = null) =>
        Use([path], options, new ReadLog(path), source => Mark.Gather(source.ReadMarks()));

    /// <summary>
    /// Summarises all segments without keeping them. Where a file can be read in two ways, takes one and warns.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static FileSummary Inspect(string path, ReadOptions? options = null, IProgress<double>? progress = null)
    {
        var log = new ReadLog(path) { ToleratesAmbiguity = true };
        return Use([path], options, log, source =>
        {
            int[] channels = source.Channels.Count == 0 ? [] : Select(source, options, _ => true);
            var tallies = Array.ConvertAll(channels, _ => new SampleTally());
            var timings = source.Read(channels, tallies, progress);
            var events = Mark.Gather(source.ReadMarks());
            if (options?.Segment is not null)
                log.Note("The summary covers all segments.");
            int[] numbers = ChannelLabel.NamesOf(source.Channels).Numbers;
            if (source.Channels.Any(label => label.Aliases.Any(alias => alias is { Number: not null, Segment: not null })))
                log.Note("The lower numbers count the file's own columns or arrays, and each picks one segment of a channel.");
            progress?.Report(1);
            return new FileSummary
            {
                Numbers = Array.ConvertAll(channels, i => numbers[i]),
                Format = source.Format,
                Segments = timings.Length == 0 ? 0 : timings.Max(segments => segments.Length),
                Channels = [.. tallies.Select(
                    (sum, i) => sum.Summarise(source.Channels[channels[i]], Timing.MeanRate(timings[i])))],
                Events = [.. events.Select(times => new EventSummary(times.Name, times.Times.Length))],
                Findings = log.Findings,
                Warnings = log.Warnings,
            };
        });
    }

    /// <summary>All channels, without reading their samples.</summary>
    internal static IReadOnlyList<ChannelLabel> ChannelsOf(string path, ReadOptions? options) =>
        Use([path], options, new ReadLog(path), LabelsOf);

    /// <summary>
    /// Every file that a read touches: a folder's members, or a header with its files of samples and events.
    /// </summary>
    internal static IReadOnlyList<string> FilesOf(string path) => Workspace.Use(path, workspace =>
    {
        foreach (string member in Directory.Exists(path) ? FileSet.Recordings(Directory.GetFiles(path)) : [path])
            Formats.OpenCompanions(workspace.Open(member), new ReadLog(member));
        return workspace.Paths.ToArray();
    });

    private static ReadLog LogFor(IReadOnlyList<string> paths) => new(string.Join(", ", paths));

    private static T Use<T>(IReadOnlyList<string> paths, ReadOptions? options, ReadLog log, Func<IRecordingSource, T> read)
    {
        foreach (string path in paths)
            ArgumentNullException.ThrowIfNull(path);
        return Workspace.Use(string.Join(", ", paths), workspace => read(FileSet.Open(workspace, paths, options ?? new(), log)));
    }

    private static Recording[] ReadSegments(
        IRecordingSource source, ReadOptions? options, ReadLog log, IProgress<double>? progress)
    {
        int[] channels = Select(source, options, label => label.Kind != ChannelKind.Apart);
        var buffers = SampleBuffer.Allocate(Array.ConvertAll(channels, source.ExpectedSamples), log);
        var timings = source.Read(channels, buffers, progress);
        var labels = Array.ConvertAll(channels, i => source.Channels[i]);
        int? wanted = options?.Segment ?? NamedSegment(source, options);
        var whole = Split(labels, buffers, timings, wanted, log);
        progress?.Report(1);
        var segments = TimeWindow.Cut(whole, options, log);
        return [.. segments.Select((signals, i) => new Recording(signals, i == 0 ? log.Warnings : null)
        {
            Aliases = StoredColumns.AliasesOf(labels, signals, wanted ?? (segments.Count == whole.Count ? i + 1 : null),
                withNumbers: options?.Channels is null && timings[0].Length == 1),
        })];
    }

    private static List<Signal[]> Split(ChannelLabel[] labels, SampleBuffer[] buffers, Timing[][] timings,
        int? wanted, ReadLog log)
    {
        int count = timings[0].Length;
        if (Array.FindIndex(timings, segments => segments.Length != count) is >= 0 and int odd)
        {
            throw log.Error(
                $"{ReadLog.Quote(labels[0].Name)} has {Counted(count, "segment")} and {ReadLog.Quote(labels[odd].Name)} "
                + Invariant($"has {timings[odd].Length:N0}. Name only channels that were recorded together."));
        }

        if (wanted < 1 || wanted > count)
            throw log.Error(Invariant($"There is no segment {wanted}. Give --segment a number from 1 to {count}."));
        var rest = Array.ConvertAll(buffers, buffer => buffer.Samples);
        List<Signal[]> segments = [];
        for (int segment = 0; segment < count; segment++)
        {
            var signals = wanted is null || wanted == segment + 1 ? new Signal[labels.Length] : null;
            for (int i = 0; i < labels.Length; i++)
            {
                var timing = timings[i][segment];
                signals?[i] = new(labels[i].Name, timing.TimeBase.Value, rest[i][..(int)timing.Count], labels[i].Unit);
                rest[i] = rest[i][(int)timing.Count..];
            }

            if (signals is not null)
                segments.Add(signals);
        }

        return segments;
    }

    private static IReadOnlyList<ChannelLabel> LabelsOf(IRecordingSource source) => source.Channels.Count > 0
        ? source.Channels
        : throw new InputException($"The file ({source.Format}) holds events but no channel. Give it with --events.");

    private static int[] Select(IRecordingSource source, ReadOptions? options, Func<ChannelLabel, bool> byDefault)
    {
        var labels = LabelsOf(source);
        if (options?.Channels is not { } wanted)
        {
            return labels.All(label => label.Fault is not null)
                ? throw labels[0].Fault!
                : [.. Enumerable.Range(0, labels.Count).Where(i => byDefault(labels[i]))];
        }

        if (wanted.Count == 0)
        {
            throw new InputException("No channel was asked for. Give one or more of these: "
                + $"{ChannelNames.List(ChannelLabel.NamesOf(labels))}.");
        }

        int[] channels = [.. wanted.Select(word => ChannelLabel.Find(labels, word).Index).Distinct()];
        return channels.Select(i => labels[i].Fault).OfType<InputException>().FirstOrDefault() is { } fault
            ? throw fault
            : channels;
    }

    private static int? NamedSegment(IRecordingSource source, ReadOptions? options) =>
        options?.Channels?.Aggregate((int?)null, (segment, word) => ChannelLabel.SegmentWith(source.Channels, word, segment));
}
