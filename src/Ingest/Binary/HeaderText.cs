using System.Text;
using System.Text.Unicode;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Binary;

/// <summary>A file of text that describes a file of samples.</summary>
internal static class HeaderText
{
    /// <summary>The trimmed lines that are not empty, as UTF-8 where that is valid and as Latin-1 otherwise.</summary>
    public static string[] Lines(InputFile file)
    {
        byte[] bytes = file.Take(0, 16 * Limits.LineBytes);
        using var reader = new StreamReader(new MemoryStream(bytes), Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1);
        return reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
    }
}
