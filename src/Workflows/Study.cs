using PhaseFit.Workflows.Slurm;
using PhaseFit.Workflows.Studies;

namespace PhaseFit.Workflows;

/// <summary>Many recordings, each analysed by its own job, with one summary and each group's mean curves.</summary>
public sealed record Study(IReadOnlyList<StudyEntry> Entries)
{
    /// <summary>The most recordings that are analysed at once. By default, one for each core.</summary>
    public int Workers
    {
        get;
        init => field = (int)Guard.Positive(value, nameof(Workers));
    } = Environment.ProcessorCount;

    /// <summary>
    /// What the recordings in work may need together, as estimated from their files. One that needs more runs alone.
    /// By default, half of the memory that the process may use.
    /// </summary>
    public long MemoryBytes
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(MemoryBytes), "Must be above zero.");
    } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <summary>
    /// Analyses what has no current result in the folder, and writes the summary. A recording that fails does not stop the
    /// others, and a run that is killed can be repeated. The outcomes are in the entries' order.
    /// </summary>
    /// <exception cref="InputException">Two entries share a name, or the folder cannot be written or is in use.</exception>
    public IReadOnlyList<StudyOutcome> Run(string folder, IProgress<JobStep>? progress = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        var place = new StudyFolder(folder, Entries);
        SlurmStudy.RequireIdle(folder, Cluster.Installed.JobsIfKnown);
        using var exclusive = place.Claim();
        var open = StudyRunner.FindOpen(place.Slots, Workers, progress);
        place.Reopen(open);
        if (open.Count > 0)
            place.RefreshSummary();
        StudyRunner.Analyse(open, Workers, MemoryBytes, progress);
        progress?.Report(new("Writing the summary"));
        return place.Gather();
    }
}

/// <summary>One recording of a study.</summary>
/// <param name="Name">What tables and pages call it. It must be unique, since it names the result's folder.</param>
/// <param name="Job">A job on one recording or on event times, not on a list of trials or a model.</param>
/// <param name="Group">Curves are averaged over the entries of one group.</param>
public sealed record StudyEntry(string Name, Job Job, string Group = "");

/// <summary>How one recording of a study ended.</summary>
public sealed class StudyOutcome
{
    internal StudyOutcome(Slot slot, bool isDone, Failure? failure) =>
        (Name, Folder, IsDone, Failure, IsNew) = (slot.Entry.Name, slot.Folder, isDone, failure, slot.WasAnalysed);

    public string Name { get; }

    /// <summary>Where its <c>result.json</c> and report are, unless it failed.</summary>
    public string Folder { get; }

    /// <summary>Why it failed; null where it did not.</summary>
    public string? Cause => Failure?.Cause;

    internal bool IsDone { get; }

    internal bool IsNew { get; }

    internal Failure? Failure { get; }
}
