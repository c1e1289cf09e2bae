using PhaseFit.Reporting;
using PhaseFit.Reporting.Studies;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Studies;

/// <summary>A study's output folder: a slot for each recording, and the summary over them.</summary>
internal sealed class StudyFolder
{
    private const string LockName = ".phasefit-study";

    private readonly string _path;
    private readonly string[] _inputs;

    public StudyFolder(string path, IReadOnlyList<StudyEntry> entries)
    {
        if (entries.Count == 0)
            throw new InputException("The study has no recording. Give at least one.");
        if (entries.CountBy(entry => entry.Name).FirstOrDefault(uses => uses.Value > 1).Key is { } twice)
            throw new InputException($"Two recordings are named '{twice}'. Give each a name of its own.");
        if (entries.FirstOrDefault(entry => !IsOnOneRecording(entry.Job)) is { } odd)
            throw new InputException($"'{odd.Name}' is not a job on one recording. Run it by itself.");

        (_path, _inputs) = (path, [.. entries.SelectMany(entry => entry.Job.Inputs)]);
        Slots = [.. entries.Select(entry => new Slot(path, entry))];
    }

    public IReadOnlyList<Slot> Slots { get; }

    public static bool IsAt(string path) => File.Exists(Path.Combine(path, LockName));

    /// <summary>Keeps other runs out until it is disposed, and refuses now a folder that cannot take the summary.</summary>
    public IDisposable Claim()
    {
        // The lock's file marks a study's folder, so a folder that is refused must not get one.
        if (!IsAt(_path))
            StudyReport.CheckFolder(_path, _inputs);
        var exclusive = Writing(() => StateFile.Lock(Path.Combine(_path, LockName),
            $"Another run is using '{_path}'. Wait for it, or choose another --out."));
        try
        {
            StudyReport.CheckFolder(_path, _inputs);
            return exclusive;
        }
        catch (InputException)
        {
            exclusive.Dispose();
            throw;
        }
    }

    /// <summary>Marks these as still to be done, and the others as current.</summary>
    public void Reopen(IReadOnlyList<Slot> open) => Writing(() =>
    {
        foreach (var slot in Slots.Except(open))
            slot.MarkDone();
        foreach (var slot in open)
            slot.MarkOpen();
    });

    /// <summary>Rewrites an earlier summary, which would otherwise look finished while work is pending.</summary>
    public void RefreshSummary()
    {
        if (File.Exists(Path.Combine(_path, Result.FileName)))
            Gather();
    }

    /// <summary>Always from the stored results and in the entries' order, so it does not matter who made them, or when.</summary>
    public IReadOnlyList<StudyOutcome> Gather() => Writing(() =>
    {
        string title = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(_path)));
        var summary = new StudySummary(title, JobLog.Version);
        StudyOutcome[] outcomes = [.. Slots.Select(slot => slot.Outcome())];
        foreach (var (slot, outcome) in Slots.Zip(outcomes))
        {
            summary.Add(new(slot.Entry.Name, slot.Entry.Group, slot.RelativeFolder, outcome.Cause),
                outcome.IsDone ? Result.Read(Path.Combine(slot.Folder, Result.FileName)) : null);
        }

        StudyReport.Write(summary, _path, _inputs);
        return outcomes;
    });

    public void Writing(Action work) => Writing(() =>
    {
        work();
        return true;
    });

    public T Writing<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write to the folder '{_path}': {cause.Message} "
                + "Mend that and run again, which keeps the finished results, or choose another --out.", cause);
        }
    }

    private static bool IsOnOneRecording(Job job) => job is WindowsJob windows
        ? IsOnOneRecording(windows.Job)
        : job is (RecordingJob and not PooledResponseJob) or EventPhaseJob or CouplingJob { Trials: null };
}
