using PhaseFit.Core.Numerics;
using PhaseFit.Reporting.Json;

namespace PhaseFit.Reporting.Output;

/// <summary>
/// Replaces the result in a folder as a whole. New files are written in a hidden subfolder and moved in at the end;
/// <c>result.json</c> leaves first and arrives last, so a folder that has one holds exactly the files that it lists.
/// </summary>
internal sealed class ResultFolder(string path, IReadOnlyList<string> inputs)
{
    internal const string WorkName = ".phasefit-unfinished";
    private const string LockName = ".phasefit-lock";

    private readonly string _work = Path.Combine(path, WorkName);

    private string Incoming => Path.Combine(_work, "new");

    private string Outgoing => Path.Combine(_work, "earlier");

    /// <summary>Fails as <see cref="Replace"/> would for these names, but at once, and leaves no trace.</summary>
    public void Probe(IEnumerable<string> names) => WhileLocked(() => EarlierFiles(names));

    /// <summary>One of the files is a <c>result.json</c> that lists the others. They are written in parallel.</summary>
    public void Replace(IReadOnlyList<OutputFile> files) => WhileLocked(() =>
    {
        string[] names = [.. files.Select(file => file.Name).OrderBy(name => name == Result.FileName ? 1 : 0)];
        var earlier = EarlierFiles(names);
        Directory.CreateDirectory(Incoming);
        Parallelism.ForEach(files.Count, perPiece: 1, i =>
        {
            using var stream = File.Create(Path.Combine(Incoming, files[i].Name));
            files[i].Write(stream);
        });

        Directory.CreateDirectory(Outgoing);
        Move(earlier, path, Outgoing);
        Move(names, Incoming, path);
    });

    private static void Move(IEnumerable<string> names, string from, string to)
    {
        foreach (string name in names)
        {
            if (File.Exists(Path.Combine(from, name)))
                File.Move(Path.Combine(from, name), Path.Combine(to, name));
        }
    }

    private static void RemoveIfEmpty(IEnumerable<string> folders)
    {
        foreach (string folder in folders)
        {
            if (Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
                Directory.Delete(folder);
        }
    }

    private void WhileLocked(Action work)
    {
        List<string> created = [];
        try
        {
            for (var folder = new DirectoryInfo(path); folder is { Exists: false }; folder = folder.Parent)
                created.Add(folder.FullName);
            Directory.CreateDirectory(path);
            using var exclusive = new FileStream(Path.Combine(path, LockName),
                FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
            ClearUnfinished();
            try
            {
                work();
            }
            finally
            {
                ClearUnfinished();
            }
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write to the folder '{path}': {cause.Message} Choose another with --out.", cause);
        }
        finally
        {
            RemoveIfEmpty(created);
        }
    }

    /// <summary>
    /// Undoes a swap that stopped half-way, in this run or in one that was killed. It can itself be stopped and repeated.
    /// </summary>
    private void ClearUnfinished()
    {
        if (!Directory.Exists(_work))
            return;
        if (Directory.Exists(Outgoing) && !File.Exists(Path.Combine(path, Result.FileName)))
        {
            Move(ResultReader.FilesIn(Incoming).Where(name => !File.Exists(Path.Combine(Incoming, name))), path, Incoming);
            Move(ResultReader.FilesIn(Outgoing).Reverse(), Outgoing, path);
        }

        // Once this folder has gone, what is left of the other one is never mistaken for a swap.
        if (Directory.Exists(Outgoing))
            Directory.Delete(Outgoing, recursive: true);
        Directory.Delete(_work, recursive: true);
    }

    /// <summary>The earlier result's files, which may go. Refuses where an input or a user's own file would go too.</summary>
    private IReadOnlyList<string> EarlierFiles(IEnumerable<string> wanted)
    {
        var earlier = ResultReader.FilesIn(path);
        string[] touched = [.. wanted.Union(earlier)];
        if (InputAmong(touched) is { } input)
            throw new InputException($"The result would replace its own input '{input}'. Choose another folder with --out.");
        foreach (string name in touched)
        {
            string file = Path.Combine(path, name);
            if (Path.Exists(file) && !earlier.Contains(name))
                throw new InputException($"'{file}' is in the way, and not part of a result. Move it, or use another --out.");
        }

        return earlier;
    }

    private string? InputAmong(string[] names)
    {
        // Links and letter case give a folder many paths, so a marker file tells whether an input lies in this one.
        string marker = Path.Combine(WorkName, Path.GetRandomFileName());
        Directory.CreateDirectory(_work);
        File.WriteAllBytes(Path.Combine(path, marker), []);
        return inputs.FirstOrDefault(input => File.Exists(input) && (IsHere(input) || IsHere(LinkTarget(input))));

        static string LinkTarget(string file) =>
            File.ResolveLinkTarget(Path.GetFullPath(file), returnFinalTarget: true)?.FullName ?? file;

        bool IsHere(string file) => names.Contains(Path.GetFileName(file), StringComparer.OrdinalIgnoreCase)
            && File.Exists(Path.Combine(Path.GetDirectoryName(file) ?? "", marker));
    }
}
