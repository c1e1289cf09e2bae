namespace PhaseFit.Ingest.Sources;

/// <summary>A temporary file. Its failures name its folder, so that they are not blamed on the file that is read.</summary>
internal sealed class Spool : FileStream
{
    private Spool()
        : base(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose)
    {
    }

    public static Spool Create()
    {
        try
        {
            return new();
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw Failure(cause);
        }
    }

    // In a derived class, FileStream sends spans through this overload too.
    public override void Write(byte[] buffer, int offset, int count)
    {
        try
        {
            base.Write(buffer, offset, count);
        }
        catch (IOException cause)
        {
            throw Failure(cause);
        }
    }

    private static InputException Failure(Exception cause) => new(
        $"Cannot write to the temporary folder '{Path.GetTempPath()}': {cause.Message.TrimEnd('.')}. "
        + $"Set {(OperatingSystem.IsWindows() ? "TMP" : "TMPDIR")} to a folder that can be written and has room.", cause);
}
