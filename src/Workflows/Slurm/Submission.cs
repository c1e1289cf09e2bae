using System.Globalization;
using PhaseFit.Reporting.Json;
using PhaseFit.Workflows.Steps;
using PhaseFit.Workflows.Studies;

namespace PhaseFit.Workflows.Slurm;

/// <summary>One round of work on the cluster, in the study's folder <c>slurm/N</c>: its plan, scripts and logs.</summary>
/// <param name="Folder">A full path.</param>
/// <param name="JobName">The same in all of a study's rounds, so that squeue finds their jobs whoever submitted them.</param>
/// <param name="Calls">The whole study, which the summary covers.</param>
/// <param name="Open">The indexes of the calls that this round is to do.</param>
/// <param name="Tasks">The array's size.</param>
internal sealed record Submission(string Folder, string JobName, IReadOnlyList<StudyCall> Calls, int[] Open, int Tasks)
{
    public const string Parent = "slurm";
    private const string PlanName = "plan.json", JobFileName = "job.json";

    public string StudyPath => Path.GetDirectoryName(Path.GetDirectoryName(Folder))!;

    /// <summary>
    /// From sbatch's reply or, if that was lost, from a task's log. Null where the script was only printed, or was rejected.
    /// </summary>
    public string? ArrayId => Recorded("arrayId") ?? (IsUnanswered ? IdInLogs() : null);

    /// <summary>Where the array went, or was sent if the reply was lost. Null for the local cluster.</summary>
    public string? ClusterName => Recorded("cluster");

    /// <summary>Whether sbatch was called and has neither given an id nor rejected the array.</summary>
    public bool IsUnanswered => File.Exists(JobPath) && Recorded("arrayId") is null;

    private string JobPath => Path.Combine(Folder, JobFileName);

    public static bool IsAt(string folder) => Directory.EnumerateFiles(folder, PlanName + "*").Any();

    /// <summary>A study's submissions, the latest first.</summary>
    public static IEnumerable<Submission> All(string studyPath) =>
        Numbers(studyPath).OrderDescending().Select(number => Read(FolderOf(studyPath, number))).OfType<Submission>();

    public static Submission? Read(string folder) => StateFile.Read(Path.Combine(folder, PlanName), json => new Submission(
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)),
        json.Text("jobName"),
        json.Items("calls", call => new StudyCall(call.Text("name"), call.Text("group"), call.Items("words", w => w.ToString()))),
        Array.ConvertAll(json.Reals("open"), index => (int)index),
        json.Whole("tasks")));

    public static Submission Create(string studyPath, IReadOnlyList<StudyCall> calls, int[] open, int tasks)
    {
        string folder = FolderOf(studyPath, Numbers(studyPath).DefaultIfEmpty().Max() + 1);
        string name = All(studyPath).FirstOrDefault()?.JobName ?? $"phasefit-{Digest.OfText(folder)[..8]}";
        Directory.CreateDirectory(folder);
        StateFile.Write(Path.Combine(folder, PlanName), json =>
        {
            json.WriteString("jobName", name);
            json.WriteNumber("tasks", tasks);
            json.WriteOnOneLine("open", Array.ConvertAll(open, index => (double)index));
            json.WriteObjects("calls", calls, (_, call) =>
            {
                json.WriteString("name", call.Name);
                json.WriteString("group", call.Group);
                json.WriteStrings("words", call.Words);
            });
        });
        return new(folder, name, calls, open, tasks);
    }

    /// <summary>The calls of one task. They are dealt in turn, so that a run of long recordings is spread out.</summary>
    public IEnumerable<int> ShareOf(int task) => Open.Where((_, place) => place % Tasks == task);

    /// <summary>Without an id before sbatch is called, so that the array can be found if no reply comes.</summary>
    public void RecordArray(string? id, string? cluster) => StateFile.Write(JobPath, json =>
    {
        if (id is not null)
            json.WriteString("arrayId", id);
        if (cluster is not null)
            json.WriteString("cluster", cluster);
    });

    public void RecordRejection() => File.Delete(JobPath);

    /// <summary>Gives the script's path.</summary>
    public string Store(string name, JobScript script)
    {
        File.WriteAllText(Path.Combine(Folder, name), script.Text);
        return Path.Combine(Folder, name);
    }

    private string? Recorded(string key) => StateFile.Read(JobPath, json => json.Has(key) ? json.Text(key) : null);

    private string? IdInLogs() =>
        Directory.EnumerateFiles(Folder, "phasefit-*_*.log").Select(log => Path.GetFileName(log).Split('-', '_')[1]).Max();

    private static string FolderOf(string studyPath, int number) =>
        Path.GetFullPath(Path.Combine(studyPath, Parent, Invariant($"{number}")));

    private static IEnumerable<int> Numbers(string studyPath) => !Directory.Exists(Path.Combine(studyPath, Parent)) ? [] :
        Directory.GetDirectories(Path.Combine(studyPath, Parent))
            .Select(folder => int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out int number) ? number : 0);
}
