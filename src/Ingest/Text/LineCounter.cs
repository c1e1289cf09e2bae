namespace PhaseFit.Ingest.Text;

/// <summary>Passes UTF-8 through, and notes the number of a last line that has no line break.</summary>
internal sealed class LineCounter(Stream utf8) : Stream
{
    private long _breaks;
    private byte _last = (byte)'\n';

    /// <summary>Zero until the end is reached, and where the last line has its break.</summary>
    public long UnendedLine { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>A line ends with LF, CR or both.</summary>
    public static int Breaks(ReadOnlySpan<byte> text) =>
        text.Count((byte)'\n') + (text.Contains((byte)'\r') ? text.Count((byte)'\r') - text.Count("\r\n"u8) : 0);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        ReadOnlySpan<byte> read = buffer[..utf8.Read(buffer)];
        if (read.IsEmpty)
        {
            UnendedLine = buffer.IsEmpty || _last is (byte)'\n' or (byte)'\r' ? 0 : _breaks + 1;
            return 0;
        }

        int splitPair = _last == '\r' && read[0] == '\n' ? 1 : 0;
        _breaks += Breaks(read) - splitPair;
        _last = read[^1];
        return read.Length;
    }

    public override void Flush() => utf8.Flush();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            utf8.Dispose();
        base.Dispose(disposing);
    }
}
