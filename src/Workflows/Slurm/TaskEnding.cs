using PhaseFit.Workflows.Studies;

namespace PhaseFit.Workflows.Slurm;

/// <summary>Tells why a task ended before a recording had its result.</summary>
internal static class TaskEnding
{
    /// <summary>How a task's first line in its log starts.</summary>
    public const string Greeting = "PhaseFit starts on ";

    // In order: Slurm's line for any job that it ends holds "CANCELLED AT".
    private static readonly (string State, string[] Signs, string How)[] Endings =
    [
        ("OUT_OF_MEMORY", ["oom-kill", "oom_kill", "exceeded memory limit", "Exceeded job memory limit", "Out of memory",
            "not enough memory", "0x8007000E"], "ran out of memory. Submit again with more --memory."),
        ("TIMEOUT", ["DUE TO TIME LIMIT"], "ran out of time. Submit again with a longer --time."),
        ("NODE_FAIL", ["DUE TO NODE FAILURE"], "lost its node. Submit again."),
        ("PREEMPTED", ["DUE TO PREEMPTION"], "gave way to another job. Submit again."),
        ("CANCELLED", ["CANCELLED AT"], "was cancelled. Submit again."),
    ];

    /// <summary>Slurm soon forgets an ended job, and accounting is optional, so the task's log is the second witness.</summary>
    public static Failure Explain(string task, string? state, string logPath)
    {
        string[]? log = File.Exists(logPath) ? File.ReadAllLines(logPath) : null;

        // A requeued task has started more than once, and only its last try counts.
        string[] said = [.. (log ?? []).Reverse().TakeWhile(line => !line.StartsWith(Greeting, StringComparison.Ordinal))
            .Where(line => line.Trim() != "").Reverse()];
        var stated = Array.Find(Endings, ending => ending.State == state);
        var logged = Array.Find(Endings, ending =>
            said.Any(line => ending.Signs.Any(sign => line.Contains(sign, StringComparison.Ordinal))));

        // A cluster that watches memory by itself reports such a kill as a cancellation or a failure.
        string how = (logged.State == "OUT_OF_MEMORY" ? logged.How : stated.How ?? logged.How) ?? (log, said) switch
        {
            (null, _) => "left no result and no log: it was cancelled before it started, or its node cannot write to the "
                + "folder. Check that the disk is shared and not full, and submit again.",
            (_, []) => "ended without a message: it was killed, as for lack of memory, or lost its node, or the disk is full. "
                + $"Ask 'sacct --jobs {task}', and submit again, if need be with more --memory.",
            _ => $"ended without this result. Its log, {logPath}, says: "
                + (Array.Find(said, line => line.Contains("error", StringComparison.OrdinalIgnoreCase)) ?? said[^1]),
        };
        return new(FailureKind.Stopped, $"Slurm task {task} {how}");
    }
}
