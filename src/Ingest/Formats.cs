using PhaseFit.Ingest.Abf;
using PhaseFit.Ingest.Archives;
using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.BrainVision;
using PhaseFit.Ingest.Edf;
using PhaseFit.Ingest.Excel;
using PhaseFit.Ingest.Hdf5;
using PhaseFit.Ingest.Layouts;
using PhaseFit.Ingest.Matlab;
using PhaseFit.Ingest.NumPy;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Tdms;
using PhaseFit.Ingest.Text;
using PhaseFit.Ingest.Wav;
using PhaseFit.Ingest.Wfdb;

namespace PhaseFit.Ingest;

/// <summary>Opens the reader of a file's format.</summary>
internal static class Formats
{
    public static IRecordingSource Open(InputFile file, ReadOptions options, ReadLog log)
    {
        (file, var format) = Unwrap(file, log);
        if (options.Sheet is not null && format != FileFormat.Workbook)
            throw log.Error("It is no workbook, and so has no sheets. Leave out --sheet.");
        return format switch
        {
            FileFormat.Text => TextLayouts.Open(new(file, options.Encoding, log), options),
            FileFormat.Workbook => Workbook.Open(file, options, log),
            _ => new BinarySource(OpenBinary(file, format, options, log), options, log),
        };
    }

    /// <summary>For lists and other files that can only be text.</summary>
    public static TextFile OpenText(InputFile file, ReadOptions options, ReadLog log) => Unwrap(file, log) switch
    {
        (var text, FileFormat.Text) => new(text, options.Encoding, log),
        (var book, FileFormat.Workbook) => Workbook.OpenSheet(book, options.Sheet, log),
        _ => throw log.Error("This is a binary recording, where a table is needed. Give a CSV file or a workbook."),
    };

    /// <summary>The named arrays of a container; null for other formats.</summary>
    public static Variables? OpenVariables(InputFile file, FileFormat format, ReadLog log) => format switch
    {
        FileFormat.Npy => NpyFile.Open(file, log),
        FileFormat.Npz => NpyFile.OpenArchive(file, log),
        FileFormat.Mat4 => Mat4File.Open(file, log),
        FileFormat.Mat5 => Mat5File.Open(file, log),
        FileFormat.Hdf5 => Hdf5File.Open(file, log),
        FileFormat.Tdms => TdmsFile.Open(file, log),
        _ => null,
    };

    public static Contents OpenBinary(InputFile file, FileFormat format, ReadOptions options, ReadLog log) => format switch
    {
        FileFormat.Wav => WavFile.Open(file, log),
        FileFormat.Edf => EdfFile.Open(file, log),
        FileFormat.Abf => AbfFile.Open(file, log),
        FileFormat.BrainVision => BrainVisionFile.Open(file, log),
        FileFormat.Wfdb => WfdbRecord.Open(file, log),
        FileFormat.WfdbAnnotations => WfdbAnnotations.Open(file, options, log),
        _ => VariableChannels.Arrange(OpenVariables(file, format, log)!, options, log),
    };

    /// <summary>Opens the other files that belong to this one, without reading samples.</summary>
    public static void OpenCompanions(InputFile file, ReadLog log)
    {
        var format = Signatures.Find(file, log);
        if (format is FileFormat.Wfdb or FileFormat.WfdbAnnotations or FileFormat.BrainVision
            || (format is FileFormat.Mat5 or FileFormat.Hdf5 && file.HasExtension(".set")))
        {
            OpenBinary(file, format, new() { RateHz = 1 }, log);
        }
    }

    /// <summary>Takes off gzip and zip, down to the recording.</summary>
    public static (InputFile File, FileFormat Format) Unwrap(InputFile file, ReadLog log)
    {
        for (int depth = 0; ; depth++)
        {
            var format = Signatures.Find(file, log);
            var zip = format == FileFormat.Zip ? new ZipFile(file, log) : null;
            format = zip?.Format ?? format;
            if (format is not (FileFormat.Zip or FileFormat.Gzip))
                return (file, format);
            if (depth == Limits.ArchiveDepth)
                throw log.Error(Invariant($"Its archives nest deeper than the limit of {Limits.ArchiveDepth}. Unpack it first."));
            file = zip?.OpenRecording() ?? GzipFile.Unpack(file, log);
            if (file.Length == 0)
                throw log.Error("What it holds is empty. Check that the export or the copy finished.");
        }
    }
}
