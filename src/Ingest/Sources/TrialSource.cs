namespace PhaseFit.Ingest.Sources;

/// <summary>Several tables with the same channels as the segments of one recording.</summary>
internal sealed class TrialSource : IRecordingSource
{
    private readonly IReadOnlyList<IRecordingSource> _trials;

    /// <summary>For each trial, where each channel is in it.</summary>
    private readonly int[][] _places;

    private TrialSource(IReadOnlyList<IRecordingSource> trials, ReadLog log)
    {
        log.CheckSegments(trials.Count);
        _trials = trials;
        var all = trials.SelectMany(trial => trial.Channels).GroupBy(label => (label.Name, label.Unit)).ToList();
        var shared = all.FindAll(labels => labels.Count() == trials.Count);
        if (shared.Count == 0)
            throw log.Error("Its runs or blocks have no channel in common. Export each to a file of its own.");
        if (shared.Count < all.Count)
        {
            log.Warn(WarningKind.SkippedChannel,
                $"Not all runs or blocks have {Listed([.. all.Except(shared).Select(Title)])}, so that "
                + "is left out. If you need it, export those that have it by themselves.");
        }

        Channels = shared.ConvertAll(labels =>
            labels.First() with { Aliases = [.. labels.SelectMany(label => label.Aliases).Distinct()] });
        _places = [.. trials.Select(trial => trial.Channels.Select(label => (label.Name, label.Unit)).ToList())
            .Select(keys => shared.Select(labels => keys.IndexOf(labels.Key)).ToArray())];

        static string Title(IEnumerable<ChannelLabel> labels) => ReadLog.Quote(labels.First().Name);
    }

    public string Format => _trials[0].Format;

    public IReadOnlyList<ChannelLabel> Channels { get; }

    public static IRecordingSource Of(IReadOnlyList<IRecordingSource> trials, ReadLog log) =>
        trials is [var only] ? only : new TrialSource(trials, log);

    public long ExpectedSamples(int channel) => _trials.Select((trial, i) => trial.ExpectedSamples(_places[i][channel])).Sum();

    public Timing[][] Read(int[] channels, ISampleSink[] sinks, IProgress<double>? progress)
    {
        List<Timing[][]> read = [];
        foreach (var (i, trial) in _trials.Index())
        {
            read.Add(trial.Read(Array.ConvertAll(channels, channel => _places[i][channel]), sinks, null));
            progress?.Report((i + 1.0) / _trials.Count);
        }

        return [.. channels.Select((_, slot) => read.SelectMany(timings => timings[slot]).ToArray())];
    }

    public IEnumerable<Mark> ReadMarks() => [];
}
