using static PhaseFit.Reporting.PlainText;

namespace PhaseFit.Workflows.Slurm;

/// <summary>A script for sbatch. It names no recording: those are in the submission's plan, which no shell reads.</summary>
/// <param name="Options">Also given on sbatch's command line, since a site's SBATCH_ variables outrank a script's lines.</param>
/// <param name="Text">The whole script.</param>
internal sealed record JobScript(IReadOnlyList<string> Options, string Text)
{
    // Not every cluster confines a job, so the runtime is told. It needs 100 MB for itself, and some beside its heap.
    private const string Limits = """
        # Keep to the cores and the memory that this job was given.
        export DOTNET_PROCESSOR_COUNT="${SLURM_CPUS_PER_TASK:-1}"
        megabytes="${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * DOTNET_PROCESSOR_COUNT))}"
        if [ "$megabytes" -gt 0 ]; then
          heap=$((megabytes > 150 ? (megabytes - 100) * 9 / 10 : 45))
          export DOTNET_GCHeapHardLimit="$(printf %x $((heap * 1048576)))"
        fi
        """;

    /// <summary>The launcher is the words that start <c>phasefit</c> on a node.</summary>
    public static JobScript ForTasks(Submission submission, SlurmRequest request, IReadOnlyList<string> launcher)
    {
        string throttle = request.MostAtOnce is { } most ? Invariant($"%{most}") : "";
        return Of(submission, launcher, "--task \"$SLURM_ARRAY_TASK_ID\"",
        [
            Invariant($"--array=0-{submission.Tasks - 1}{throttle}"), "--output=phasefit-%A_%a.log",
            Invariant($"--cpus-per-task={request.Cpus}"), .. request.Options,
        ]);
    }

    /// <summary>It starts when all the array's tasks have ended, in whatever way.</summary>
    public static JobScript ForGathering(
        Submission submission, SlurmRequest request, IReadOnlyList<string> launcher, string arrayId) =>
        Of(submission, launcher, "--gather",
            [$"--dependency=afterany:{arrayId}", "--output=gather.log", "--cpus-per-task=1", .. request.Options]);

    private static JobScript Of(Submission submission, IReadOnlyList<string> launcher, string step, string[] own)
    {
        string[] options = [$"--job-name={submission.JobName}", "--nodes=1", "--ntasks=1", .. own];
        return new(options, string.Join('\n',
        [
            "#!/bin/sh", .. options.Select(option => $"#SBATCH {option}"), "", Limits, "",
            $"exec {string.Join(' ', launcher.Select(ShellQuoted))} batch --submission {ShellQuoted(submission.Folder)} {step}",
            "",
        ]));
    }
}
