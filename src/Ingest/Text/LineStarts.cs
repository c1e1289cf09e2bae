using System.Text;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>Finds the bytes at which lines start, going forward only. A line ends with LF, CR or both.</summary>
internal sealed class LineStarts(InputFile text, Encoding encoding, long linesBefore) : IDisposable
{
    private readonly BufferedStream _bytes = new(text.Open(), 1 << 16);
    private readonly byte[] _lineFeed = encoding.GetBytes("\n");
    private readonly byte[] _return = encoding.GetBytes("\r");
    private long _line = linesBefore + 1;
    private long _lineStart;
    private long _read;
    private bool _followsReturn;

    /// <summary>The text's length, for a line beyond its end.</summary>
    public long OffsetOf(long line)
    {
        Span<byte> unit = stackalloc byte[_lineFeed.Length];
        // After a CR, only the next character shows where the line starts.
        while (_line < line || (_followsReturn && _line == line))
        {
            if (_bytes.ReadAtLeast(unit, unit.Length, throwOnEndOfStream: false) < unit.Length)
                return text.Length;
            _read += unit.Length;
            bool isFeed = unit.SequenceEqual(_lineFeed), isReturn = unit.SequenceEqual(_return);
            long before = _lineStart;
            if (isReturn || (isFeed && !_followsReturn))
                _line++;
            _lineStart = isFeed || isReturn ? _read : _lineStart;
            _followsReturn = isReturn;
            if (_line > line)
                return before;
        }

        return _lineStart;
    }

    public void Dispose() => _bytes.Dispose();
}
