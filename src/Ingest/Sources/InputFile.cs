using Microsoft.Win32.SafeHandles;

namespace PhaseFit.Ingest.Sources;

/// <summary>Bytes that can be read at any offset.</summary>
internal interface IBytes
{
    long Length { get; }

    /// <summary>Fills the buffer. The caller keeps within <see cref="Length"/>.</summary>
    void Read(long offset, Span<byte> buffer);
}

/// <summary>A file's bytes, or a stretch of them, which a reader may go through more than once.</summary>
internal sealed class InputFile(Workspace workspace, string path, SafeFileHandle handle, long origin, long length) : IBytes
{
    private const int StartBytes = 1 << 16;

    private byte[]? _start;

    public Workspace Workspace => workspace;

    /// <summary>Its path or, in an archive, its name there.</summary>
    public string Path => path;

    public long Length => length;

    public ReadOnlySpan<byte> Start => _start ??= Take(0, StartBytes);

    /// <summary>Opens a file of the same folder or archive by its name; null if there is none.</summary>
    public Func<string, InputFile?> Beside { get; set; } = _ => null;

    public static T Use<T>(string path, Func<InputFile, T> read) => Workspace.Use(path, files => read(files.Open(path)));

    public bool HasExtension(string extension) => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    public void Read(long offset, Span<byte> buffer)
    {
        for (int read; !buffer.IsEmpty; buffer = buffer[read..], offset += read)
        {
            read = offset >= 0 && offset <= length - buffer.Length ? RandomAccess.Read(handle, buffer, origin + offset) : 0;
            if (read == 0)
                throw new EndOfStreamException("It ends before its data do.");
        }
    }

    /// <summary>As many of the bytes as are there.</summary>
    public byte[] Take(long offset, int count)
    {
        var part = Slice(offset, count);
        byte[] bytes = new byte[part.Length];
        part.Read(0, bytes);
        return bytes;
    }

    /// <summary>As much of the stretch as is there.</summary>
    public InputFile Slice(long offset, long count, string? name = null)
    {
        offset = offset < 0 ? length : Math.Min(offset, length);
        return new(workspace, name ?? path, handle, origin + offset, Math.Clamp(count, 0, length - offset));
    }

    public Stream Open() => new ByteStream(this);
}
