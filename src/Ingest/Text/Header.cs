using System.Text;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>Finds the columns' names and units among the rows above the data.</summary>
internal sealed class Header(DataBlock block, Separator separator, ReadLog log)
{
    /// <summary>Room for names, units, a rule and a few remarks.</summary>
    private const int RowsSearched = 6;

    private readonly int[] _columns = block.ValueColumns;
    private readonly int _width = Math.Min(block.TypicalCount, block.Rows.Max(row => row.Width));

    /// <summary>The row of names and the row of units, where <see cref="Read"/> has found them.</summary>
    public List<HeadRow> Rows { get; } = [];

    /// <summary>A label for each column from the first; none where the table has no header.</summary>
    public List<ChannelLabel> Read()
    {
        var nearest = Enumerable.Reverse(block.Above).Take(RowsSearched).Where(row => !DataBlock.IsSetting(row)).ToList();

        // Names do not stand above a row of settings with numbers in it.
        int numeric = nearest.FindIndex(row => _columns.Any(i => row.Kind(i).IsValue()) && row.Line < nearest[0].Line);
        var candidates = nearest.Take(numeric < 0 ? RowsSearched : numeric + 1)
            .Select(row => new Candidate(row.Line, CellsOf(row))).Where(row => IsWideEnough(row.Cells)).ToList();
        int at = candidates.FindIndex(row => NamesTime(row.Cells));
        if (at < 0 && (candidates.Count == 0 || IsTitle(candidates[0], nearest[0])))
            return WithoutHeader(nearest);
        if (at < 0)
            at = candidates.Count > 1 && AreUnits(candidates[0].Cells) ? 1 : 0;

        // A row of units may be sparse, so it need not be among the candidates.
        var names = candidates[at];
        var below = nearest.FindLast(row => row.Line > names.Line && row.Raw.Any(char.IsLetter));
        string[] units = below is not null && CellsOf(below) is var cells && AreUnits(cells) ? cells : [];
        log.Note(Invariant($"Line {names.Line} names the columns")
            + (units.Length > 0 ? Invariant($", and line {below!.Line} gives their units.") : "."));
        Rows.AddRange(block.Above.Where(row => row.Line == names.Line || (row == below && units.Length > 0)));
        NoteUnread(block.Above.Count - (units.Length > 0 ? 2 : 1));
        var between = nearest.Where(row => row.Line > names.Line && (row != below || units.Length == 0));
        if (between.LastOrDefault(row => !row.IsComment && row.Raw.Any(char.IsLetterOrDigit)) is { } unread)
        {
            log.Warn(WarningKind.SkippedLines, Invariant($"Line {unread.Line}, {ReadLog.Quote(unread.Raw)}, is not read. ")
                + "If it gives units, put each in brackets; if it is a sample, write bare numbers.");
        }

        List<ChannelLabel> labels = [.. names.Cells.Select((name, i) => Labels.Parse(name, i < units.Length ? units[i] : ""))];
        return Align(labels, names.Line);
    }

    // Words may number as many as the columns by chance, so without a unit they must stand right above the data.
    private bool IsTitle(Candidate row, HeadRow lowest) =>
        (separator == Separator.Blanks || row.Cells.Length <= _columns[^1])
        && (row.Line != lowest.Line || row.Line + 1 < block.FirstLine)
        && !row.Cells.Any(cell => Labels.IsUnit(Labels.Parse(cell).Unit)) && !AreUnits(row.Cells);

    private List<ChannelLabel> WithoutHeader(List<HeadRow> nearest)
    {
        log.Note("No row names the columns.");
        NoteUnread(block.Above.Count);
        if (nearest is [var row, ..] && row.Raw.Split(' ', '\t', ',', ';').Select(Labels.Parse)
            .Any(word => TimeNames.Means(word.Name) || TimeUnits.Find(word.Unit) is not null))
        {
            log.Warn(WarningKind.HeaderAssumed,
                Invariant($"Line {row.Line}, {ReadLog.Quote(row.Raw)}, does not give one name a column, ")
                + "so its names and units are not read. Separate them as the numbers are, and quote those with blanks.");
        }

        return [];
    }

    private void NoteUnread(int lines)
    {
        if (lines > 0)
            log.Note($"Found {Counted(lines, "line")} of title or settings above the data.");
    }

