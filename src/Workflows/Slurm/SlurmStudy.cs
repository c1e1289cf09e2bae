using PhaseFit.Workflows.Studies;

namespace PhaseFit.Workflows.Slurm;

/// <summary>How a submission stands: every recording's outcome so far, and its jobs that have not ended.</summary>
internal sealed record SlurmStatus(Submission Submission, IReadOnlyList<StudyOutcome> Outcomes, IReadOnlyList<QueuedJob> Active);

/// <summary>
/// A study as a job array and a job that gathers. Tasks fill the same slots as a local run does, so either can go on from
/// the other, and submitting again does only what has no current result.
/// </summary>
/// <param name="cluster">Slurm's commands.</param>
/// <param name="parse">Makes a stored call's job.</param>
/// <param name="launcher">The words that start <c>phasefit</c> on a node.</param>
internal sealed class SlurmStudy(Cluster cluster, Func<StudyCall, StudyEntry> parse, IReadOnlyList<string> launcher)
{
    // A login node is shared, and only reads the inputs here.
    private const int CheckingThreads = 2;

    /// <summary>Refuses a folder that queued jobs will write to.</summary>
    public static void RequireIdle(string folder, Func<string, IReadOnlyList<QueuedJob>> jobsNamed)
    {
        if (Submission.All(folder).FirstOrDefault() is { } last && jobsNamed(last.JobName).Any(job => !job.HasEnded))
        {
            throw new InputException($"Slurm still has jobs for '{folder}'. Wait until --status shows none, "
                + $"or stop them with 'scancel --name {last.JobName}'.");
        }
    }

    /// <summary>Null where every result is current.</summary>
    public Submission? Submit(IReadOnlyList<StudyCall> calls, string folder, SlurmRequest request, IProgress<JobStep>? progress)
    {
        var place = new StudyFolder(folder, [.. calls.Select(parse)]);
        cluster.Require();
        if (!OperatingSystem.IsWindows() && Path.GetFullPath(folder).Contains('\\'))
            throw new InputException($"Slurm cannot write logs under '{folder}', for its backslash. Choose another --out.");

        // Asked before the claim, which would keep a gathering job out; and after it, against a submission in between.
        RequireIdle(folder, cluster.Jobs);
        Submission? submission;
        using (place.Claim())
        {
            RequireIdle(folder, cluster.Jobs);
            submission = Plan(place, calls, folder, request, progress);
            if (submission is null)
                return null;
            place.Reopen([.. submission.Open.Select(index => place.Slots[index])]);
            var script = JobScript.ForTasks(submission, request, launcher);
            place.Writing(() => submission.RecordArray(cluster.Submit(submission.Store("tasks.sh", script), script.Options)));
        }

        try
        {
            var script = JobScript.ForGathering(submission, request, launcher, submission.ArrayId!);
            place.Writing(() => cluster.Submit(submission.Store("gather.sh", script), script.Options));
            return submission;
        }
        catch (InputException refusal)
        {
            throw new InputException($"The array {submission.ArrayId} is queued, but not the job that gathers. "
                + $"When the array has ended, repeat this call to write the summary. {refusal.Message}", refusal);
        }
    }

    /// <summary>The array's script, with its plan stored for a submission by hand. Null where all is current.</summary>
    public string? Script(IReadOnlyList<StudyCall> calls, string folder, SlurmRequest request, IProgress<JobStep>? progress)
    {
        var place = new StudyFolder(folder, [.. calls.Select(parse)]);
        using var exclusive = place.Claim();
        var plan = Plan(place, calls, folder, request, progress);
        return plan is null ? null : JobScript.ForTasks(plan, request, launcher).Text;
    }

    /// <summary>Does one task's share, with the cores and the memory that this process may use.</summary>
    public IReadOnlyList<StudyOutcome> RunTask(Submission submission, int task)
    {
        Slot[] slots =
            [.. submission.ShareOf(task).Select(index => new Slot(submission.StudyPath, parse(submission.Calls[index])))];

        // Slurm may run a task twice, as after the loss of a node.
        var open = StudyRunner.FindOpen(slots, Environment.ProcessorCount, progress: null);
        foreach (var slot in slots.Except(open))
            slot.MarkDone();
        StudyRunner.Analyse(open, Environment.ProcessorCount, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, progress: null);
        return Array.ConvertAll(slots, slot => slot.Outcome());
    }

    /// <summary>Records why tasks left recordings undone, while Slurm still knows, and writes the summary.</summary>
    public IReadOnlyList<StudyOutcome> Gather(Submission submission)
    {
        var place = PlaceOf(submission);
        using var exclusive = place.Claim();
        foreach (var (index, failure) in Abandoned(submission, place, cluster.JobsIfKnown(submission.JobName), _ => true))
            place.Slots[index].MarkFailed(failure);
        return place.Gather();
    }

    /// <summary>Of the latest submission. It writes nothing.</summary>
    public SlurmStatus Status(string folder)
    {
        var submission = Submission.All(folder).FirstOrDefault(each => each.ArrayId is not null) ?? throw new InputException(
            $"Nothing was submitted to Slurm for '{folder}'. Give the study's folder of results with --out.");

        // The queue is read before the disk, so that a task that ends in between is not taken for lost.
        var jobs = cluster.Jobs(submission.JobName);
        var place = PlaceOf(submission);
        var lost = Abandoned(submission, place, jobs, job => job?.HasEnded != false).ToDictionary();
        return new(submission,
            [.. place.Slots.Select((slot, i) =>
                lost.TryGetValue(i, out var failure) ? new(slot, false, failure) : slot.Outcome())],
            [.. jobs.Where(job => !job.HasEnded)]);
    }

    private static IEnumerable<(int Index, Failure Failure)> Abandoned(
        Submission submission, StudyFolder place, IReadOnlyList<QueuedJob> jobs, Func<QueuedJob?, bool> hasEnded)
    {
        string? arrayId = submission.ArrayId;
        var tasks = jobs.Where(job => job.Id == arrayId).ToLookup(job => job.Task);
        return from task in Enumerable.Range(0, submission.Tasks)
               let job = tasks[task].FirstOrDefault()
               where hasEnded(job)
               let name = Invariant($"{arrayId}_{task}")
               from index in submission.ShareOf(task)
               where place.Slots[index].Outcome() is { IsDone: false, Failure: null }
               select (index, TaskEnding.Explain(name, job?.State, Path.Combine(submission.Folder, $"phasefit-{name}.log")));
    }

    private StudyFolder PlaceOf(Submission submission) => new(submission.StudyPath, [.. submission.Calls.Select(parse)]);

    private Submission? Plan(
        StudyFolder place, IReadOnlyList<StudyCall> calls, string folder, SlurmRequest request, IProgress<JobStep>? progress)
    {
        var stale = StudyRunner.FindOpen(place.Slots, CheckingThreads, progress).ToHashSet();
        int[] open = [.. Enumerable.Range(0, calls.Count).Where(index => stale.Contains(place.Slots[index]))];
        if (open.Length == 0)
            return null;
        int tasks = Math.Min(Math.Min(open.Length, request.MostTasks ?? int.MaxValue), cluster.LargestArray());
        return place.Writing(() => Submission.Create(folder, calls, open, tasks));
    }
}
