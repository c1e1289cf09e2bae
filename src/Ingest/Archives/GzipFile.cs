using System.Buffers.Binary;
using System.IO.Compression;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Archives;

/// <summary>A file in gzip (RFC 1952).</summary>
internal static class GzipFile
{
    public static InputFile Unpack(InputFile file, ReadLog log)
    {
        using var stream = new GZipStream(file.Open(), CompressionMode.Decompress);
        var inner = file.Workspace.Unpack(stream, file.HasExtension(".gz") ? file.Path[..^3] : file.Path, log);
        log.Note("The file is packed with gzip.");

        // The stream ends quietly where it is cut. A whole file ends with the size of its last member.
        if (file.Length < 18 || BinaryPrimitives.ReadUInt32LittleEndian(file.Take(file.Length - 4, 4)) > inner.Length)
            log.CutOff("The gzip stream stops before its end");
        return inner;
    }
}
