using System.IO.Enumeration;
using PhaseFit.Ingest;
using PhaseFit.Reporting.Json;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Studies;
using PhaseFit.Workflows.Slurm;

namespace PhaseFit.Workflows.Studies;

/// <summary>Finds the recordings that folders, patterns and files stand for.</summary>
internal static class RecordingSearch
{
    private const string AnyDepth = "**";

    /// <summary>The deepest folder that holds all the sources. Recordings are named by their path from it.</summary>
    public static string Root(IEnumerable<string> sources) => sources.Select(source => Split(source).Folder).Aggregate((a, b) =>
    {
        while (!Holds(a, b) && Path.GetDirectoryName(a) is { } parent)
            a = parent;
        return a;
    });

    /// <summary>Whether it holds a study's results and nothing else. A shell's * names it from the second run on.</summary>
    public static bool IsOnlyResults(string source) =>
        StudyFolder.IsAt(source) && !Walk(FullPath(source), [AnyDepth, "*"], []).Any();

    /// <summary>Full paths, in order. A file that was named is listed even if it is absent, and will fail by itself.</summary>
    public static string[] Find(IReadOnlyList<string> sources, string outFolder)
    {
        string output = FullPath(outFolder);
        return [.. sources.SelectMany(source => Find(source, output)).Distinct().Order(StringComparer.Ordinal)];
    }

    private static string[] Find(string source, string output)
    {
        var (folder, pattern) = Split(source);
        if (pattern.Length == 0)
            return [FullPath(source)];
        if (folder == output)
            throw new InputException($"'{folder}' holds the recordings. Choose another folder for the results with --out.");
        try
        {
            return Directory.Exists(folder) && Walk(folder, pattern, []).ToArray() is [_, ..] found
                ? found
                : throw new InputException($"There is no recording in '{source}'. Give a folder, a pattern or a table of them.");
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot search '{source}': {cause.Message} Give a pattern that leaves it out.", cause);
        }
    }

    /// <summary>The folder that a source starts from, and the steps to match below it; none for a plain file.</summary>
    private static (string Folder, string[] Pattern) Split(string source)
    {
        string path = FullPath(source);
        if (Directory.Exists(path))
            return (path, [AnyDepth, "*"]);
        if (File.Exists(path) || !source.AsSpan().ContainsAny('*', '?'))
            return (Path.GetDirectoryName(path)!, []);
        string folder = path;
        while (folder.AsSpan().ContainsAny('*', '?') && !Directory.Exists(folder))
            folder = Path.GetDirectoryName(folder)!;
        string[] steps = Path.GetRelativePath(folder, path).Split(Path.DirectorySeparatorChar);
        return (folder, steps[^1] == AnyDepth ? [.. steps, "*"] : steps);
    }

    /// <summary>The folders to avoid are those above, to which a link may lead back.</summary>
    private static IEnumerable<string> Walk(string folder, string[] pattern, string[] avoided)
    {
        string real = FullPath(Directory.ResolveLinkTarget(folder, returnFinalTarget: true)?.FullName ?? folder);
        if (avoided.Contains(real))
            return [];

        if (pattern is [var last])
        {
            var results = ResultsIn(folder).Select(name => Path.Combine(folder, name));
            return FileSet.Recordings(Directory.GetFiles(folder).Except(results).Where(file => Matches(last, file)));
        }

        bool anyDepth = pattern[0] == AnyDepth;
        var below = Directory.GetDirectories(folder)
            .Where(child => !Path.GetFileName(child).StartsWith('.') && Matches(pattern[0], child) && !IsPartOfStudy(child))
            .SelectMany(child => Walk(child, anyDepth ? pattern : pattern[1..], [.. avoided, real]));
        return anyDepth ? below.Concat(Walk(folder, pattern[1..], avoided)) : below;
    }

    // A run that was killed while it replaced its summary has no result.json to list it.
    private static IEnumerable<string> ResultsIn(string folder) =>
        StudyFolder.IsAt(folder) && Directory.Exists(Path.Combine(folder, ResultFolder.WorkName))
            ? [.. ResultReader.FilesIn(folder), StudyReport.SummaryName, StudyReport.CurvesName]
            : ResultReader.FilesIn(folder);

    /// <summary>Told by what it holds, since recordings may lie beside a study's output, even under the same names.</summary>
    private static bool IsPartOfStudy(string folder) =>
        Directory.GetParent(folder) is { Parent: { } study } parent && StudyFolder.IsAt(study.FullName)
        && (parent.Name == Slot.Parent ? Slot.IsAt(folder) : parent.Name == Submission.Parent && Submission.IsAt(folder));

    private static bool Matches(string step, string path) => FileSystemName.MatchesSimpleExpression(step, Path.GetFileName(path));

    private static bool Holds(string folder, string path) =>
        Path.GetRelativePath(folder, path).Split(Path.DirectorySeparatorChar)[0] != "..";

    private static string FullPath(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
}
