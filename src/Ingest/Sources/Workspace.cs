namespace PhaseFit.Ingest.Sources;

/// <summary>The files that one call has open, and the temporary file that holds what it unpacks.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly Dictionary<string, FileStream> _files = [];
    private Spool? _spool;
    private long _bytesOnDisk;

    /// <summary>The files opened so far, in order.</summary>
    public IEnumerable<string> Paths => _files.Keys;

    /// <summary>Runs a reader, and turns the failures of the file system and of unpacking into errors with a remedy.</summary>
    public static T Use<T>(string path, Func<Workspace, T> read)
    {
        ArgumentNullException.ThrowIfNull(path);
        try
        {
            using var workspace = new Workspace();
            return read(workspace);
        }
        catch (Exception cause) when (cause is InvalidDataException or EndOfStreamException)
        {
            throw new InputException($"'{path}' is damaged or cut off: {cause.Message} Copy or export it again.", cause);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"'{path}' cannot be read: {cause.Message} Check its permissions, and that no other program locks it.", cause);
        }
    }

    public InputFile Open(string path)
    {
        if (Directory.Exists(path))
            throw new InputException($"'{path}' is a folder. Give a file.");
        if (path.Length == 0 || path.Contains('\0'))
            throw new InputException("The file's name is empty or not valid. Give the path of a file.");
        if (!_files.TryGetValue(path, out var stream))
        {
            _files[path] = stream = OpenStream(path);
            _bytesOnDisk += stream.CanSeek ? stream.Length : 0;
        }

        if (!stream.CanSeek)
            throw new InputException($"'{path}' is a pipe or a device. Save its data to a file first.");
        if (stream.Length == 0)
            throw new InputException($"'{path}' is empty. Check that the export or the copy finished.");
        if (stream.Length > Limits.FileBytes)
            throw new InputException(Invariant($"'{path}' is larger than the limit of {Limits.FileBytes >> 30} GiB. Split it."));
        return new(this, path, stream.SafeFileHandle, 0, stream.Length)
        {
            Beside = name => Path.Join(Path.GetDirectoryName(path), name) is var other && File.Exists(other) ? Open(other) : null,
        };
    }

    /// <summary>Unpacks a stream to its end. <paramref name="watch"/> sees each block.</summary>
    public InputFile Unpack(Stream source, string name, ReadLog log, Action<ReadOnlySpan<byte>>? watch = null) =>
        Write(name, spool =>
        {
            Span<byte> block = stackalloc byte[1 << 16];
            for (int read; (read = source.Read(block)) > 0;)
            {
                CheckUnpacked(spool.Position + read, log);
                watch?.Invoke(block[..read]);
                spool.Write(block[..read]);
            }
        });

    /// <summary>Keeps what is written, until the call ends, as a file of its own.</summary>
    public InputFile Write(string name, Action<Stream> write)
    {
        _spool ??= Spool.Create();
        long start = _spool.Position;
        write(_spool);
        return new(this, name, _spool.SafeFileHandle, start, _spool.Position - start);
    }

    public void CheckUnpacked(double bytes, ReadLog log)
    {
        long limit = Limits.Unpacked(_bytesOnDisk);
        if (bytes > limit)
        {
            throw log.Error(Invariant($"It unpacks to more than {limit >> 20:N0} MiB, the limit for a file of its size. ")
                + "Unpack it yourself, or save it without compression.");
        }
    }

    public void Dispose()
    {
        _spool?.Dispose();
        foreach (var file in _files.Values)
            file.Dispose();
    }

    private static FileStream OpenStream(string path)
    {
        try
        {
            // Shared for writing too, since a spreadsheet or a logger may still hold the file.
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);
        }
        catch (IOException cause) when (cause is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"There is no file '{path}'. Check its name and its folder.", cause);
        }
    }
}
