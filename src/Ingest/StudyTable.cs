using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest;

/// <summary>A line of a study's table: its recording as written, and its other filled cells by their column's name.</summary>
internal sealed record StudyRow(long Line, string Recording, IReadOnlyDictionary<string, string> Cells);

/// <summary>Reads a table with the column <c>recording</c> and any others.</summary>
internal static class StudyTable
{
    /// <summary>Columns are named as options are: "Time unit" and "--time-unit" both become "time-unit".</summary>
    public static IReadOnlyList<StudyRow> Read(string path) => InputFile.Use(path, file =>
    {
        var text = Formats.OpenText(file, new(), new ReadLog(path));
        using var row = text.ReadRows(SeparatorOf(text));
        string[] names = [];
        while (!Array.Exists(names, TrialList.IsRecording) && row.Next())
            names = row.Texts();
        names = Array.ConvertAll(names, name => name.TrimStart('-').ToLowerInvariant().Replace(' ', '-').Replace('_', '-'));
        if (names.CountBy(name => name).FirstOrDefault(uses => uses is { Key: not "", Value: > 1 }).Key is { } twice)
            throw text.Log.Error($"It has two columns {ReadLog.Quote(twice)}. Delete one.");
        return ReadRows(row, names, path, text.Log);
    });

    /// <summary>The full path of a file that a cell names. A table written on Windows has backslashes.</summary>
    public static string Resolve(string table, string cell)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(table))!, asWritten = Path.GetFullPath(cell, folder);
        return Path.Exists(asWritten) ? asWritten : Path.GetFullPath(cell.Replace('\\', '/'), folder);
    }

    private static Separator SeparatorOf(TextFile text)
    {
        try
        {
            return TrialList.FindSeparator(text);
        }
        catch (InputException cause)
        {
            throw text.Log.Error("A lone file is read as the study's table, but it has no column 'recording'. "
                + "Add that header, give a folder, or use 'phasefit analyze' for one recording.", cause);
        }
    }

    private static List<StudyRow> ReadRows(RowReader row, string[] names, string path, ReadLog log)
    {
        int recording = Array.FindIndex(names, TrialList.IsRecording);
        List<StudyRow> rows = [];
        while (row.Next())
        {
            string[] cells = row.Texts();
            if (Array.Exists(cells, cell => cell.Contains('\0')))
                throw log.Error(Invariant($"Line {row.Line} is not text. Save the table again as CSV."));
            if (Array.TrueForAll(cells, cell => cell == "") || (Cell.IsComment(row[0]) && !Path.Exists(Resolve(path, cells[0]))))
                continue;
            if (cells.Skip(names.Length).Any(cell => cell != ""))
                throw log.Error(Invariant($"Line {row.Line} has more cells than the header. Put cells with commas in quotes."));
            if (row.Text(recording) == "")
                throw log.Error($"{ReadLog.Place(row.Line, recording)}: no recording is named. Give one, or delete the line.");
            rows.Add(new(row.Line, cells[recording], names.Zip(cells)
                .Where((cell, i) => i != recording && cell is (not "", not "")).ToDictionary()));
        }

        return rows.Count > 0 ? rows : throw log.Error("It lists no recording. Add a line for each below the header.");
    }
}
