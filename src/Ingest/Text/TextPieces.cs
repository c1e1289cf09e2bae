using System.Buffers;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>
/// Goes through a text in pieces of whole lines, which other threads parse ahead. The cuts depend on the bytes alone, so the
/// result does not depend on the threads.
/// </summary>
internal sealed class TextPieces : IDisposable
{
    /// <summary>A piece holds the lines that start within so many bytes.</summary>
    public const int PieceBytes = 1 << 19;

    /// <summary>How far past its bytes a piece looks for the end of its last line.</summary>
    private const int Overhang = 1 << 15;

    private readonly InputFile _text;
    private readonly Func<RunParser> _parser;
    private readonly Queue<Task<Piece>> _ahead = new();
    private long _planned;
    private Piece? _current;

    /// <param name="text">In an encoding that writes ASCII as it is.</param>
    /// <param name="linesBefore">Those of its file, where the text is a part.</param>
    /// <param name="parser">The parser for the next piece to be started.</param>
    public TextPieces(InputFile text, long linesBefore, Func<RunParser> parser) =>
        (_text, LinesBefore, _parser) = (text, linesBefore, parser);

    /// <summary>The bytes of the current piece.</summary>
    public InputFile Bytes => _text.Slice(_current!.Start, _current.End - _current.Start);

    /// <summary>Its numbers, until the next piece; null unless every one of its lines is a plain row.</summary>
    public NumberRun? Run => _current!.Run;

    public long LinesBefore { get; private set; }

    public long BytesBefore => _current?.Start ?? 0;

    public bool Next()
    {
        if (_current?.End == _text.Length)
            return false;
        LinesBefore += _current?.Lines ?? 0;
        _current?.Run?.Dispose();
        for (; _ahead.Count < Math.Min(4 * Environment.ProcessorCount, 32) && _planned < _text.Length; _planned += PieceBytes)
        {
            var (from, parser) = (_planned, _parser());
            _ahead.Enqueue(Task.Run(() => Load(from, parser)));
        }

        _current = _ahead.Dequeue().GetAwaiter().GetResult();
        return true;
    }

    /// <summary>Waits for the pieces ahead, which would otherwise read from a closed file.</summary>
    public void Dispose()
    {
        foreach (Task piece in _ahead)
            piece.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
    }

    private Piece Load(long from, RunParser parser)
    {
        const int Lead = CellColumn.Lead;
        int length = (int)Math.Min(PieceBytes + Overhang, _text.Length - from);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(Lead + length);
        try
        {
            var bytes = buffer.AsSpan(Lead, length);
            _text.Read(from, bytes);
            int start = from == 0 ? 0 : bytes.IndexOf((byte)'\n') + 1;
            int beyond = length > PieceBytes ? bytes[PieceBytes..].IndexOf((byte)'\n') : -1, end = PieceBytes + beyond + 1;
            var run = from == 0 || beyond < 0 ? null : parser.Parse(buffer.AsSpan(start, Lead + end - start));

            // Where no cut is safe, as within a long line or an open quote, the piece takes all the rest.
            if (beyond < 0 || (run is null && bytes[start..end].Count((byte)'"') % 2 == 1))
                return new(from + start, _text.Length, 0, null);
            return new(from + start, from + end, run?.Rows ?? LineCounter.Breaks(bytes[start..end]), run);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private sealed record Piece(long Start, long End, int Lines, NumberRun? Run);
}
