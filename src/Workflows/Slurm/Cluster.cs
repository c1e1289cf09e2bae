using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace PhaseFit.Workflows.Slurm;

internal sealed record ToolReply(int Code, string Output, string Error = "");

/// <summary>A job or an array's task as squeue lists it. Ended ones stay listed for a few minutes.</summary>
internal sealed record QueuedJob(string Id, int? Task, string State, string Reason)
{
    public bool HasEnded => State is "COMPLETED" or "CANCELLED" or "FAILED" or "TIMEOUT" or "OUT_OF_MEMORY" or "NODE_FAIL"
        or "PREEMPTED" or "BOOT_FAIL" or "DEADLINE" or "REVOKED";
}

/// <summary>sbatch got no answer, so the job may be queued or not.</summary>
internal sealed class NoAnswerException(string message) : Exception(message);

/// <summary>Speaks to Slurm through its commands, never through a shell.</summary>
/// <param name="run">Runs a command, given with its arguments, in a folder. Null where the command is not installed.</param>
internal sealed partial class Cluster(Func<string[], string?, ToolReply?> run)
{
    private const int DefaultArraySize = 1001;

    // They would hide jobs or errors, make an array of the job that gathers, block, or pass our allocation for a task's.
    private static readonly string[] MisleadingVariables =
        ["SQUEUE_", "SBATCH_ERROR", "SBATCH_ARRAY_INX", "SBATCH_WAIT", "SLURM_MEM_PER_"];

    public static Cluster Installed { get; } = new(RunProcess)
    {
        Targets = Variable("SBATCH_CLUSTERS") ?? Variable("SLURM_CLUSTERS"),
    };

    /// <summary>
    /// The clusters that sbatch chooses from, or null for the local one. No other command heeds SBATCH_CLUSTERS.
    /// </summary>
    public string? Targets { get; init; }

    public void Require() => Ask(["sbatch", "--version"], "Slurm does not answer");

    /// <summary>The most tasks in one array. Without Slurm, as when a script is only printed, Slurm's default.</summary>
    public int LargestArray()
    {
        string?[] names = Targets is null ? [null] : [.. Targets.Split(',')];
        string settings = string.Join('\n', names.Select(name => run(["scontrol", .. On(name), "show", "config"], null)?.Output));
        int size = ArrayLimits().Matches(settings).Select(limit => int.Parse(limit.Groups[1].Value, CultureInfo.InvariantCulture))
            .DefaultIfEmpty(DefaultArraySize).Min();
        return size > 0 ? size : throw new InputException(
            "This cluster allows no job arrays (MaxArraySize is 0). Run 'phasefit batch' without --slurm in a job of your own.");
    }

    /// <summary>
    /// Gives the job's id, and its cluster unless that is the local one. The job starts in the script's folder, and its log
    /// goes there.
    /// </summary>
    /// <exception cref="NoAnswerException">The job may have been accepted all the same.</exception>
    public (string Id, string? Cluster) Submit(string script, IEnumerable<string> options, string? cluster = null)
    {
        // Slurm expands a % even in the working folder of a relative log, so the log gets its full path, escaped.
        string folder = Path.GetDirectoryName(script)!;
        options = options.Select(option => option.Replace("--output=", $"--output={folder.Replace("%", "%%")}/"));
        var reply = run(["sbatch", "--parsable", .. On(cluster), .. options, script], folder);
        if (reply is { Code: not 0 } && LostReply().IsMatch(reply.Error))
            throw new NoAnswerException($"Slurm did not answer: {OnOneLine(reply.Error)}.");
        string output = OutputOf(reply, "sbatch", "Slurm rejected the job",
            "Check --partition, --account, --time, --memory and --cpus; under a limit on jobs, lower --tasks.");
        return JobId().Match(output) is { Success: true, Groups: var job }
            ? (job[1].Value, job[2].Success ? job[2].Value : null)
            : throw new NoAnswerException($"sbatch gave no job id, but '{output.Trim()}'.");
    }

    /// <summary>Those of a submission's study, on the cluster that it went to.</summary>
    public IReadOnlyList<QueuedJob> Jobs(Submission submission) =>
    [
        .. from line in Ask(
               ["squeue", .. On(submission.ClusterName ?? Targets), "--noheader", "--all", "--array", "--states=all",
                   $"--name={submission.JobName}", "--format=%F|%K|%T|%r"],
               "Slurm does not list its jobs").Split('\n')
           let cells = line.Trim().Split('|', 4)
           where cells.Length == 4
           select new QueuedJob(
               cells[0], int.TryParse(cells[1], CultureInfo.InvariantCulture, out int task) ? task : null, cells[2], cells[3]),
    ];

    /// <summary>For work that can go on without Slurm's answer.</summary>
    public IReadOnlyList<QueuedJob> JobsIfKnown(Submission submission)
    {
        try
        {
            return Jobs(submission);
        }
        catch (InputException)
        {
            return [];
        }
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is [_, ..] value ? value : null;

    private static string[] On(string? clusters) => clusters is null ? [] : [$"--clusters={clusters}"];

    private static string OnOneLine(string error) => error.Trim().ReplaceLineEndings("; ").TrimEnd('.');

    private static ToolReply? RunProcess(string[] words, string? folder)
    {
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string name in start.Environment.Keys.ToArray())
        {
            if (Array.Exists(MisleadingVariables, prefix => name.StartsWith(prefix, StringComparison.Ordinal)))
                start.Environment.Remove(name);
        }

        try
        {
            using var process = Process.Start(start)!;
            var error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new(process.ExitCode, output, error.GetAwaiter().GetResult());
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    [GeneratedRegex(@"\b(?:MaxArraySize|max_array_tasks) *= *([0-9]{1,9})", RegexOptions.IgnoreCase)]
    private static partial Regex ArrayLimits();

    // The id may be followed by the cluster's name, and a site's wrapper may print lines of its own.
    [GeneratedRegex(@"^([0-9]+)(?:;(\S+))?\s*$", RegexOptions.Multiline)]
    private static partial Regex JobId();

    // The ways in which a request can fail after it has been sent.
    [GeneratedRegex("timed out|Zero Bytes were transmitted|Connection reset|receive failure", RegexOptions.IgnoreCase)]
    private static partial Regex LostReply();

    private static string OutputOf(ToolReply? reply, string command, string trouble, string remedy) => reply switch
    {
        null => throw new InputException($"Slurm's command {command} was not found. "
            + "Run this on a login node, with Slurm's module loaded if there is one; or leave out --slurm."),
        { Code: 0 } => reply.Output,
        _ => throw new InputException($"{trouble}: {OnOneLine(reply.Error)}. {remedy}"),
    };

    private string Ask(string[] words, string trouble) =>
        OutputOf(run(words, null), words[0], trouble, "Try again when sinfo answers.");
}
