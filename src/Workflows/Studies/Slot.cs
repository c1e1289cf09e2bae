using PhaseFit.Reporting.Json;
using PhaseFit.Reporting.Output;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Studies;

/// <summary>
/// One recording's folder in a study. A stamp, written after the result, says what it was made from. A mark says that the
/// recording is to be done again, or why that failed; the earlier result stays until a new one replaces it.
/// </summary>
internal sealed class Slot
{
    public const string Parent = "results";
    private const int LongestStem = 48, HashDigits = 10;

    private readonly string _options;
    private Failure? _failure;

    public Slot(string studyFolder, StudyEntry entry)
    {
        // The hash keeps names apart that differ only in letter case, or in letters that no path should hold.
        string stem = string.Concat(entry.Name.TakeLast(LongestStem).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-'));
        RelativeFolder = $"{Parent}/{$"{stem}-{Digest.OfText(entry.Name)[..HashDigits]}".TrimStart('-')}";
        (Entry, Folder, _options) = (entry, Path.Combine(studyFolder, RelativeFolder), Fingerprint.OfOptions(entry.Job));
    }

    public StudyEntry Entry { get; }

    public string Folder { get; }

    public string RelativeFolder { get; }

    public bool WasAnalysed { get; private set; }

    public bool RanOutOfMemory => _failure?.Kind == FailureKind.OutOfMemory;

    /// <summary>Whether another run has left a result here that has other options, or another version.</summary>
    public bool IsTakenOver =>
        !File.Exists(MarkPath) && StateFile.Read(StampPath, json => json.Text("options")) is { } options && options != _options;

    private string StampPath => Path.Combine(Folder, ".phasefit-done");

    private string MarkPath => Path.Combine(Folder, ".phasefit-open");

    /// <summary>Whether a study has kept its state in a folder.</summary>
    public static bool IsAt(string folder) => Directory.EnumerateFileSystemEntries(folder, ".phasefit-*").Any();

    /// <summary>Whether the result is whole and was made from these options and these bytes. Reads all the inputs.</summary>
    public bool IsCurrent()
    {
        string? inputs = StampedInputs();
        try
        {
            return inputs is not null && inputs == Fingerprint.OfInputs(Entry.Job);
        }
        catch (Exception cause) when (cause is InputException or IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>How things stand on disk. Reads no input, so it trusts that stale results were marked.</summary>
    public StudyOutcome Outcome()
    {
        var failure = _failure ?? MarkedFailure();
        return new(this, isDone: failure is null && !File.Exists(MarkPath) && StampedInputs() is not null, failure);
    }

    public void MarkOpen()
    {
        if (Directory.Exists(Folder))
            StateFile.Write(MarkPath, _ => { });
    }

    public void MarkDone() => File.Delete(MarkPath);

    /// <summary>Gives the way back to the present mark, for work that may be refused before it starts.</summary>
    public Action SaveMark()
    {
        var (wasMarked, failure) = (File.Exists(MarkPath), MarkedFailure());
        return failure is not null ? () => MarkFailed(failure) : wasMarked ? MarkOpen : Unmark;

        void Unmark()
        {
            if (File.Exists(MarkPath))
                MarkDone();
        }
    }

    /// <summary>On a full disk the cause is kept in memory only.</summary>
    public void MarkFailed(Failure failure)
    {
        _failure = failure;
        try
        {
            Directory.CreateDirectory(Folder);
            StateFile.Write(MarkPath, json =>
            {
                json.WriteString("kind", failure.Kind.ToString());
                json.WriteString("cause", failure.Cause);
            });
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            _failure = failure with { Cause = $"{failure.Cause} Nor could this be recorded: {cause.Message}" };
        }
    }

    /// <summary>Never throws: whatever goes wrong is this recording's failure.</summary>
    public void Analyse()
    {
        try
        {
            // Hashed first, so that a file that changes meanwhile is done again next time.
            string inputs = Fingerprint.OfInputs(Entry.Job);
            var report = Entry.Job.Run();
            using var exclusive = StateFile.Lock(Path.Combine(Folder, ".phasefit-writer"), "Another run is writing this result.");
            ClearDamaged();
            report.Write(Folder);
            StateFile.Write(StampPath, json =>
            {
                json.WriteString("options", _options);
                json.WriteString("inputs", inputs);
                json.WriteString("result", Fingerprint.OfResult(Folder));
                json.WriteStrings("files", ResultReader.FilesIn(Folder));
            });
            MarkDone();
            (WasAnalysed, _failure) = (true, null);
        }
        catch (Exception thrown)
        {
            // The recording's name stands beside its cause, so its path need not lead it.
            var failure = Failure.Of(thrown);
            MarkFailed(failure with { Cause = failure.Cause.Replace($"{Entry.Job.Inputs[0]}: ", "") });
        }
    }

    // Without a whole result.json, only the stamp tells the result's files from any that the user has put beside them.
    private void ClearDamaged()
    {
        if (ResultReader.FilesIn(Folder).Count > 0 || Directory.Exists(Path.Combine(Folder, ResultFolder.WorkName)))
            return;
        string[] own = StateFile.Read(StampPath, json => json.Items("files", name => name.ToString())) ?? [];
        foreach (string file in Directory.GetFiles(Folder).Where(file => own.Contains(Path.GetFileName(file))))
            File.Delete(file);
    }

    private Failure? MarkedFailure() => StateFile.Read(MarkPath, json =>
        json.Has("cause") ? new Failure(Enum.Parse<FailureKind>(json.Text("kind")), json.Text("cause")) : null);

    private string? StampedInputs() => StateFile.Read(StampPath, json =>
        json.Text("options") == _options && json.Text("result") == Fingerprint.OfResult(Folder) ? json.Text("inputs") : null);
}
