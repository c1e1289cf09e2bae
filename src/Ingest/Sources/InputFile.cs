namespace PhaseFit.Ingest.Sources;

/// <summary>A file's bytes, which a reader may go through more than once.</summary>
internal sealed class InputFile
{
    private const int StartBytes = 1 << 16;

    private readonly byte[] _start;

    private InputFile(string path)
    {
        Path = path;
        using var stream = Open();
        if (!stream.CanSeek)
            throw new InputException($"'{path}' is a pipe or a device. Save its data to a file first.");
        Length = stream.Length;
        if (Length == 0)
            throw new InputException($"'{path}' is empty. Check that the export or the copy finished.");
        if (Length > Limits.FileBytes)
            throw new InputException(Invariant($"'{path}' is larger than the limit of {Limits.FileBytes >> 30} GiB. Split it."));
        stream.ReadExactly(_start = new byte[Math.Min(Length, StartBytes)]);
    }

    public string Path { get; }

    public long Length { get; }

    public ReadOnlySpan<byte> Start => _start;

    /// <summary>Runs a reader on a file, and turns the file system's failures into errors with a remedy.</summary>
    public static T Use<T>(string path, Func<InputFile, T> read)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (Directory.Exists(path))
            throw new InputException($"'{path}' is a folder. Give a file.");
        if (path.Length == 0 || path.Contains('\0'))
            throw new InputException("The file's name is empty or not valid. Give the path of a file.");
        try
        {
            return read(new InputFile(path));
        }
        catch (IOException cause) when (cause is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"There is no file '{path}'. Check its name and its folder.", cause);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"'{path}' cannot be read: {cause.Message} Check its permissions, and that no other program locks it.", cause);
        }
    }

    // Shared for writing too, since a spreadsheet or a logger may still hold the file.
    public Stream Open() =>
        new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);
}
