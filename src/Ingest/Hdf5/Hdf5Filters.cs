using System.IO.Compression;
using System.Runtime.CompilerServices;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Hdf5;

/// <summary>Undoes the filters through which a dataset's chunks were written: gzip, LZF, shuffle and a checksum.</summary>
internal sealed class Hdf5Filters
{
    private const int Deflate = 1;
    private const int Shuffle = 2;
    private const int Checksum = 3;
    private const int Lzf = 32000;

    private readonly Hdf5Bytes _file;
    private readonly int[] _ids;

    public Hdf5Filters(Hdf5Bytes file, ByteCursor? message)
    {
        _file = file;
        int version = message?.Byte() ?? 0;
        _ids = new int[message?.Byte() ?? 0];
        message?.Skip(version == 1 ? 6 : 0);
        for (int i = 0; i < _ids.Length; i++)
        {
            _ids[i] = message!.UInt16();
            int nameBytes = version == 1 || _ids[i] >= 256 ? message.UInt16() : 0, values = message.Skip(2).UInt16();
            message.Skip(nameBytes + 4 * (values + (version == 1 ? values % 2 : 0)));
        }
    }

    public bool Any => _ids.Length > 0;

    public bool AreKnown => Array.TrueForAll(_ids, id => id is Deflate or Shuffle or Checksum or Lzf);

    /// <summary>The result grows with what the chunk really unpacks to, up to its proper size.</summary>
    public IBytes Undo(Hdf5Chunk chunk, long bytes, int elementBytes)
    {
        if (Math.Max(bytes, chunk.Bytes) > Limits.ChunkBytes)
        {
            throw _file.Log.Error(Invariant($"A chunk is larger than the limit of {Limits.ChunkBytes >> 30} GiB. ")
                + "Rewrite the file with h5repack.");
        }

        ArraySegment<byte> data = _file.File.Take(chunk.Address, (int)chunk.Bytes);
        for (int i = _ids.Length - 1; i >= 0; i--)
        {
            data = ((chunk.SkippedFilters >> i) & 1) != 0 ? data : _ids[i] switch
            {
                Deflate => Inflate(data, bytes + 4),
                Shuffle => Unshuffle(data, elementBytes),
                Checksum => Verify(data),
                Lzf => ExpandLzf(data, bytes + 4),
                var id => throw _file.Log.Error(Invariant($"A dataset is compressed with HDF5 filter {id}, which is not read. ")
                    + "Rewrite the file with h5repack -f GZIP=4."),
            };
        }

        return data.Count == bytes ? new Unpacked(data) : throw _file.Damaged("a chunk unpacks to the wrong size");
    }

    private static ArraySegment<byte> Inflate(ArraySegment<byte> data, long most)
    {
        using var stream = new ZLibStream(new MemoryStream(data.Array!, data.Offset, data.Count), CompressionMode.Decompress);
        byte[] result = new byte[Math.Min(most, 4L * data.Count) + 1];
        int count = 0;
        for (int read; count <= most && (read = stream.Read(result, count, result.Length - count)) > 0;)
        {
            if ((count += read) == result.Length)
                Array.Resize(ref result, (int)Math.Min(most + 1, 2L * count));
        }

        return new(result, 0, count);
    }

    // All first bytes come first, then all second bytes. What does not fill an element stays at the end.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[] Unshuffle(ReadOnlySpan<byte> data, int elementBytes)
    {
        byte[] result = data.ToArray();
        int count = data.Length / elementBytes;
        for (int place = 0; place < elementBytes && count > 0; place++)
        {
            var plane = data.Slice(place * count, count);
            for (int i = 0; i < plane.Length; i++)
                result[i * elementBytes + place] = plane[i];
        }

        return result;
    }

    // Fletcher's two running sums of big-endian 16-bit words, modulo 65,535.
    private ArraySegment<byte> Verify(ArraySegment<byte> data)
    {
        var body = data[..Math.Max(0, data.Count - 4)];
        long low = 0, high = 0;
        for (int i = 0; i < body.Count; i += 2)
        {
            low = (low + (body[i] << 8) + (i + 1 < body.Count ? body[i + 1] : 0)) % 65535;
            high += low;
        }

        bool agrees = data is [.., var a, var b, var c, var d]
            && (a + (b << 8) - low) % 65535 == 0 && (c + (d << 8) - high) % 65535 == 0;
        return agrees ? body : throw _file.Damaged("a chunk's checksum is wrong");
    }

    // A control byte below 32 starts a run of literals. Any other gives the length and the distance of an earlier run.
    private byte[] ExpandLzf(ReadOnlySpan<byte> data, long most)
    {
        List<byte> result = [];
        for (int at = 0; at < data.Length && result.Count <= most;)
        {
            int control = data[at++], length = control >> 5, needed = length == 0 ? control + 1 : length == 7 ? 2 : 1;
            int from = at + needed > data.Length ? -1
                : length == 0 ? 0
                : result.Count - ((control & 31) << 8) - data[at + needed - 1] - 1;
            if (from < 0)
                throw _file.Damaged("a chunk cannot be unpacked");
            if (length == 0)
                result.AddRange(data.Slice(at, needed));
            for (int left = length == 0 ? 0 : length + 2 + (length == 7 ? data[at] : 0); left > 0; left--)
                result.Add(result[from++]);
            at += needed;
        }

        return [.. result];
    }

    private sealed class Unpacked(ArraySegment<byte> bytes) : IBytes
    {
        public long Length => bytes.Count;

        public void Read(long offset, Span<byte> buffer) => bytes.AsSpan((int)offset, buffer.Length).CopyTo(buffer);
    }
}
