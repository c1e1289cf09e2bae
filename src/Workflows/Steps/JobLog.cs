using System.Security.Cryptography;
using PhaseFit.Reporting;
using PhaseFit.Reporting.Chapters;

namespace PhaseFit.Workflows.Steps;

/// <summary>Gathers what a running job has to tell: its progress, inputs, options, picks and warnings.</summary>
internal sealed class JobLog(IReadOnlyList<string> inputs, IProgress<JobStep>? progress)
{
    private readonly List<Input> _inputs = [];
    private readonly HashSet<string> _known = [];
    private readonly List<Pick> _picks = [];
    private readonly List<Warning> _warnings = [];

    public static string Version { get; } = typeof(JobLog).Assembly.GetName().Version!.ToString(3);

    public ResolvedOptions Options { get; } = new();

    public void Step(string name, double? share = null) => progress?.Report(new(name, share));

    public void Pick(string option, string? value, string reason) => _picks.Add(new(option, value, reason));

    /// <summary>The subject is named where a job has several and the message does not name it.</summary>
    public void Warn(IEnumerable<Warning> warnings, string? subject = null)
    {
        foreach (var warning in warnings)
        {
            bool isClear = subject is null || warning.Message.StartsWith(subject + " ", StringComparison.Ordinal);
            var named = isClear ? warning : warning with { Message = $"{subject}: {warning.Message}" };
            if (!_warnings.Contains(named))
                _warnings.Add(named);
        }
    }

    /// <summary>Starts to hash the job's own files beside the work. Call it once they are known to be readable.</summary>
    public void HashInputs()
    {
        foreach (string path in inputs)
            Add(Path.GetFullPath(path), Path.GetFileName(path));
    }

    public void AddInput(string path, string listedIn)
    {
        HashInputs();
        Add(path, Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(listedIn))!, path).Replace(Path.DirectorySeparatorChar, '/'));
    }

    public Report Finish(string command, IReadOnlyList<Chapter> chapters, int grid)
    {
        HashInputs();
        Options.Add("grid", grid);
        InputFile[] files = [.. _inputs.Select(input => new InputFile(input.Name, input.Hash.GetAwaiter().GetResult()))];
        var frame = new Result { Provenance = new(Version, command, Options.All, Options.Seed, files), Picks = _picks, Warnings = _warnings };
        return new(frame, chapters, [.. _known], grid);
    }

    private static string Hash(string path)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16, FileOptions.SequentialScan);
            return Convert.ToHexStringLower(SHA256.HashData(stream));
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
        if (_known.Add(path))
            _inputs.Add(new(name, before.ContinueWith(_ => Hash(path), TaskScheduler.Default)));
    }

    private sealed record Input(string Name, Task<string> Hash);
}
