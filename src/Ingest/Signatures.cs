using PhaseFit.Ingest.BrainVision;
using PhaseFit.Ingest.Hdf5;
using PhaseFit.Ingest.Matlab;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Wfdb;

namespace PhaseFit.Ingest;

internal enum FileFormat
{
    Text,
    Gzip,
    Zip,
    Workbook,
    Wav,
    Edf,
    Abf,
    Tdms,
    Wfdb,
    WfdbAnnotations,
    BrainVision,
    Npy,
    Npz,
    Mat4,
    Mat5,
    Hdf5,
}

/// <summary>Tells a file's format by its first bytes or, for the few formats that have no signature, by its name.</summary>
internal static class Signatures
{
    private const string ScopeCsv = "Save the waveform as CSV on the instrument or in its software";

    /// <summary>Formats that are not read. Each character of a signature stands for one byte.</summary>
    private static readonly (string Signature, string Name, string Remedy)[] Unread =
    [
        ("%PDF-", "a PDF document", "Export the data as CSV"),
        ("\u0089PNG", "a picture", ScopeCsv),
        ("\u00FF\u00D8\u00FF", "a picture", ScopeCsv),
        ("fLaC", "FLAC audio", "Convert it to WAV"),
        ("OggS", "Ogg audio", "Convert it to WAV"),
        ("ID3\u0003", "MP3 audio", "Convert it to WAV"),
        ("ID3\u0004", "MP3 audio", "Convert it to WAV"),
        ("FORM\0", "AIFF audio", "Convert it to WAV"),
        ("riff.\u0091", "Wave64 audio", "Convert it to WAV or RF64"),
        ("7z\u00BC\u00AF", "a 7-Zip archive", "Unpack it first"),
        ("Rar!\u001A", "a RAR archive", "Unpack it first"),
        ("BZh91AY", "a bzip2 archive", "Unpack it first"),
        ("\u00FD7zXZ", "an xz archive", "Unpack it first"),
        ("(\u00B5/\u00FD", "a Zstandard archive", "Unpack it first"),
        ("PAR1\u0015", "a Parquet table", "Export it as CSV or .npy"),
        ("SQLite format 3", "an SQLite database", "Export the table as CSV"),
        ("CDF\u0001", "a classic netCDF file", "Convert it to netCDF-4 or CSV"),
        ("CDF\u0002", "a classic netCDF file", "Convert it to netCDF-4 or CSV"),
        ("TDSh", "the index of a TDMS file", "Give the .tdms file beside it"),
        ("<SALEAE>", "a Saleae binary export", "Export the raw data as CSV"),
        (":WFMP", "a Tektronix ISF waveform", ScopeCsv),
        ("\u000F\u000F:WFM#", "a Tektronix WFM waveform", ScopeCsv),
        ("T\0i\0t\0l\0e\0:\0 \0*\0", "an LTspice raw file", "Use File > Export data as text"),
        ("\u0080\u0002", "a Python pickle, which could run code", "Save the arrays with numpy.save"),
        ("\u0080\u0003", "a Python pickle, which could run code", "Save the arrays with numpy.save"),
        ("\u0080\u0004\u0095", "a Python pickle, which could run code", "Save the arrays with numpy.save"),
        ("\u0080\u0005\u0095", "a Python pickle, which could run code", "Save the arrays with numpy.save"),
    ];

    /// <summary>Named only where the content is binary.</summary>
    private static readonly (string Extensions, string Name, string Remedy)[] UnreadByName =
    [
        (".trc", "a LeCroy trace", ScopeCsv),
        (".wfm .bin .isf", "an instrument's own binary file", ScopeCsv),
        (".psdata", "a PicoScope data file", "Save it as CSV or MAT in PicoScope"),
        (".adicht .adidat", "a LabChart document", "Export it as LabChart text"),
        (".smr .smrx", "a Spike2 file", "Export it as MAT or text"),
        (".acq", "an AcqKnowledge file", "Export it as EDF or text"),
        (".fdt", "the samples of an EEGLAB dataset", "Give the .set file beside it"),
        (".raw", "raw binary data", "Export it as text"),
    ];

    public static FileFormat Find(InputFile file, ReadLog log)
    {
        // A signal file may be a MAT file too, but only its header has the gains.
        if (WfdbRecord.IsSignalFile(file))
            return FileFormat.Wfdb;
        if (BrainVisionFile.HeaderOf(file) is not null)
            return FileFormat.BrainVision;
        if (Signed(file) is { } format)
            return format;
        if (file.HasExtension(".hea"))
            return FileFormat.Wfdb;
        if (WfdbAnnotations.Matches(file))
            return FileFormat.WfdbAnnotations;
        if (Mat4File.Matches(file))
            return FileFormat.Mat4;
        RefuseUnread(file, log);
        return FileFormat.Text;
    }

    private static FileFormat? Signed(InputFile file) => file.Start switch
    {
        [0x50, 0x4B, 3, 4, ..] or [0x50, 0x4B, 5, 6, ..] => FileFormat.Zip,
        [0xD0, 0xCF, 0x11, 0xE0, ..] => FileFormat.Workbook,
        [0x1F, 0x8B, 8, ..] => FileFormat.Gzip,
        [0x93, 0x4E, 0x55, 0x4D, 0x50, 0x59, ..] => FileFormat.Npy,
        _ when Hdf5Bytes.FindSuperblock(file) >= 0 => FileFormat.Hdf5,
        var start when start.StartsWith("RIFF"u8) || start.StartsWith("RIFX"u8) => FileFormat.Wav,
        var start when start.StartsWith("RF64"u8) || start.StartsWith("BW64"u8) => FileFormat.Wav,
        var start when start.StartsWith("MATLAB "u8) && start[7..] is [_, (byte)'.', _, 0x20, (byte)'M', ..] => FileFormat.Mat5,
        var start when (start.StartsWith("ABF2"u8) || start.StartsWith("ABF "u8)) && start.Contains((byte)0) => FileFormat.Abf,
        var start when start.StartsWith("TDSm"u8) => FileFormat.Tdms,
        [0x30 or 0xFF, ..] when IsEdf(file.Start) => FileFormat.Edf,
        _ => null,
    };

    // EDF's first 256 bytes are one blank-padded line.
    private static bool IsEdf(ReadOnlySpan<byte> start) => start[1..].StartsWith("BIOSEMI"u8)
        || (start.Length >= 256 && start.StartsWith("0       "u8) && !start[..256].ContainsAny((byte)'\n', (byte)'\r')
            && start[184..192].ContainsAnyInRange((byte)'0', (byte)'9'));

    private static void RefuseUnread(InputFile file, ReadLog log)
    {
        string start = System.Text.Encoding.Latin1.GetString(file.Start[..Math.Min(file.Start.Length, 512)]);
        var found = Array.Find(Unread, format => start.StartsWith(format.Signature, StringComparison.Ordinal));
        if (found.Name is null && start.Length > 262 && start.AsSpan(257).StartsWith("ustar") && start.Contains('\0'))
            found = ("", "a tar archive", "Unpack it first");
        if (found.Name is null && (start.Contains("\0\0", StringComparison.Ordinal) || file.HasExtension(".fdt")))
            found = Array.Find(UnreadByName, format => Array.Exists(format.Extensions.Split(' '), file.HasExtension));
        if (found.Name is not null)
            throw log.Error($"This is {found.Name}, and that format is not read. {found.Remedy}.");
    }
}
