using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest;

/// <summary>Opens a file, a folder or a list of files as one recording.</summary>
internal static class FileSet
{
    /// <summary>What instruments and people save beside a recording: screenshots, set-ups, indexes and notes.</summary>
    private static readonly HashSet<string> Companions = new(
        ".bmp .png .jpg .jpeg .gif .tif .tiff .svg .pdf .md .html .json .xml .ini .db .set .stp .tdms_index".Split(' '),
        StringComparer.OrdinalIgnoreCase);

    public static IRecordingSource Open(Workspace workspace, IReadOnlyList<string> paths, ReadOptions options, ReadLog log)
    {
        if (options.RateHz is { } rate && !(rate > 0 && double.IsFinite(rate)))
            throw new InputException(Invariant($"The rate is {rate} Hz. Give --rate a number above zero."));
        string[] files = [.. paths.SelectMany(path => Directory.Exists(path) ? MembersOf(path, log) : [path]).Distinct()];
        if (files.Length is 0 or > Limits.FolderFiles)
            throw log.Error(Invariant($"There are {files.Length:N0} files to join. Give from 1 to {Limits.FolderFiles}."));
        if (files is [var only])
            return Formats.Open(workspace.Open(only), options, only == paths[0] ? log : log.Within(Path.GetFileName(only)));

        var parts = Array.ConvertAll(files, file => new CombinedSource.Part(
            Path.GetFileNameWithoutExtension(file),
            Formats.Open(workspace.Open(file), options, log.Within(Path.GetFileName(file)))));
        string formats = string.Join(", ", parts.Select(part => part.Source.Format).Distinct());
        var joined = new CombinedSource(Invariant($"{parts.Length} files of {formats}"), parts, log) { MustOverlap = true };
        if (joined.SharesNames && Array.Exists(parts, part => part.Source.Channels.Count > 1))
        {
            throw log.Error("The files repeat the same channels, so they look like separate recordings. "
                + "Give one of them, or list them as trials.");
        }

        log.Note("The files are taken as channels of one recording, each at its own times.");
        return joined;
    }

    /// <summary>The names that may be recordings, in order. A header stands for the files that share its name.</summary>
    public static string[] Recordings(IEnumerable<string> names)
    {
        string[] kept = [.. names.Where(name => !IsCompanion(name) || IsEeglab(name)).Order(StringComparer.Ordinal)];
        var records = kept.Where(IsHeader).Select(name => Path.ChangeExtension(name, null)).ToHashSet();

        var others = kept.Where(name => ExtensionOf(name) is ".vhdr" or ".set")
            .Select(name => Path.ChangeExtension(name, null)).ToHashSet();
        // The segments of a record are named after it.
        return Array.FindAll(kept, name => Path.ChangeExtension(name, null) is var stem
            && (IsHeader(name) || !records.Contains(stem))
            && !(ExtensionOf(name) is ".eeg" or ".dat" or ".vmrk" or ".fdt" && others.Contains(stem))
            && !(stem.LastIndexOf('_') is > 0 and var at && records.Contains(stem[..at])));

        static bool IsHeader(string name) => name.EndsWith(".hea", StringComparison.OrdinalIgnoreCase);
    }

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    // Scopes save their set-ups as .set too.
    private static bool IsEeglab(string path) =>
        ExtensionOf(path) == ".set" && new FileInfo(path) is { Exists: true, Length: > 0 }
        && InputFile.Use(path, file => file.Start.StartsWith("MATLAB"u8));

    private static bool IsCompanion(string path) =>
        Path.GetFileName(path) is "" or ['.', ..] or ['~', '$', ..] || Companions.Contains(Path.GetExtension(path))
        || Path.GetFileNameWithoutExtension(path).ToUpperInvariant() is "README" or "LICENSE" or "LICENCE";

    private static string[] MembersOf(string folder, ReadLog log)
    {
        string[] all = Directory.GetFiles(folder), members = Recordings(all);
        if (members.Length == 0)
        {
            throw new InputException($"The folder '{folder}' holds no recording. "
                + "Give a file, or the folder that holds the files.");
        }

        if (all.Length > members.Length)
            log.Note($"Passed over {Counted(all.Length - members.Length, "file")} in the folder, such as pictures and set-ups.");
        return members;
    }
}
