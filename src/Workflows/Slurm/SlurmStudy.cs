using PhaseFit.Reporting;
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
    public static void RequireIdle(string folder, Func<Submission, IReadOnlyList<QueuedJob>> jobsOf)
    {
        if (Submission.All(folder).FirstOrDefault() is { } last && jobsOf(last).Any(job => !job.HasEnded))
        {
            string where = last.ClusterName is { } name ? $"--clusters {name} " : "";
            throw new InputException($"Slurm still has jobs for '{folder}'. Wait until --status shows none, "
                + $"or stop them with 'scancel {where}--name {last.JobName}'.");
        }
    }

    /// <summary>Null where every result is current, so that only <see cref="Summarise"/> is left to do.</summary>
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
            {
                place.Reopen([]);
                return null;
            }

            place.Writing(() => SubmitArray(place, submission, request));
            AfterArray(submission, place.RefreshSummary);
        }

        var script = JobScript.ForGathering(submission, request, launcher, submission.ArrayId!);
        AfterArray(submission, () => place.Writing(() =>
            cluster.Submit(submission.Store("gather.sh", script), script.Options, submission.ClusterName)));
        return submission;
    }

    /// <summary>Writes the summary from the stored results. It reads and analyses no recording, as befits a login node.</summary>
    public IReadOnlyList<StudyOutcome> Summarise(IReadOnlyList<StudyCall> calls, string folder)
    {
        var place = new StudyFolder(folder, [.. calls.Select(parse)]);
        using var exclusive = place.Claim();
        return place.Gather();
    }

    /// <summary>The array's script, with its plan stored for a submission by hand. Null where all is current.</summary>
    public string? Script(IReadOnlyList<StudyCall> calls, string folder, SlurmRequest request, IProgress<JobStep>? progress)
    {
        var place = new StudyFolder(folder, [.. calls.Select(parse)]);
        RequireIdle(folder, cluster.JobsIfKnown);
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
        var jobs = cluster.JobsIfKnown(submission);
        foreach (var (index, failure) in Abandoned(submission, submission.ArrayId, place, jobs, _ => true))
            place.Slots[index].MarkFailed(failure);
        return place.Gather();
    }

    /// <summary>Of the latest submission. It writes nothing.</summary>
    public SlurmStatus Status(string folder)
    {
        // The queue is read before the disk, so that a task that ends in between is not taken for lost.
        var (submission, arrayId, jobs) = LatestArray(folder);
        var place = PlaceOf(submission);
        if (place.Slots.Any(slot => slot.IsTakenOver))
        {
            throw new InputException($"Since the array {arrayId}, a run with other options or another version has "
                + $"used '{folder}'. See {Path.Combine(folder, Report.PageName)} for how that stands.");
        }

        var lost = Abandoned(submission, arrayId, place, jobs, job => job?.HasEnded != false).ToDictionary();
        return new(submission,
            [.. place.Slots.Select((slot, i) =>
                lost.TryGetValue(i, out var failure) ? new(slot, false, failure) : slot.Outcome())],
            [.. jobs.Where(job => !job.HasEnded)]);
    }

    private static void AfterArray(Submission submission, Action work)
    {
        try
        {
            work();
        }
        catch (Exception refusal) when (refusal is InputException or NoAnswerException)
        {
            string doubt = refusal is NoAnswerException ? "perhaps " : "";
            throw new InputException($"The array {submission.ArrayId} is queued, but {doubt}not the job that gathers. "
                + $"When the array has ended, repeat this call to write the summary. {refusal.Message}", refusal);
        }
    }

    /// <summary>A study has at most one array that has not ended, since it takes no submission until then.</summary>
    private static string? ActiveArray(IReadOnlyList<QueuedJob> jobs) =>
        jobs.FirstOrDefault(job => job is { Task: not null, HasEnded: false })?.Id;

    private static IEnumerable<(int Index, Failure Failure)> Abandoned(
        Submission submission, string? arrayId, StudyFolder place, IReadOnlyList<QueuedJob> jobs, Func<QueuedJob?, bool> hasEnded)
    {
        var tasks = jobs.Where(job => job.Id == arrayId).ToLookup(job => job.Task);

        // Tasks that were cancelled together before they started are listed as one job, without an index.
        return from task in Enumerable.Range(0, submission.Tasks)
               let job = tasks[task].FirstOrDefault()
               let log = Path.Combine(submission.Folder, Invariant($"phasefit-{arrayId}_{task}.log"))
               let state = job?.State ?? (File.Exists(log) ? null : tasks[null].FirstOrDefault()?.State)
               where hasEnded(job)
               from index in submission.ShareOf(task)
               where place.Slots[index].Outcome() is { IsDone: false, Failure: null }
               select (index, TaskEnding.Explain(Invariant($"{arrayId}_{task}"), state, log));
    }

    private (Submission Submission, string ArrayId, IReadOnlyList<QueuedJob> Jobs) LatestArray(string folder)
    {
        var submission = Submission.All(folder).FirstOrDefault(each => each.IsUnanswered || each.ArrayId is not null)
            ?? throw new InputException(
                $"Nothing was submitted to Slurm for '{folder}'. Give the study's folder of results with --out.");
        var jobs = cluster.Jobs(submission);
        string arrayId = submission.ArrayId ?? ActiveArray(jobs) ?? throw new InputException(
            $"Slurm did not answer the latest submission for '{folder}', and has no job of it. Repeat the call with --slurm.");
        return (submission, arrayId, jobs);
    }

    // The marks come first, since a task may start at once. A rejection must not cost the earlier failures their causes.
    private void SubmitArray(StudyFolder place, Submission submission, SlurmRequest request)
    {
        var script = JobScript.ForTasks(submission, request, launcher);
        string path = submission.Store("tasks.sh", script);
        Action[] restores = [.. place.Slots.Select(slot => slot.SaveMark())];
        place.Reopen([.. submission.Open.Select(index => place.Slots[index])]);
        submission.RecordArray(id: null, cluster.Targets);
        try
        {
            var (id, name) = cluster.Submit(path, script.Options);
            submission.RecordArray(id, name);
        }
        catch (NoAnswerException silence)
        {
            string id = ActiveArray(cluster.JobsIfKnown(submission)) ?? submission.ArrayId ?? throw new InputException(
                $"{silence.Message} It may have accepted the job all the same. In a minute, repeat the call with --status, and "
                + "then with --slurm, which submits only what is neither done nor queued.", silence);
            submission.RecordArray(id, cluster.Targets);
        }
        catch (InputException)
        {
            submission.RecordRejection();
            Array.ForEach(restores, restore => restore());
            throw;
        }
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
