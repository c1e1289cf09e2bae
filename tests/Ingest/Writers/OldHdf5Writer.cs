using static PhaseFit.Ingest.Tests.Writers.Bytes;

namespace PhaseFit.Ingest.Tests.Writers;

/// <summary>Writes HDF5 in its first form, as MATLAB does. Each method appends an object and returns its address.</summary>
internal sealed class OldHdf5Writer
{
    private const int SuperblockBytes = 96;

    private readonly List<byte> _bytes = [.. new byte[SuperblockBytes]];

    /// <summary>Big-endian 16-bit integers, or characters, in one stretch.</summary>
    public long Dataset(long[] sizes, short[] values, string matlabClass = "int16") =>
        Header(Space(sizes), Shorts(bigEndian: matlabClass != "char"), Class(matlabClass),
            Message(8, [3, 1, .. Of(Append(matlabClass == "char" ? Of(values) : BigEndian(values)), 2 * values.Length)]));

    /// <summary>A vector in compressed chunks of two, each given with the index of its first value.</summary>
    public long Chunked(long size, params (long First, short[] Values)[] chunks)
    {
        byte[] keys = Concat(chunks.Select(chunk => (chunk.First, Packed: Zlib(Of(chunk.Values))))
            .Select(chunk => Of(chunk.Packed.Length, chunk.First, 0, Append(chunk.Packed))));
        return Header(Space([size]), Shorts(bigEndian: false), Message(11, [1, 1, .. Of<short>(0, 0, 0, 1, 0, 0, 0)]),
            Message(8, [3, 2, 2, .. Of(Tree(1, chunks.Length, keys)), .. Of(2, 2)]));
    }

    public long Group(params (string Name, long Address)[] members)
    {
        long names = Append(Concat(members.Select(member => new byte[8].Put(0, Utf8(member.Name)))));
        long heap = Append([.. "HEAP"u8, .. Of(0), .. Of(8 * members.Length, -1, names)]);
        byte[] entries = Concat(members.Select((member, i) => Of(8 * i, member.Address, 0, 0, 0)));
        long symbols = Append([.. "SNOD"u8, 1, 0, .. Of((short)members.Length), .. entries]);
        return Header(Message(17, Of(Tree(0, 1, Of(0, symbols, 0)), heap)));
    }

    public byte[] Finish(long root, bool asMat)
    {
        byte[] before = asMat ? new byte[512].Put(0, Utf8("MATLAB 7.3 MAT-file")) : [];
        byte[] file = _bytes.ToArray().Put(0, [0x89, .. "HDF\r\n\x1A\n"u8, 0, 0, 0, 0, 0, 8, 8])
            .Put(24, Of(before.Length, -1, before.Length + _bytes.Count, -1, 0, root));
        return [.. before, .. file];
    }

    private static byte[] Message(short kind, byte[] body) =>
        [.. Of(kind, (short)((body.Length + 7) & ~7)), .. Of(0), .. body, .. new byte[-body.Length & 7]];

    private static byte[] Space(long[] sizes) => Message(1, [1, (byte)sizes.Length, .. new byte[6], .. Of(sizes)]);

    private static byte[] Shorts(bool bigEndian) => Message(3, Of(bigEndian ? 0x910 : 0x810, 2, 16 << 16));

    private static byte[] Class(string name) => Message(12,
        [1, 0, .. Of<short>(13, 8, 8), .. "MATLAB_class\0\0\0\0"u8, .. Of(0x13, name.Length), .. Of(1L), .. Utf8(name)]);

    private long Tree(byte kind, int entries, byte[] keys) =>
        Append([.. "TREE"u8, kind, 0, .. Of((short)entries), .. Of(-1L, -1), .. keys]);

    private long Header(params byte[][] messages) =>
        Append([1, 0, .. Of((short)messages.Length), .. Of(1, Concat(messages).Length, 0), .. Concat(messages)]);

    private long Append(byte[] bytes)
    {
        _bytes.AddRange(bytes);
        return _bytes.Count - bytes.Length;
    }
}
