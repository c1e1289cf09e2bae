using System.Text;
using CsvHelper;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>What stands between two cells.</summary>
internal enum Separator
{
    /// <summary>A line is one cell.</summary>
    None = 0,
    Tab = '\t',

    /// <summary>Any run of spaces and tabs.</summary>
    Blanks = ' ',
    Comma = ',',
    Semicolon = ';',
    Bar = '|',
}

/// <summary>Streams the rows of a text, empty ones too, as trimmed UTF-8 cells that are valid until the next row.</summary>
internal sealed class RowReader : IDisposable
{
    private readonly Stream _bytes;
    private readonly LineCounter _lines;
    private readonly CsvReader _csv;
    private readonly Separator _separator;
    private readonly ReadLog _log;
    private readonly bool _splitsItself;
    private readonly long _linesBefore;
    private Range[] _cells = new Range[16];

    public RowReader(Stream bytes, Encoding encoding, Separator separator, ReadLog log, long linesBefore = 0)
    {
        (_bytes, _separator, _log, _linesBefore, Line) = (bytes, separator, log, linesBefore, linesBefore);
        _splitsItself = separator is Separator.None or Separator.Blanks;
        var utf8 = encoding is UTF8Encoding ? bytes : Encoding.CreateTranscodingStream(bytes, encoding, Encoding.UTF8);
        _lines = new(utf8);
        _csv = CsvReader.Create(_lines, new CsvReaderOptions
        {
            // CsvHelper has no runs of blanks, so there it only finds the lines.
            Separator = _splitsItself ? '\x1F' : (char)separator,
            Mode = _splitsItself ? CsvMode.NoEscape : CsvMode.Rfc4180,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = !_splitsItself,
            TrackLineNumbers = true,
            MaxRecordSize = Limits.LineBytes,
        });
    }

    /// <summary>The line on which the row starts, from 1.</summary>
    public long Line { get; private set; }

    public Separator Separator => _separator;

    public int Count { get; private set; }

    /// <summary>Whether this is the last line and the file stops without ending it.</summary>
    public bool LacksLineBreak => Line == _linesBefore + _lines.UnendedLine;

    public ReadOnlySpan<byte> Raw => _csv.RawRecord;

    public string RawText => Encoding.UTF8.GetString(Raw);

    public long BytesRead => _bytes.Position;

    /// <summary>A cell; empty beyond the end of the row.</summary>
    public ReadOnlySpan<byte> this[int column] =>
        column >= Count ? default : Trim(_splitsItself ? Raw[_cells[column]] : _csv.GetSpan(column));

    /// <summary>The cells of one line.</summary>
    public static string[] Split(string line, Separator separator, ReadLog log)
    {
        using var row = new RowReader(new MemoryStream(Encoding.UTF8.GetBytes(line)), Encoding.UTF8, separator, log);
        return row.Next() ? row.Texts() : [];
    }

    public bool Next()
    {
        try
        {
            if (!_csv.Read())
                return false;
        }
        catch (CsvFormatException cause)
        {
            throw TooLong(Line + 1, cause);
        }

        Line = _linesBefore + _csv.LineNumber;
        var raw = Raw;
        if (raw.Length > Limits.LineBytes)
            throw TooLong(Line, null);
        Count = _separator switch
        {
            Separator.None => TakeWhole(raw),
            Separator.Blanks => SplitAtBlanks(raw),
            _ => _csv.FieldCount,
        };
        if (!_splitsItself && raw.ContainsAny((byte)'\n', (byte)'\r'))
            RefuseSwallowedRows(raw);
        return true;
    }

    public string Text(int column) => Encoding.UTF8.GetString(this[column]).Trim();

    /// <summary>"Line 12, column 3: 'abc'", to start a message.</summary>
    public string Cite(int column) => $"{ReadLog.Place(Line, column)}: {ReadLog.Quote(Text(column))}";

    public string[] Texts()
    {
        string[] texts = new string[Count];
        for (int i = 0; i < Count; i++)
            texts[i] = Text(i);
        return texts;
    }

    public void Dispose()
    {
        _csv.Dispose();
        _bytes.Dispose();
    }

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell) =>
        cell.IsEmpty || (cell[0] > ' ' && cell[^1] > ' ') ? cell : cell.Trim(" \t\x1A"u8);

    private int TakeWhole(ReadOnlySpan<byte> line)
    {
        bool quoted = Trim(line) is [(byte)'"', .. var inner, (byte)'"'] && !inner.Contains((byte)'"');
        _cells[0] = quoted ? (line.IndexOf((byte)'"') + 1)..line.LastIndexOf((byte)'"') : ..;
        return 1;
    }

    private int SplitAtBlanks(ReadOnlySpan<byte> line)
    {
        int count = 0;
        for (int at = 0; at < line.Length; at++)
        {
            if (line[at] is (byte)' ' or (byte)'\t')
                continue;
            if (count == _cells.Length)
                Array.Resize(ref _cells, 2 * count);
            int quoted = line[at] == '"' ? line[(at + 1)..].IndexOf((byte)'"') : -1;
            if (quoted >= 0 && line[(at + quoted + 2)..] is [> (byte)' ', ..])
                quoted = -1;
            int start = quoted < 0 ? at : at + 1;
            int length = quoted < 0 ? line[at..].IndexOfAny((byte)' ', (byte)'\t') : quoted;
            at = length < 0 ? line.Length : start + length;
            _cells[count++] = start..at;
        }

        return count;
    }

    // A quoted name may hold a line break. A stray quote holds whole rows, each with its separators.
    private void RefuseSwallowedRows(ReadOnlySpan<byte> raw)
    {
        int breaks = Math.Max(raw.Count((byte)'\n'), raw.Count((byte)'\r'));
        if (raw.Count((byte)_separator) - (Count - 1) >= breaks || raw.Count((byte)'"') % 2 == 1)
            throw _log.Error(Invariant($"Line {Line} opens a quote (\") that runs on over other rows. Close it or remove it."));
    }

    private InputException TooLong(long line, Exception? cause) => _log.Error(
        Invariant($"Line {line} is longer than the limit of {Limits.LineBytes >> 20} MiB, or opens a quote that never closes. ")
        + "Write one sample a line, with a column for each channel.", cause);
}
