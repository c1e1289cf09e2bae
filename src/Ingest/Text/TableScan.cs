namespace PhaseFit.Ingest.Text;

/// <summary>Goes through a table's rows once, and yields the time and the wanted values of each sample.</summary>
internal sealed class TableScan : IDisposable
{
    private readonly Table _table;
    private readonly DataRows _rows;
    private readonly RowReader _row;
    private readonly ITimeColumn? _times;
    private readonly Column[] _wanted;
    private readonly Column[] _mustStayEmpty;
    private readonly int _timeColumn;
    private readonly int _fullWidth;
    private readonly bool _emptyLinesAreSamples;
    private readonly double[] _values;
    private long _emptyRows;
    private long _firstEmptyLine;

    public TableScan(Table table, ColumnRoles roles, ITimeColumn? times, Column[] wanted)
    {
        (_table, _times, _wanted, _mustStayEmpty) = (table, times, wanted, [.. roles.MustStayEmpty]);
        (_timeColumn, _values) = (roles.Time?.Index ?? -1, new double[wanted.Length]);
        int lastValue = roles.Channels.FindLast(column => column.Kind != CellKind.Empty)?.Index ?? -1;
        _fullWidth = 1 + Math.Max(_timeColumn, lastValue);
        Tally = new(wanted);

        // A spreadsheet saves an empty cell of a lone column as an empty line. Double spacing is another matter.
        long lines = table.Head[^1].Line - table.Head[0].Line + 1;
        _emptyLinesAreSamples = table.Separator == Separator.None && lines < 2 * table.Head.Count - 1;
        _rows = table.ReadData();
        _row = _rows.Row;
    }

    public ScanTally Tally { get; }

    /// <summary>The current sample's time; NaN where it has none.</summary>
    public double Time { get; private set; } = double.NaN;

    /// <summary>The current sample's value in each wanted column.</summary>
    public ReadOnlySpan<double> Values => _values;

    /// <summary>The rows without values just before the current one that stand for missing samples.</summary>
    public long MissingBefore { get; private set; }

    /// <summary>The lines of a header that comes again just before the current sample.</summary>
    public List<HeadRow>? Header { get; private set; }

    /// <summary>Whether a line of words like one above the table comes just before the current sample.</summary>
    public bool FollowsBanner { get; private set; }

    /// <summary>A last cell of the current row that starts with #.</summary>
    public string? Comment { get; private set; }

    public RowReader Row => _row;

    public bool Next()
    {
        (FollowsBanner, Comment) = (false, null);
        while (_rows.Next())
        {
            if (_row.LacksLineBreak && LastLine.IsCutOff(_row, _table, _fullWidth))
            {
                Tally.CutOff.Add(_row.Line, _row.RawText);
            }
            else if (TryReadRow())
            {
                Header = _rows.TakeHeader();
                MissingBefore = _emptyRows = Header is null ? _emptyRows : 0;
                if (_emptyRows > 0)
                    Array.ForEach(Tally.Missing, missing => missing.Add(_firstEmptyLine, count: _emptyRows));
                _emptyRows = 0;
                for (int i = 0; i < _values.Length; i++)
                {
                    if (double.IsNaN(_values[i]))
                        Tally.Missing[i].Add(_row.Line);
                }

                return true;
            }
        }

        Tally.Comments = _rows.Comments;
        return false;
    }

    public void Dispose() => _rows.Dispose();

    private bool TryReadRow()
    {
        double time = double.NaN;
        if (_times is not null && !_times.TryRead(_row, out time))
            return SkipText(_times.Fault(_row));
        bool hasValue = !double.IsNaN(Time = time);
        for (int i = 0; i < _wanted.Length; i++)
        {
            var column = _wanted[i];
            if (_table.Numbers.TryRead(_row, column.Index, out var numeral))
                hasValue |= !double.IsNaN(_values[i] = numeral.Value);
            else if (column.Kind == CellKind.Empty && Cell.Classify(_row[column.Index]) == CellKind.Text)
                _values[i] = double.NaN; // A column that starts empty may turn out to hold remarks.
            else
                return SkipText(_table.Numbers.Fault(_row, column.Index));
        }

        if (!hasValue && !IsSampleAfterAll())
            return false;
        if (_row.Count != _fullWidth || _mustStayEmpty.Length > 0)
            CheckWidth();
        return true;
    }

    /// <summary>Judges a row by all its cells, so that the rows kept do not depend on the channels asked for.</summary>
    private bool IsSampleAfterAll()
    {
        var (values, texts, missing) = CountCells();
        if (values > 0)
            return true;
        if (texts > 0 && (_times is not null || _row.Count < _fullWidth || HasTextInChannel()))
            return SkipText(null);
        if (_times is null && missing + texts > 0)
            return true;

        // Without a time column, a row's place is its time, so empty cells between samples must keep theirs.
        if (_times is null && (_row.Count > 1 || _emptyLinesAreSamples))
            _firstEmptyLine = _emptyRows++ == 0 ? _row.Line : _firstEmptyLine;
        else
            Tally.Empty.Add(_row.Line);
        return false;
    }

    /// <summary>Passes over a line of words, such as a status message. A bad cell in a row of numbers is an error.</summary>
    private bool SkipText(string? fault)
    {
        bool loneCellWithDigits = _table.Separator == Separator.None && _row.Raw.ContainsAnyInRange((byte)'0', (byte)'9');
        if (fault is not null && (CountCells().Values > 0 || loneCellWithDigits || HasGarbledCell()))
            throw _table.Log.Error(fault);
        Tally.Text.Add(_row.Line, _row.RawText);
        FollowsBanner |= _table.HeaderLines.Resembles(_row.RawText);
        return false;
    }

    private void CheckWidth()
    {
        int end = _fullWidth;
        while (end < _row.Count && !(_row[end] is [(byte)'#', ..] && Cell.IsComment(_row[end])))
            end++;
        if (end < _row.Count)
            Comment = string.Join(' ', _row.Texts()[end..]);
        for (int i = _table.Columns.Length; i < end; i++)
            RefuseStray(i);
        foreach (var column in _mustStayEmpty)
        {
            if (column.Index < end)
                RefuseStray(column.Index);
        }

        if (_row.Count >= _fullWidth)
            return;
        if (_table.Separator == Separator.Blanks)
        {
            throw _table.Log.Error(Invariant($"Line {_row.Line} has {Counted(_row.Count, "cell")} of {_fullWidth}, and blanks ")
                + "do not show which are absent. Write NaN for a missing sample.");
        }

        Tally.Short.Add(_row.Line);
    }

    private void RefuseStray(int column)
    {
        if (!_row[column].IsEmpty)
        {
            throw _table.Log.Error($"{_row.Cite(column)} lies outside the "
                + "table's columns. Look for a stray separator or two rows run together, or give the column a name.");
        }
    }

    private bool HasTextInChannel() =>
        Array.Exists(_table.Columns, column => column.Kind == CellKind.Number && Cell.Classify(_row[column.Index]).IsText());

    private bool HasGarbledCell() => Enumerable.Range(0, _row.Count).Any(i => Cell.Classify(_row[i]) == CellKind.Garbled);

    private (int Values, int Texts, int Missing) CountCells()
    {
        var (values, texts, missing) = (0, 0, 0);
        for (int i = 0; i < _row.Count; i++)
        {
            var kind = Cell.Classify(_row[i]);
            values += kind.IsValue() ? 1 : 0;
            texts += kind.IsText() ? 1 : 0;
            missing += kind == CellKind.Missing ? 1 : 0;
        }

        return (values, texts, missing);
    }
}
