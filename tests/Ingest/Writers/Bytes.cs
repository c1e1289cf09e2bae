using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace PhaseFit.Ingest.Tests.Writers;

/// <summary>Builds the bytes of small files.</summary>
internal static class Bytes
{
    public static byte[] Of<T>(params T[] values) where T : unmanaged => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    public static byte[] BigEndian<T>(params T[] values) where T : unmanaged => [.. values.SelectMany(x => Of(x).Reverse())];

    public static byte[] Int24(params int[] values) => [.. values.SelectMany(value => Of(value)[..3])];

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Concat(IEnumerable<byte[]> parts) => [.. parts.SelectMany(part => part)];

    public static byte[] Put(this byte[] bytes, int offset, byte[] field)
    {
        field.CopyTo(bytes, offset);
        return bytes;
    }

    public static byte[] Gzip(byte[] bytes) => Packed(bytes, stream => new GZipStream(stream, CompressionLevel.Fastest));

    public static byte[] Zlib(byte[] bytes) => Packed(bytes, stream => new ZLibStream(stream, CompressionLevel.Fastest));

    public static byte[] Zip(params (string Name, byte[] Bytes)[] members) => Zip(CompressionLevel.Fastest, members);

    public static byte[] Zip(CompressionLevel level, params (string Name, byte[] Bytes)[] members)
    {
        using var stream = new MemoryStream();
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in members)
            {
                var entry = zip.CreateEntry(name, level);
                entry.LastWriteTime = new(2024, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var member = entry.Open();
                member.Write(bytes);
            }
        }

        return stream.ToArray();
    }

    private static byte[] Packed(byte[] bytes, Func<Stream, Stream> packer)
    {
        using var stream = new MemoryStream();
        using (var packed = packer(stream))
            packed.Write(bytes);
        return stream.ToArray();
    }
}
