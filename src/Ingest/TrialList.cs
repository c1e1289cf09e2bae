using System.Text;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest;

/// <summary>The files of one trial, as full paths.</summary>
public sealed record TrialFiles(string Recording, string? Events);

/// <summary>Reads a table of trials with the columns <c>recording</c> and, optionally, <c>events</c>.</summary>
public static class TrialList
{
    /// <summary>Paths are relative to the list. Other columns are not read.</summary>
    /// <exception cref="InputException">The list cannot be read, repeats a trial, or names an absent file.</exception>
    public static IReadOnlyList<TrialFiles> Read(string path, ReadOptions? options = null) => InputFile.Use(path, file =>
    {
        var text = Formats.OpenText(file, (options ?? new()) with { Sheet = null }, new ReadLog(path));
        using var row = text.ReadRows(FindSeparator(text));
        string[] names = [];
        while (!Array.Exists(names, IsRecording) && row.Next())
            names = row.Texts();
        return ReadTrials(row, names, Path.GetDirectoryName(Path.GetFullPath(path))!, text.Log);
    });

    private static List<TrialFiles> ReadTrials(RowReader row, string[] names, string folder, ReadLog log)
    {
        int recording = Array.FindIndex(names, IsRecording), events = Array.FindIndex(names, IsEvents);
        List<TrialFiles> trials = [];
        Dictionary<TrialFiles, long> lines = [];
        while (row.Next())
        {
            string[] cells = row.Texts();
            bool isComment = Cell.IsComment(row[0]) && !File.Exists(Path.Join(folder, cells[0]));
            if (isComment || Array.TrueForAll(cells, cell => cell == ""))
                continue;
            if (cells.Skip(names.Length).Any(cell => cell != ""))
                throw log.Error(Invariant($"Line {row.Line} has more cells than the header. Put its paths in quotes."));
            var trial = new TrialFiles(Resolve(recording), events < 0 || row[events].IsEmpty ? null : Resolve(events));
            if (!lines.TryAdd(trial, row.Line))
                throw log.Error(Invariant($"Line {row.Line} repeats line {lines[trial]}, which would count twice. Delete one."));
            trials.Add(trial);
        }

        return trials.Count > 0 ? trials : throw log.Error("It lists no trial. Add a line for each below the header.");

        string Resolve(int column)
        {
            string cell = row.Text(column), place = ReadLog.Place(row.Line, column);
            if (cell == "" || cell.Contains('\0'))
                throw log.Error($"{place}: the trial names no file. Give its path, or delete the line.");

            // A list written on Windows has backslashes.
            string[] paths = [Path.GetFullPath(cell, folder), Path.GetFullPath(cell.Replace('\\', '/'), folder)];
            return Array.Find(paths, File.Exists) ?? throw log.Error(
                $"{place}: there is no file '{ReadLog.Printable(paths[1])}'. Give its path from the list's folder"
                + (Ascii.IsValid(cell) ? "." : ", or --encoding NAME if its letters look wrong."));
        }
    }

    /// <summary>The separator that parts the header into cells, of which one is "recording".</summary>
    internal static Separator FindSeparator(TextFile text)
    {
        foreach (string line in HeadRow.ReadLines(text))
        {
            foreach (var separator in SeparatorFinder.Candidates)
            {
                // Blanks also part the words of a title, so there every word must be a known name.
                string[] names = RowReader.Split(line, separator, text.Log);
                if (Array.Exists(names, IsRecording) && (names.Length > 1 || separator == Separator.None)
                    && (separator != Separator.Blanks || (Array.Exists(names, IsEvents) && names.Length == 2)))
                {
                    return separator;
                }
            }
        }

        throw text.Log.Error("It has no column 'recording'. Start the list with the line 'recording' or 'recording,events'.");
    }

    internal static bool IsRecording(string name) => Stem(name) is "recording";

    private static bool IsEvents(string name) => Stem(name) is "event";

    /// <summary>"recording" for "Recordings" and for "recording_file".</summary>
    private static string Stem(string name) =>
        name.ToLowerInvariant().Split(' ', '_', '-') is [var word, .. [] or ["file" or "path" or "times"]]
            ? word.TrimEnd('s')
            : "";
}
