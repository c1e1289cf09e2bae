using static PhaseFit.Ingest.Tests.Writers.Bytes;

namespace PhaseFit.Ingest.Tests.Writers;

/// <summary>Writes HDF5 in its first form, as MATLAB does. Each method appends an object and returns its address.</summary>
internal sealed class OldHdf5Writer(byte lengthBytes = 8)
{
    private const int SuperblockBytes = 96;

    private readonly List<byte> _bytes = [.. new byte[SuperblockBytes]];

    /// <summary>Big-endian 16-bit integers, or characters, in one stretch.</summary>
    public long Dataset(long[] sizes, short[] values, string matlabClass = "int16") =>
        Header(Space(sizes), Shorts(bigEndian: matlabClass != "char"), Class(matlabClass),
            Message(8, [3, 1, .. Of(Append(matlabClass == "char" ? Of(values) : BigEndian(values)), 2 * values.Length)]));

    /// <summary>Elements of a type, which is given as the words of its message. Null data were never written.</summary>
    public long Typed(long[] sizes, int[] type, byte[] data, string matlabClass = "") =>
        Header(Space(sizes), Message(3, Of(type)), Class(matlabClass.PadRight(1)),
            Message(8, [3, 1, .. Of(data is null ? -1 : Append(data)), .. Lengths(data?.Length ?? 0)]));

    /// <summary>Strings of varying length, each of at most 8 bytes.</summary>
    public long Strings(params string[] texts)
    {
        var objects = texts.Select((text, i) => new byte[24].Put(0, Of(i + 1, 0, text.Length)).Put(16, Utf8(text)));
        long heap = Append([.. "GCOL"u8, .. Of(1, 16 + 24 * texts.Length, 0), .. Concat(objects)]);
        return Typed([texts.Length], [0x119, 16, 0x10, 1, 8 << 16],
            Concat(texts.Select((text, i) => Concat([Of(text.Length), Of(heap), Of(i + 1)]))));
    }

    /// <summary>Three values in chunks of two, of which the second is left uncompressed. Its index is a fixed array.</summary>
    public long WithPlainEdge(short[] values)
    {
        byte[] packed = Zlib(Of(values[..2]));
        long first = Append(packed), edge = Append(Of<short>(values[2], 0));
        long block = Append([.. "FADB"u8, 0, 1, .. Of(0, first, packed.Length, edge, 4)]);
        long index = Append([.. "FAHD"u8, 0, 1, 16, 10, .. Of(2, block)]);
        return Header(Space([3]), Shorts(bigEndian: false), Filter(1), Message(8, [4, 2, 1, 2, 1, 2, 2, 3, 10, .. Of(index)]));
    }

    /// <summary>A vector in compressed chunks of two, each given with the index of its first value.</summary>
    public long Chunked(long size, params (long First, short[] Values)[] chunks) => Chunked(size, 1, chunks);

    public long Chunked(long size, short filter, params (long First, short[] Values)[] chunks)
    {
        byte[] keys = Concat(chunks.Select(chunk => (chunk.First, Packed: Zlib(Of(chunk.Values))))
            .Select(chunk => Of(chunk.Packed.Length, chunk.First, 0, Append(chunk.Packed))));
        return Header(Space([size]), Shorts(bigEndian: false), Filter(filter),
            Message(8, [3, 2, 2, .. Of(Tree(1, chunks.Length, keys)), .. Of(2, 2)]));
    }

    /// <summary>A group of the newer form, whose members are objects or, given as a path, soft links.</summary>
    public long Linking(params (string Name, object Member)[] members) => Header(
    [
        .. members.Select(link => Message(6, link.Member is string path
            ? [1, 8, 1, (byte)link.Name.Length, .. Utf8(link.Name), .. Of((short)path.Length), .. Utf8(path)]
            : [1, 0, (byte)link.Name.Length, .. Utf8(link.Name), .. Of((long)link.Member)])),
    ]);

    public long Group(params (string Name, long Address)[] members)
    {
        long names = Append(Concat(members.Select(member => new byte[8].Put(0, Utf8(member.Name)))));
        long heap = Append([.. "HEAP"u8, .. Of(0), .. Lengths(8 * members.Length, -1), .. Of(names)]);
        byte[] entries = Concat(members.Select((member, i) => Concat([Lengths(8 * i), Of(member.Address, 0, 0, 0)])));
        long symbols = Append([.. "SNOD"u8, 1, 0, .. Of((short)members.Length), .. entries]);
        return Header(Message(17, Of(Tree(0, 1, [.. Lengths(0), .. Of(symbols, 0)]), heap)));
    }

    public byte[] Finish(long root, bool asMat)
    {
        byte[] before = asMat ? new byte[512].Put(0, Utf8("MATLAB 7.3 MAT-file")) : [];
        byte[] file = _bytes.ToArray().Put(0, [0x89, .. "HDF\r\n\x1A\n"u8, 0, 0, 0, 0, 0, 8, lengthBytes])
            .Put(24, Of(before.Length, -1, before.Length + _bytes.Count, -1)).Put(56 + lengthBytes, Of(root));
        return [.. before, .. file];
    }

    private static byte[] Message(short kind, byte[] body) =>
        [.. Of(kind, (short)((body.Length + 7) & ~7)), .. Of(0), .. body, .. new byte[-body.Length & 7]];

    private static byte[] Filter(short id) => Message(11, [1, 1, .. Of<short>(0, 0, 0, id, 0, 0, 0)]);

    private static byte[] Shorts(bool bigEndian) => Message(3, Of(bigEndian ? 0x910 : 0x810, 2, 16 << 16));

    private static byte[] Class(string name) => Message(12,
        [1, 0, .. Of<short>(13, 8, 8), .. "MATLAB_class\0\0\0\0"u8, .. Of(0x13, name.Length), .. Of(1L), .. Utf8(name)]);

    private byte[] Space(long[] sizes) => Message(1, [1, (byte)sizes.Length, .. new byte[6], .. Lengths(sizes)]);

    private byte[] Lengths(params long[] values) => Concat(values.Select(value => Of(value)[..lengthBytes]));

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
