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

/// <summary>Speaks to Slurm through its commands, never through a shell.</summary>
/// <param name="run">Runs a command, given with its arguments, in a folder. Null where the command is not installed.</param>
internal sealed partial class Cluster(Func<string[], string?, ToolReply?> run)
{
    private const int DefaultArraySize = 1001;

    // They would hide jobs or errors, make an array of the job that gathers, block, or pass our allocation for a task's.
    private static readonly string[] MisleadingVariables =
        ["SQUEUE_", "SBATCH_ERROR", "SBATCH_ARRAY_INX", "SBATCH_WAIT", "SLURM_MEM_PER_"];

    public static Cluster Installed { get; } = new(RunProcess);

    public void Require() => Ask(["sbatch", "--version"], "Slurm does not answer");

    /// <summary>The most tasks in one array. Without Slurm, as when a script is only printed, Slurm's default.</summary>
    public int LargestArray()
    {
        string settings = run(["scontrol", "show", "config"], null)?.Output ?? "";
        int size = ArrayLimits().Matches(settings).Select(limit => int.Parse(limit.Groups[1].Value, CultureInfo.InvariantCulture))
            .DefaultIfEmpty(DefaultArraySize).Min();
        return size > 0 ? size : throw new InputException(
            "This cluster allows no job arrays (MaxArraySize is 0). Run 'phasefit batch' without --slurm in a job of your own.");
    }

    /// <summary>Gives the job's id. The job starts in the script's folder, and its log goes there.</summary>
    public string Submit(string script, IEnumerable<string> options)
    {
        // Slurm expands a % even in the working folder of a relative log, so the log gets its full path, escaped.
        string folder = Path.GetDirectoryName(script)!;
        options = options.Select(option => option.Replace("--output=", $"--output={folder.Replace("%", "%%")}/"));
        string reply = Ask(["sbatch", "--parsable", .. options, script], "Slurm rejected the job", folder,
            "Check --partition, --account, --time, --memory and --cpus; under a limit on jobs, lower --tasks.");
        return JobId().Match(reply) is { Success: true } id
            ? id.Groups[1].Value
            : throw new InputException($"sbatch gave no job id, but '{reply.Trim()}'. Look with squeue whether it is queued.");
    }

    public IReadOnlyList<QueuedJob> Jobs(string name) =>
    [
        .. from line in Ask(
               ["squeue", "--noheader", "--all", "--array", "--states=all", $"--name={name}", "--format=%F|%K|%T|%r"],
               "Slurm does not list its jobs").Split('\n')
           let cells = line.Trim().Split('|', 4)
           where cells.Length == 4
           select new QueuedJob(
               cells[0], int.TryParse(cells[1], CultureInfo.InvariantCulture, out int task) ? task : null, cells[2], cells[3]),
    ];

    /// <summary>For work that can go on without Slurm's answer.</summary>
    public IReadOnlyList<QueuedJob> JobsIfKnown(string name)
    {
        try
        {
            return Jobs(name);
        }
        catch (InputException)
        {
            return [];
        }
    }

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
    [GeneratedRegex(@"^([0-9]+)(;.*)?$", RegexOptions.Multiline)]
    private static partial Regex JobId();

    private string Ask(string[] words, string trouble, string? folder = null, string remedy = "Try again when sinfo answers.") =>
        run(words, folder) switch
        {
            null => throw new InputException($"Slurm's command {words[0]} was not found. "
                + "Run this on a login node, with Slurm's module loaded if there is one; or leave out --slurm."),
            { Code: 0 } reply => reply.Output,
            var reply => throw new InputException(
                $"{trouble}: {reply.Error.Trim().ReplaceLineEndings("; ").TrimEnd('.')}. {remedy}"),
        };
}
