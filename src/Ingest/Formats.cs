using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest;

/// <summary>Tells a file's format by its first bytes, and opens its reader.</summary>
internal static class Formats
{
    public static IRecordingSource Open(InputFile file, ReadOptions options, ReadLog log)
    {
        if (options.RateHz is { } rate && !(rate > 0 && double.IsFinite(rate)))
            throw new InputException(Invariant($"The rate is {rate} Hz. Give --rate a number above zero."));
        return new TextRecording(OpenText(file, options, log), options, log);
    }

    public static TextFile OpenText(InputFile file, ReadOptions options, ReadLog log) =>
        UnreadFormat(file) is { } format
            ? throw log.Error($"This is {format}, and only delimited text is read. Unpack it or export it as CSV.")
            : new TextFile(file, options.Encoding, log);

    private static string? UnreadFormat(InputFile file) => file.Start switch
    {
        [0x50, 0x4B, 3, 4, ..] => "a zip archive or an Excel workbook",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel 97 workbook or another Office file",
        [0x1F, 0x8B, ..] => "a gzip archive",
        [0x89, 0x48, 0x44, 0x46, ..] => "an HDF5 file",
        [0x93, 0x4E, 0x55, 0x4D, 0x50, 0x59, ..] => "a NumPy array",
        var start when start.StartsWith("RIFF"u8) || start.StartsWith("RF64"u8) => "a WAV or other RIFF file",
        var start when start.StartsWith("MATLAB "u8) && start[7..] is [_, (byte)'.', _, 0x20, (byte)'M', ..] => "a MAT file",
        var start when start.StartsWith("ABF2"u8) || (start.StartsWith("ABF "u8) && start.Contains((byte)0)) => "an ABF file",
        var start when start.StartsWith("TDSm"u8) => "a TDMS file",
        var start when start.StartsWith("%PDF-"u8) => "a PDF document",
        [0x30 or 0xFF, ..] start when IsEdfHeader(start) => "an EDF or BDF file",
        _ when file.Path.EndsWith(".hea", StringComparison.OrdinalIgnoreCase) => "the header of a WFDB record",
        _ => null,
    };

    // EDF's first 256 bytes are one blank-padded line.
    private static bool IsEdfHeader(ReadOnlySpan<byte> start) =>
        start.Length >= 256 && (start.StartsWith("0       "u8) || start[1..].StartsWith("BIOSEMI"u8))
        && !start[..256].ContainsAny((byte)'\n', (byte)'\r') && start[170] == '.' && start[173] == '.';
}
