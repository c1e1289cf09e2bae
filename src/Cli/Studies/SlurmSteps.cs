using System.CommandLine;
using System.Runtime.InteropServices;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Reporting;
using PhaseFit.Reporting.Studies;
using PhaseFit.Workflows.Slurm;
using PhaseFit.Workflows.Studies;

namespace PhaseFit.Cli.Studies;

/// <summary>What <c>batch</c> does on a cluster: for the user on a login node, and for the job scripts on the others.</summary>
internal sealed class SlurmSteps(CallParser parser, Screen screen)
{
    private readonly ValueOption _submission = new("--submission", "DIR", "A folder with a plan.") { Hidden = true };
    private readonly ValueOption _task = new("--task", "N", "Do this task of the plan.") { Hidden = true };
    private readonly Option<bool> _gather = new("--gather") { Hidden = true };

    /// <summary>Only job scripts use them.</summary>
    public IEnumerable<Option> HiddenOptions => [_submission, _task, _gather];

    private SlurmStudy Study => new(Cluster.Installed, parser.EntryFor, Launcher());

    /// <summary>The exit code of a job script's call; null for any other call.</summary>
    public int? RunForScript(ParseResult call)
    {
        if (_submission.Text(call) is not { } folder)
        {
            return _task.Text(call) is null && !call.GetValue(_gather)
                ? null
                : throw new InputException("--task and --gather are for job scripts. For the array's size, use --tasks.");
        }

        var submission = Submission.Read(folder)
            ?? throw new InputException($"There is no plan in '{folder}'. Check that this node sees it, and submit again.");
        if (call.GetValue(_gather))
            return StudyOutput.Print(Study.Gather(submission), submission.StudyPath, screen);
        int task = _task.Whole(call, 0, submission.Tasks - 1)
            ?? throw new InputException("--submission needs --task or --gather.");
        screen.Line(TaskEnding.Greeting + $"{Environment.MachineName}, with {Counted(Environment.ProcessorCount, "core")} "
            + Invariant($"and a heap of {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20} MB."));
        return StudyOutput.Complain(Study.RunTask(submission, task), screen);
    }

    public int Submit(IReadOnlyList<StudyCall> calls, string folder, SlurmRequest request)
    {
        Submission? submission;
        using (var progress = new ProgressLine(screen))
            submission = Study.Submit(calls, folder, request, progress);
        if (submission is null)
            return StudyOutput.Print(Study.Summarise(calls, folder), folder, screen);
        screen.Line(Invariant($"Submitted {submission.Open.Length:N0} of {Counted(calls.Count, "recording")} as the array ")
            + $"{submission.ArrayId} of {Counted(submission.Tasks, "task")}, and a job that gathers.");
        screen.Line("Repeat this call with --status to see how it stands, or as it is to resubmit what failed.");
        screen.Line($"Logs:   {submission.Folder}");
        screen.Line($"Report: {Path.Combine(folder, Report.PageName)}, when all have ended");
        return App.Done;
    }

    public int PrintScript(IReadOnlyList<StudyCall> calls, string folder, SlurmRequest request)
    {
        string? script;
        using (var progress = new ProgressLine(screen))
            script = Study.Script(calls, folder, request, progress);

        // Its paths must reach the shell unchanged; only a terminal gets them without control codes.
        screen.Output.Write(Console.IsOutputRedirected || script is null
            ? script
            : string.Join('\n', script.Split('\n').Select(PlainText.Printable)));
        screen.Remark(script is null
            ? "Every result is up to date, so there is no script."
            : "Nothing was submitted. If you give this script to sbatch, repeat the call afterwards with --slurm, to gather.");
        return App.Done;
    }

    public int PrintStatus(string folder)
    {
        var (submission, outcomes, active) = Study.Status(folder);
        int done = outcomes.Count(outcome => outcome.IsDone), failed = outcomes.Count(outcome => outcome.Failure is not null);
        screen.Line(Invariant($"{Counted(outcomes.Count, "recording")}: {done:N0} done, {failed:N0} failed, ")
            + Invariant($"{outcomes.Count - done - failed:N0} to come."));
        foreach (var ((id, state), count) in active.Where(job => job.Task is not null).CountBy(job => (job.Id, StateOf(job))))
            screen.Line($"Array {id}: {Counted(count, "task")} {state}.");
        foreach (var job in active.Where(job => job.Task is null))
            screen.Line($"Job {job.Id}, which gathers: {StateOf(job)}.");
        bool hasSummary = StudyReport.IsFinished(folder);
        if (active.Count == 0)
        {
            screen.Line("No job is queued." + (done < outcomes.Count ? " Repeat the call with --slurm to resubmit the rest."
                : hasSummary ? "" : " Repeat the call with --slurm to write the summary."));
        }

        if (hasSummary)
            screen.Line($"Report: {Path.Combine(folder, Report.PageName)}");
        return StudyOutput.Complain(outcomes, screen);
    }

    private static string StateOf(QueuedJob job) =>
        job.State.ToLowerInvariant() + (job.Reason is "None" ? "" : $" ({job.Reason})");

    // By full paths, since some clusters pass no PATH or DOTNET_ROOT on to a job.
    private static string[] Launcher()
    {
        string host = Path.GetFullPath("../../../dotnet", RuntimeEnvironment.GetRuntimeDirectory());
        string program = Path.Combine(AppContext.BaseDirectory, "phasefit.dll");
        return File.Exists(host) && File.Exists(program) ? [host, program] : [Environment.ProcessPath!];
    }
}