    private List<ChannelLabel> Align(List<ChannelLabel> labels, long line)
    {
        int needed = _columns[^1] + 1;
        if (labels.Count >= needed)
            return labels;
        string mismatch = Invariant($"Line {line} names {Counted(labels.Count, "column")}, but the rows have {needed}");

        // R and many loggers leave the first column unnamed. A stamp split by a blank has one name for two columns.
        bool splitStamp = block.Rows[0].Kind(0) == CellKind.Stamp && block.Rows[0].Kind(1) == CellKind.Stamp;
        bool startsWithTime = TimeNames.Suggests(labels[0].Name);
        if (labels.Count == needed - 1 && (splitStamp || (!startsWithTime && Column.Of(block.Rows, 0).MostlyRises)))
        {
            log.Note($"{mismatch}, so the names start at the second.");
            return [new("", ""), .. labels];
        }

        if (separator == Separator.Comma && !block.Rows.Exists(row => row.Raw.Contains('.')))
        {
            throw log.Error($"{mismatch}, as if commas were also the decimal mark. "
                + "Export with semicolons or decimal points, or name every column.");
        }

        log.Warn(WarningKind.HeaderAssumed, $"{mismatch}. The names go to the first columns; name every column to be sure.");
        return labels;
    }

    private string[] CellsOf(HeadRow row)
    {
        string line = row.IsComment ? row.Raw.TrimStart(' ', '#', '%', '/') : row.Raw;
        string[] cells = row.IsComment ? RowReader.Split(line, separator, log) : [.. row.Cells];
        if (separator == Separator.None)
            return line.Contains('=') || line.Replace(',', ' ').Contains(": ", StringComparison.Ordinal) ? [] : cells;

        if (cells is [[.., ':' or '='], ..])
            return [];
        cells = JoinBrackets(cells, separator);

        // A lone # may be the name of a column of row numbers.
        if (row[0] == "#" && cells.Length == _width - 1 && Column.Of(block.Rows, 0).Counts)
            return ["#", .. cells];
        if (cells.Length == _width || (separator != Separator.Blanks && cells.Length > 1))
            return cells;

        // Names may hold blanks and be set apart more widely, or by another separator than the numbers.
        foreach (string joint in (string[])["\t", "  ", ",", ";"])
        {
            string[] parts = line.Split(joint, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            if (parts.Length == _width)
                return parts;
        }

        return cells;
    }

    /// <summary>Mends "V(a" "b)", and "Time" "(s)" where blanks separate.</summary>
    private static string[] JoinBrackets(string[] cells, Separator separator)
    {
        bool joinsUnits = separator == Separator.Blanks && cells is [[not ('(' or '['), ..], ..];
        List<string> joined = [];
        foreach (string cell in cells)
        {
            if (joined.Count > 0 && (IsOpen(joined[^1]) || (joinsUnits && cell is ['(' or '[', ..])))
                joined[^1] += (char)separator + cell;
            else
                joined.Add(cell);
        }

        return joined.Count > 0 && IsOpen(joined[^1]) ? cells : [.. joined];

        static bool IsOpen(string text) => text.AsSpan().LastIndexOfAny('(', '[') > text.AsSpan().LastIndexOfAny(')', ']');
    }

    private bool IsWideEnough(string[] cells)
    {
        if (!cells.Any(cell => cell.Any(char.IsLetterOrDigit)))
            return false;
        if (separator == Separator.Blanks)
        {
            return cells.Length == _width
                || (cells.Length == _width - 1 && cells.Length > 1 && Column.Of(block.Rows, 0).MostlyRises);
        }

        // A title that a spreadsheet padded with separators fills the first cell alone.
        return _width == 1 || cells.Skip(1).Any(cell => cell != "") || (cells.Length >= _width && NamesTime(cells));
    }

    private bool NamesTime(string[] cells) =>
        _columns.Any(i => i < cells.Length && Labels.Parse(cells[i]).Name is var name && (name is "t" || TimeNames.Means(name)))
        && !cells.Any(cell => Stamp.TryParse(Encoding.UTF8.GetBytes(cell), out _));

    private bool AreUnits(string[] cells)
    {
        string[] given = [.. _columns.Where(i => i < cells.Length && cells[i] is not ("" or "-")).Select(i => cells[i])];
        int known = given.Count(cell => Labels.IsBracketed(cell) || Labels.IsUnit(cell));

        // A scope may write its start and its increment after the units.
        bool settingsFollow = cells.Skip(_columns[^1] + 1).Any(cell => Settings.Parse(cell) is not null);
        return 2 * known > given.Length || (known > 0 && settingsFollow)
            || (given.Length > 0 && TimeUnits.Find(given[0]) is not null);
    }

    private sealed record Candidate(long Line, string[] Cells);
}
