using System.Runtime.CompilerServices;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Hdf5;

/// <summary>
/// The stream that PureHDF reads. The library follows a file's pointers unchecked, so this stops it where they lead
/// beyond the end or round in a circle.
/// </summary>
internal sealed class Hdf5Stream(InputFile file, ReadLog log) : ByteStream(file)
{
    /// <summary>The library asks for a field at a time, so small reads are served from a window.</summary>
    private const int WindowBytes = 4096;

    private byte[] _window = [];
    private long _windowStart;
    private long _readsLeft;

    public InputFile File => file;

    public ReadLog Log => log;

    /// <summary>Allows the reads for one more step. A sound step reads no byte more than a few times.</summary>
    public void Renew() => _readsLeft = 4 * Length + 10_000;

    /// <summary>Runs the library, which throws exceptions of every type for a damaged file.</summary>
    public T Guard<T>(Func<T> read)
    {
        Renew();
        try
        {
            return read();
        }
        catch (Exception cause) when (cause is not InputException)
        {
            throw log.Error("This HDF5 file is damaged, cut off or uses a feature that is not read: "
                + $"{ReadLog.Printable(cause.Message)} Copy it again, or save it with no compression but gzip.", cause);
        }
    }

    public override int Read(Span<byte> buffer)
    {
        if (--_readsLeft < 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new InvalidDataException("Its structure runs in a circle.");
        if (Position > Length - buffer.Length)
            throw new EndOfStreamException("It ends before its data do.");
        if (buffer.Length > WindowBytes)
            return base.Read(buffer);
        if (Position < _windowStart || Position + buffer.Length > _windowStart + _window.Length)
            (_window, _windowStart) = (file.Take(Position, WindowBytes), Position);
        _window.AsSpan((int)(Position - _windowStart), buffer.Length).CopyTo(buffer);
        Position += buffer.Length;
        return buffer.Length;
    }
}
