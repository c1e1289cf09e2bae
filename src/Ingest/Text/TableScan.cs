using System.Buffers;

namespace PhaseFit.Ingest.Text;

/// <summary>Goes through a table's rows once, and yields the time and the wanted values of each sample.</summary>
internal sealed class TableScan : IDisposable
{
    private static readonly SearchValues<byte> ZeroSpelling = SearchValues.Create("0:.,eE+"u8);

    private readonly Table _table;
    private readonly DataRows _rows;
    private readonly TextPieces? _pieces;
    private readonly Func<NumberRun, long, bool>? _takeRun;
    private readonly ITimeColumn? _times;
    private readonly Column[] _wanted;
    private readonly Column[] _mustStayEmpty;
    private readonly long _bytes;
    private readonly int _timeColumn;
    private readonly int _fullWidth;
    private readonly bool _emptyLinesAreSamples;
    private readonly double[] _values;
    private readonly bool _mayBePadded;
    private double _latest;
    private long _bytesReported;
    private long _emptyRows;
    private long _firstEmptyLine;

    /// <param name="table">The text.</param>
    /// <param name="roles">What its columns are.</param>
    /// <param name="times">Reads its time column.</param>
    /// <param name="wanted">The columns of values.</param>
    /// <param name="takeRun">
    /// Is offered, in their turn, the runs of plain rows of a long table, each with its first line. The rows of a run that it
    /// declines come one by one.
    /// </param>
    public TableScan(
        Table table, ColumnRoles roles, ITimeColumn? times, Column[] wanted, Func<NumberRun, long, bool>? takeRun = null)
    {
        (_table, _times, _wanted, _mustStayEmpty) = (table, times, wanted, [.. roles.MustStayEmpty]);
        (_bytes, _timeColumn, _values) = (table.File.Bytes.Length, roles.Time?.Index ?? -1, new double[wanted.Length]);
        int lastValue = roles.Channels.FindLast(column => column.Kind != CellKind.Empty)?.Index ?? -1;
        _fullWidth = 1 + Math.Max(_timeColumn, lastValue);
        _mayBePadded = times is not null && !roles.CountsSamples;
        Tally = new(wanted);

        // A spreadsheet saves an empty cell of a lone column as an empty line. Double spacing is another matter.
        long lines = table.Head[^1].Line - table.Head[0].Line + 1;
        _emptyLinesAreSamples = table.Separator == Separator.None && lines < 2 * table.Head.Count - 1;
        bool isNumeric = times is null or NumericTimes;
        if (takeRun is null || !isNumeric || !table.File.ExtendsAscii || table.File.Length < 2 * TextPieces.PieceBytes)
        {
            _rows = table.ReadData();
            return;
        }

        var parser = new RunParser(table.Separator, table.Numbers.Mark, _fullWidth, times is null ? -1 : _timeColumn,
            Array.ConvertAll(wanted, column => column.Index), Array.ConvertAll(_mustStayEmpty, column => column.Index));
        (_takeRun, _pieces) =
            (takeRun, new(table.File.Bytes, table.File.LinesBefore, () => parser with { Mark = table.Numbers.Mark }));
        _rows = new(ReaderOf(Stream.Null), table.FirstLine, table.HeaderLines);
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

    public RowReader Row => _rows.Row;

    /// <summary>Hears of the share that has been read, in steps of 1% or more.</summary>
    public IProgress<double>? Progress { get; init; }

    public bool Next()
    {
        (FollowsBanner, Comment) = (false, null);
        while (NextRow())
        {
            if (Row.LacksLineBreak && LastLine.IsCutOff(Row, _table, _fullWidth))
            {
                Tally.CutOff.Add(Row.Line, Row.RawText);
            }
            else if (IsPadding())
            {
                Tally.Padding.Add(Row.Line);
            }
            else if (TryReadRow())
            {
                _latest = Time;
                Header = _rows.TakeHeader();
                MissingBefore = _emptyRows = Header is null ? _emptyRows : 0;
                if (_emptyRows > 0)
                    Array.ForEach(Tally.Missing, missing => missing.Add(_firstEmptyLine, count: _emptyRows));
                _emptyRows = 0;
                for (int i = 0; i < _values.Length; i++)
                {
                    if (double.IsNaN(_values[i]))
                        Tally.Missing[i].Add(Row.Line);
                }

                return true;
            }
        }

        Tally.Comments = _rows.Comments;
        return false;
    }

    public void Dispose()
    {
        _pieces?.Dispose();
        _rows.Dispose();
    }

    private bool NextRow()
    {
        while (!_rows.Next())
        {
            if (_pieces?.Next() != true)
                return false;
            Report(_pieces.BytesBefore);
            if (!TryHandOver(_pieces.Run, _pieces.LinesBefore + 1))
                _rows.ContinueWith(ReaderOf(_pieces.Bytes.Open()));
        }

        Report((_pieces?.BytesBefore ?? 0) + Row.BytesRead);
        return true;
    }

    private void Report(long bytesRead)
    {
        if (bytesRead > _bytesReported + _bytes / 100)
            Progress?.Report((double)(_bytesReported = bytesRead) / _bytes);
    }

    private RowReader ReaderOf(Stream piece) =>
        new(piece, _table.File.Encoding, _table.Separator, _table.Log, _pieces!.LinesBefore);

    /// <summary>A run can go as a whole unless something before it still waits for its first row.</summary>
    private bool TryHandOver(NumberRun? run, long line)
    {
        bool isTaken = run?.Mark == _table.Numbers.Mark && line >= _table.FirstLine && _emptyRows == 0 && !FollowsBanner
            && !_rows.HasHeader && _takeRun!(run, line);
        _latest = isTaken && _times is not null ? run!.Times[^1] : _latest;
        return isTaken;
    }

    /// <summary>A run that stopped early, or an array that was never filled, leaves rows at time zero without a value.</summary>
    private bool IsPadding()
    {
        if (!_mayBePadded || !(_latest > 0) || !IsZero(Row[_timeColumn]) || _rows.HasHeader || FollowsBanner)
            return false;
        // A count of zero at midnight is a sample.
        bool zerosPad = _times is NumericTimes;
        for (int i = 0; i < Row.Count; i++)
        {
            bool holdsText = i < _table.Columns.Length && _table.Columns[i].Kind == CellKind.Text;
            if (i != _timeColumn && !holdsText && !Cell.IsMissing(Row[i]) && !(zerosPad && IsZero(Row[i])))
                return false;
        }

        return true;

        static bool IsZero(ReadOnlySpan<byte> cell) => cell is [(byte)'0', ..] && !cell.ContainsAnyExcept(ZeroSpelling);
    }

    private bool TryReadRow()
    {
        double time = double.NaN;
        // Numbers that start again under a header start a block, and do not roll over.
        if (_times is NumericTimes && (_rows.HasHeader || FollowsBanner))
            _times.Rewind();
        if (_times is not null && !_times.TryRead(Row, out time))
            return SkipText(_times.Fault(Row));
        bool hasValue = !double.IsNaN(Time = time);
        for (int i = 0; i < _wanted.Length; i++)
        {
            var column = _wanted[i];
            if (_table.Numbers.TryRead(Row, column.Index, out var numeral))
                hasValue |= !double.IsNaN(_values[i] = numeral.Value);
            else if (column.Kind == CellKind.Empty && Cell.Classify(Row[column.Index]) == CellKind.Text)
                _values[i] = double.NaN; // A column that starts empty may turn out to hold remarks.
            else
                return SkipText(_table.Numbers.Fault(Row, column.Index));
        }

        if (!hasValue && !IsSampleAfterAll())
            return false;
        if (Row.Count != _fullWidth || _mustStayEmpty.Length > 0)
            CheckWidth();
        return true;
    }

    /// <summary>Judges a row by all its cells, so that the rows kept do not depend on the channels asked for.</summary>
    private bool IsSampleAfterAll()
    {
        var (values, texts, missing) = CountCells();
        if (values > 0)
            return true;
        if (texts > 0 && (_times is not null || Row.Count < _fullWidth || HasTextInChannel()))
            return SkipText(null);
        if (_times is null && missing + texts > 0)
            return true;

        // Without a time column, a row's place is its time, so empty cells between samples must keep theirs.
        if (_times is null && (Row.Count > 1 || _emptyLinesAreSamples))
            _firstEmptyLine = _emptyRows++ == 0 ? Row.Line : _firstEmptyLine;
        else
            Tally.Empty.Add(Row.Line);
        return false;
    }

    /// <summary>Passes over a line of words, such as a status message. A bad cell in a row of numbers is an error.</summary>
    private bool SkipText(string? fault)
    {
        bool loneCellWithDigits = _table.Separator == Separator.None && Row.Raw.ContainsAnyInRange((byte)'0', (byte)'9');
        if (fault is not null && (CountCells().Values > 0 || loneCellWithDigits || HasGarbledCell()))
            throw _table.Log.Error(fault);
        Tally.Text.Add(Row.Line, Row.RawText);
        FollowsBanner |= _table.HeaderLines.Resembles(Row.RawText);
        return false;
    }

    private void CheckWidth()
    {
        int end = _fullWidth;
        while (end < Row.Count && !(Row[end] is [(byte)'#', ..] && Cell.IsComment(Row[end])))
            end++;
        if (end < Row.Count)
            Comment = string.Join(' ', Row.Texts()[end..]);
        for (int i = _table.Columns.Length; i < end; i++)
            RefuseStray(i);
        foreach (var column in _mustStayEmpty)
        {
            if (column.Index < end)
                RefuseStray(column.Index);
        }

        if (Row.Count >= _fullWidth)
            return;
        if (_table.Separator == Separator.Blanks)
        {
            throw _table.Log.Error(Invariant($"Line {Row.Line} has {Counted(Row.Count, "cell")} of {_fullWidth}, and blanks ")
                + "do not show which are absent. Write NaN for a missing sample.");
        }

        Tally.Short.Add(Row.Line);
    }

    private void RefuseStray(int column)
    {
        if (!Row[column].IsEmpty)
        {
            throw _table.Log.Error($"{Row.Cite(column)} lies outside the "
                + "table's columns. Look for a stray separator or two rows run together, or give the column a name.");
        }
    }

    private bool HasTextInChannel() =>
        Array.Exists(_table.Columns, column => column.Kind == CellKind.Number && Cell.Classify(Row[column.Index]).IsText());

    private bool HasGarbledCell() => Enumerable.Range(0, Row.Count).Any(i => Cell.Classify(Row[i]) == CellKind.Garbled);

    private (int Values, int Texts, int Missing) CountCells()
    {
        var (values, texts, missing) = (0, 0, 0);
        for (int i = 0; i < Row.Count; i++)
        {
            var kind = Cell.Classify(Row[i]);
            values += kind.IsValue() ? 1 : 0;
            texts += kind.IsText() ? 1 : 0;
            missing += kind == CellKind.Missing ? 1 : 0;
        }

        return (values, texts, missing);
    }
}
