using PhaseFit.Ingest;
using PhaseFit.Ingest.Sources;
using PhaseFit.Reporting;
using PhaseFit.Reporting.Chapters;

namespace PhaseFit.Workflows.Steps;

/// <summary>Gathers what a running job has to tell: its progress, inputs, options, picks and warnings.</summary>
internal sealed class JobLog(IReadOnlyList<string> inputs, IProgress<JobStep>? progress)
{
    // A main file of more bytes is hashed from the start, while the other cores wait for its layout to be found.
    private const long LongFile = 1 << 24;

    private readonly Input? _early = inputs is [var main, ..] && File.Exists(main) && new FileInfo(main).Length > LongFile
        ? new(Path.GetFullPath(main), Task.Run(() => Hash(Path.GetFullPath(main))))
        : null;

    private readonly List<Input> _inputs = [];
    private readonly HashSet<string> _known = [];
    private readonly List<Pick> _picks = [];
    private readonly List<Raised> _warnings = [];

    public static string Version { get; } = typeof(JobLog).Assembly.GetName().Version!.ToString(3);

    /// <summary>The first input, where that is in memory.</summary>
    public HeldRecording? Held { get; init; }

    public ResolvedOptions Options { get; } = new();

    public IReadOnlyList<Warning> Warnings =>
        [.. _warnings.GroupBy(raised => raised.Warning.Code).SelectMany(Merged).OrderBy(WarningKind.BearingOf)];

    public bool HasWarnings => _warnings.Count > 0;

    public void Step(string name, double? share = null)
    {
        Cancellation.Check();
        progress?.Report(new(name, share));
    }

    /// <summary>Reports a step's share that is done, from any thread.</summary>
    public IProgress<double> ProgressOf(string step) => new StepProgress(this, step);

    /// <summary>For a job within this one, whose steps are put under a heading.</summary>
    public IProgress<JobStep> ProgressWithin(string heading) => new HeadedProgress(this, heading);

    /// <summary>Takes the inputs, options and picks of a job within this one for its own.</summary>
    public void Adopt(Report report, string[] exceptOptions)
    {
        var provenance = report.Result.Provenance;
        _known.UnionWith(report.InputPaths);
        _inputs.AddRange(provenance.Inputs.Select(input => new Input(input.Name, Task.FromResult(input.Sha256))));
        _picks.AddRange(report.Result.Picks);
        foreach (var (name, value) in provenance.Options.ExceptBy(exceptOptions, option => option.Key))
            Options.Add(name, value);
        Options.Seed = provenance.Seed;
    }

    public void Pick(string option, string? value, string reason) => _picks.Add(new(option, value, reason));

    /// <summary>In place of an earlier pick of the same option.</summary>
    public void PickAgain(string option, string? value, string reason)
    {
        _picks.RemoveAll(pick => pick.Option == option);
        Pick(option, value, reason);
    }

    /// <summary>The channel is given where the job has several, so that their like warnings can be merged.</summary>
    public void Warn(IEnumerable<Warning> warnings, string? channel = null) =>
        _warnings.AddRange(warnings.Select(warning => new Raised(warning, channel)));

    /// <summary>Starts to hash the job's own files beside the work. Call it once they are known to be readable.</summary>
    public void HashInputs()
    {
        if (_inputs.Count > 0)
            return;
        if (Held is not null)
            _inputs.Add(new(HeldRecording.Name, Task.Run(Held.Sha256)));
        foreach (string path in inputs.Skip(Held is null ? 0 : 1).SelectMany(RecordingFile.FilesOf))
            Add(Path.GetFullPath(path), Path.GetFileName(path));
    }

    /// <summary>Reads a list of trials, and counts its files among the inputs.</summary>
    public IReadOnlyList<TrialRow> AddTrials(string list, ReadOptions reading)
    {
        var trials = TrialList.ReadRows(list, reading);
        HashInputs();
        Options.AddFile("trials", list);
        string folder = Path.GetDirectoryName(Path.GetFullPath(list))!;
        foreach (string path in trials.SelectMany(files => files.Paths).SelectMany(RecordingFile.FilesOf))
            Add(Path.GetFullPath(path), Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/'));
        return trials;
    }

    public Report Finish(string command, IReadOnlyList<Chapter> chapters, int grid)
    {
        HashInputs();
        Options.Add("grid", grid);
        HashedFile[] files = [.. _inputs.Select(input => new HashedFile(input.Name, input.Hash.GetAwaiter().GetResult()))];
        var frame = new Result
        {
            Provenance = new(Version, command, Options.All, Options.Seed, files),
            Picks = _picks,
            Warnings = Warnings,
        };
        return new(frame, chapters, [.. _known], grid);
    }

    /// <summary>Where three or more channels have one kind of trouble, the first one's warning stands for them all.</summary>
    private static IEnumerable<Warning> Merged(IEnumerable<Raised> alike)
    {
        var first = alike.First().Warning;
        string[] channels = [.. alike.Select(raised => raised.Channel).OfType<string>().Distinct()];
        return channels.Length < 3
            ? alike.Select(raised => raised.Warning).Distinct()
            : [first with { Message = $"{first.Message} Likewise for {Listed(channels[1..], most: 12)}." }];
    }

    private static string Hash(string path)
    {
        try
        {
            return Digest.OfFile(path);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read '{path}': {cause.Message}", cause);
        }
    }

    /// <summary>Files are hashed one after another, so that a hundred trials take one thread.</summary>
    private void Add(string path, string name)
    {
        var before = _inputs.Count > 0 ? _inputs[^1].Hash : Task.CompletedTask;
        if (!_known.Add(path))
            return;
        var hash = path == _early?.Name ? _early.Hash : before.ContinueWith(_ => Hash(path), TaskScheduler.Default);
        _inputs.Add(new(name, hash));
    }

    private sealed class StepProgress(JobLog log, string step) : IProgress<double>
    {
        private readonly Lock _gate = new();

        public void Report(double value)
        {
            lock (_gate)
                log.Step(step, value);
        }
    }

    private sealed class HeadedProgress(JobLog log, string heading) : IProgress<JobStep>
    {
        public void Report(JobStep value) => log.Step($"{heading}: {value.Name}", value.Share);
    }

    private sealed record Raised(Warning Warning, string? Channel);

    private sealed record Input(string Name, Task<string> Hash);
}
