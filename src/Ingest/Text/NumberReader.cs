using System.Text;

namespace PhaseFit.Ingest.Text;

/// <summary>Reads a table's numbers with one decimal mark: the user's, or else the one that the file itself shows.</summary>
internal sealed class NumberReader
{
    /// <summary>SCPI instruments write 9.9E37 for over-range and 9.91E37 for not-a-number.</summary>
    public const double OverRange = 9.9e37;

    private readonly Table _table;
    private readonly bool _given;

    /// <summary>For each column, whether 1,234 may be a thousand there; null until such a cell turns up.</summary>
    private readonly bool?[] _allowsGroups;
    private bool _settled;

    public NumberReader(Table table, DecimalMark? given)
    {
        (_table, _given, _allowsGroups) = (table, given is not null, new bool?[table.Columns.Length]);
        int points = 0, commas = 0;
        foreach (var column in table.Columns.Where(column => column.Kind == CellKind.Number))
        {
            foreach (string cell in column.Cells.Where(cell => cell.AsSpan().ContainsAny('.', ',')).Take(50))
            {
                char shown = MarkShownBy(Encoding.UTF8.GetBytes(cell));
                (points, commas) = (points + (shown == '.' ? 1 : 0), commas + (shown == ',' ? 1 : 0));
            }
        }

        if (_given || points + commas > 0)
            Settle(given == DecimalMark.Comma || (!_given && commas > points) ? ',' : '.');
    }

    public byte Mark { get; private set; } = (byte)'.';

    /// <summary>Reads a number, or NaN for a missing sample. False if the cell holds neither.</summary>
    public bool TryRead(RowReader row, int column, out Numeral numeral)
    {
        var cell = row[column];
        if (!Numeral.TryParse(cell, Mark, out numeral) && !TryReadRareForm(row, column, out numeral))
            return false;
        if (Math.Abs(numeral.Value) is >= OverRange and (<= 9.91e37 or double.PositiveInfinity))
            numeral = new(double.NaN, 0, 0);
        return true;
    }

    /// <summary>Why <see cref="TryRead"/> failed, and the remedy.</summary>
    public string Fault(RowReader row, int column)
    {
        string cell = row.Cite(column);
        var (mark, other) = Mark == '.' ? ("point", "comma") : ("comma", "point");
        if (Cell.Classify(row[column]) != CellKind.Number)
            return $"{cell} is not a number. Write a bare number, or leave the cell empty if the sample is missing.";
        return Cell.TryParseLoosely(row[column], (char)Mark, out _, out _)
            ? $"{cell} can be read in two ways. Give --decimal {mark} if the {other} marks thousands, or else mend the cell."
            : $"{cell} has a decimal {other}, but the file is read with a decimal {mark}. "
                + (_given ? $"Give --decimal {other}, or use one mark throughout." : "Use one mark throughout.");
    }

    /// <summary>The mark with which alone the cell is a number; otherwise zero.</summary>
    private static char MarkShownBy(ReadOnlySpan<byte> cell) => (IsNumber(cell, '.'), IsNumber(cell, ',')) switch
    {
        (true, false) => '.',
        (false, true) => ',',
        _ => '\0',
    };

    private static bool IsNumber(ReadOnlySpan<byte> cell, char mark) =>
        Numeral.TryParse(cell, (byte)mark, out _) || Cell.TryParseLoosely(cell, mark, out _, out _);

    private bool TryReadRareForm(RowReader row, int column, out Numeral numeral)
    {
        var cell = row[column];
        numeral = new(double.NaN, 0, 0);
        if (Cell.IsMissing(cell))
            return true;
        if (!_settled && cell.Contains((byte)',') && IsNumber(cell, ','))
            Settle(SearchForMark(row, column));
        return Cell.TryParseLoosely(cell, (char)Mark, out numeral, out bool twoWays)
            && (!twoWays || _given || (_allowsGroups[column] ??= AllowsGroups(row, column)));
    }

    private void Settle(char mark)
    {
        (Mark, _settled) = ((byte)mark, true);
        if (mark == ',')
            _table.Log.Note("The decimal mark is a comma.");
    }

    /// <summary>The head showed no mark and a comma has turned up: the first cell that shows one decides.</summary>
    private char SearchForMark(RowReader at, int column)
    {
        using var rows = _table.ReadData();
        while (rows.Next())
        {
            foreach (var other in _table.Columns.Where(other => other.Kind is not (CellKind.Text or CellKind.Stamp)))
            {
                var cell = rows.Row[other.Index];
                if (cell.Contains((byte)'.') && IsNumber(cell, '.'))
                    return '.';
                if (cell.Contains((byte)',') && MarkShownBy(cell) is not '\0' and var shown)
                    return shown;
            }
        }

        _table.Log.Ask(
            $"{at.Cite(column)} can be read in two ways, and no other cell "
            + "settles it. Give --decimal comma if the comma is the decimal mark, or --decimal point if it marks thousands.",
            "It is shown with a decimal comma.");
        return ',';
    }

    // Among 1.5 and 1.7, a lone 1,234 is as likely a slip of the hand as a thousand.
    private bool AllowsGroups(RowReader row, int column)
    {
        if (_table.Columns[column].Cells.Any(cell => cell.Contains((char)Mark)))
            return false;
        _table.Log.Warn(WarningKind.DigitGroups,
            $"{row.Cite(column)} and its like are read as thousands, since "
            + $"other columns have a decimal {(Mark == '.' ? "point" : "comma")}. If that is wrong, use one mark throughout.");
        return true;
    }
}
