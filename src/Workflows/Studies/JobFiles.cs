using PhaseFit.Ingest;

namespace PhaseFit.Workflows.Studies;

/// <summary>Every file that a study's job will read.</summary>
internal static class JobFiles
{
    // A named pipe has no length either, and opening one would hold up the study for ever.
    public static IEnumerable<string> Of(Job job) => job.Inputs.SelectMany(path => HasNoLength(path)
        ? throw new InputException($"{path}: It is empty, or not a plain file. Check that the export or the copy finished.")
        : RecordingFile.FilesOf(path));

    private static bool HasNoLength(string path) => File.Exists(path)
        && (File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true) ?? new FileInfo(path))
            is FileInfo { Exists: true, Length: 0 };
}
