using System.Text;

namespace PhaseFit.Cli.Terminal;

/// <summary>Writes at once to standard output or error, and hands on a failure, as of a full disk.</summary>
internal sealed class StandardWriter(Stream stream, Action<Exception> onFailure) : TextWriter
{
    public static readonly Encoding Utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    private readonly Encoder _encoder = Utf8.GetEncoder();

    public override Encoding Encoding => Utf8;

    public static StandardWriter ForOutput(Stream stream) => new(stream, cause => throw new InputException(
        $"Cannot write to standard output: {cause.Message.TrimEnd('.')}. Make room where it goes, or send it elsewhere.", cause));

    /// <summary>Its failure has nowhere to be told, so the exit code is left to speak.</summary>
    public static StandardWriter ForError(Stream stream) => new(stream, _ => { });

    public override void Write(char value) => Write([value]);

    public override void Write(char[] buffer, int index, int count) => Write(buffer.AsSpan(index, count));

    public override void Write(string? value) => Write(value.AsSpan());

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(ReadOnlySpan<char> buffer)
    {
        byte[] bytes = new byte[Utf8.GetMaxByteCount(buffer.Length)];
        try
        {
            stream.Write(bytes, 0, _encoder.GetBytes(buffer, bytes, flush: false));
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            onFailure(cause);
        }
    }
}
