using PhaseFit.Workflows.Studies;

namespace PhaseFit.Workflows.Slurm;

/// <summary>Tells why a task ended before a recording had its result.</summary>
internal static class TaskEnding
{
    /// <summary>Slurm soon forgets an ended job, and accounting is optional, so the task's log is the second witness.</summary>
    public static Failure Explain(string task, string? state, string logPath)
    {
        string[] log = File.Exists(logPath) ? File.ReadAllLines(logPath) : [];
        string how = state switch
        {
            _ when state == "TIMEOUT" || Says("DUE TO TIME LIMIT") => "ran out of time. Submit again with a longer --time.",
            _ when state == "OUT_OF_MEMORY" || Says("oom-kill") || Says("oom_kill") || Says("exceeded memory limit") =>
                "ran out of memory. Submit again with more --memory.",
            _ when state == "NODE_FAIL" || Says("DUE TO NODE FAILURE") => "lost its node. Submit again.",
            _ when state == "PREEMPTED" || Says("DUE TO PREEMPTION") => "gave way to another job. Submit again.",
            _ when state == "CANCELLED" || Says("CANCELLED AT") => "was cancelled. Submit again.",
            _ when (Array.Find(log, line => line.Contains("error", StringComparison.OrdinalIgnoreCase))
                ?? Array.FindLast(log, line => line.Trim() != "")) is { } line =>
                $"ended without this result. Its log, {logPath}, says: {line}",
            _ => "left no result and no log: it was cancelled before it started, or its node cannot write to the folder. "
                + "Check that the disk is shared and not full, and submit again.",
        };
        return new(FailureKind.Stopped, $"Slurm task {task} {how}");

        bool Says(string words) => Array.Exists(log, line => line.Contains(words, StringComparison.Ordinal));
    }
}
