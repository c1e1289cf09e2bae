using System.Text;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest;

/// <summary>The files of one trial, as full paths.</summary>
public sealed record TrialFiles(string Recording, string? Events);

/// <summary>A line of a list of trials, with full paths. A column may give its files of events a name.</summary>
internal sealed record TrialRow(string? Recording, (string? Name, string Path)[] Events, string? Pulses)
{
    public IEnumerable<string> Paths => Events.Select(file => file.Path).Prepend(Recording).Append(Pulses).OfType<string>();
}

/// <summary>Reads a table of trials with the columns <c>recording</c> and, optionally, <c>events</c>.</summary>
public static class TrialList
{
    /// <summary>Paths are relative to the list. Other columns are not read.</summary>
    /// <exception cref="InputException">The list cannot be read, repeats a trial, or names an absent file.</exception>
    public static IReadOnlyList<TrialFiles> Read(string path, ReadOptions? options = null) =>
        Read(path, options ?? new(), isPlain: true)
            .ConvertAll(row => new TrialFiles(row.Recording!, row.Events.FirstOrDefault().Path));

    /// <summary>
    /// Also reads a column for each of several trains, such as <c>events A</c>, and one of <c>stimulus-times</c>. With events
    /// the recording may be left out.
    /// </summary>
    internal static IReadOnlyList<TrialRow> ReadRows(string path, ReadOptions options) => Read(path, options, isPlain: false);

    private static List<TrialRow> Read(string path, ReadOptions options, bool isPlain) => InputFile.Use(path, file =>
    {
        var text = Formats.OpenText(file, options with { Sheet = null }, new ReadLog(path));
        Predicate<string> isKey = isPlain || FindSeparator(text, IsRecording) is not null
            ? IsRecording
            : name => IsEvents(name) || TrainOf(name) is not null;
        using var row = text.ReadRows(FindSeparator(text, isKey) ?? throw NoRecording(text));
        string[] names = [];
        while (!Array.Exists(names, isKey) && row.Next())
            names = row.Texts();
        return ReadTrials(row, names, isPlain, Path.GetDirectoryName(Path.GetFullPath(path))!, text.Log);
    });

    private static List<TrialRow> ReadTrials(RowReader row, string[] names, bool isPlain, string folder, ReadLog log)
    {
        int recording = Array.FindIndex(names, IsRecording), pulses = isPlain ? -1 : Array.FindIndex(names, IsPulses);
        int[] events = Array.FindIndex(names, IsEvents) is >= 0 and int only
            ? [only]
            : [.. Enumerable.Range(0, names.Length).Where(column => !isPlain && TrainOf(names[column]) is not null)];
        List<TrialRow> trials = [];
        Dictionary<string, long> lines = [];
        while (row.Next())
        {
            string[] cells = row.Texts();
            bool isComment = Cell.IsComment(row[0]) && !File.Exists(Path.Join(folder, cells[0]));
            if (isComment || Array.TrueForAll(cells, cell => cell == ""))
                continue;
            if (cells.Skip(names.Length).Any(cell => cell != ""))
                throw log.Error(Invariant($"Line {row.Line} has more cells than the header. Put its paths in quotes."));
            bool lacksEvents = recording >= 0 && events is [int one] && row[one].IsEmpty;
            var trial = new TrialRow(recording < 0 ? null : Resolve(recording),
                lacksEvents ? [] : [.. events.Select(column => (TrainOf(names[column]), Resolve(column)))],
                pulses < 0 ? null : Resolve(pulses));
            string key = string.Join('\0', trial.Paths);
            if (!lines.TryAdd(key, row.Line))
                throw log.Error(Invariant($"Line {row.Line} repeats line {lines[key]}, which would count twice. Delete one."));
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
    internal static Separator FindSeparator(TextFile text) => FindSeparator(text, IsRecording) ?? throw NoRecording(text);

    private static Separator? FindSeparator(TextFile text, Predicate<string> isKey)
    {
        foreach (string line in HeadRow.ReadLines(text))
        {
            foreach (var separator in SeparatorFinder.Candidates)
            {
                // Blanks also part the words of a title, so there every word must be a known name.
                string[] names = RowReader.Split(line, separator, text.Log);
                if (Array.Exists(names, isKey) && (names.Length > 1 || separator == Separator.None)
                    && (separator != Separator.Blanks || (Array.Exists(names, IsEvents) && Array.Exists(names, IsRecording)
                        && names.Length == 2)))
                {
                    return separator;
                }
            }
        }

        return null;
    }

    private static InputException NoRecording(TextFile text) =>
        text.Log.Error("It has no column 'recording'. Start the list with the line 'recording' or 'recording,events'.");

    internal static bool IsRecording(string name) => Stem(name) is "recording";

    private static bool IsEvents(string name) => Stem(name) is "event";

    private static bool IsPulses(string name) => name.ToLowerInvariant().Split(' ', '_', '-') is ["stimulus", "times"];

    /// <summary>"A" for "events A" and for "events_A"; else null.</summary>
    private static string? TrainOf(string name) =>
        name.StartsWith("events", StringComparison.OrdinalIgnoreCase) && !IsEvents(name) && !name.AsSpan().ContainsAny(",;\t|")
        && name["events".Length..].TrimStart(' ', '_', '-') is [_, ..] train ? train : null;

    /// <summary>"recording" for "Recordings" and for "recording_file".</summary>
    private static string Stem(string name) =>
        name.ToLowerInvariant().Split(' ', '_', '-') is [var word, .. [] or ["file" or "path" or "times"]]
            ? word.TrimEnd('s')
            : "";
}
