using System.Numerics;
using PhaseFit.Ingest.Binary;

namespace PhaseFit.Ingest.Hdf5;

/// <summary>A stored block of a dataset.</summary>
/// <param name="Origin">The indices of its first element.</param>
/// <param name="Address">Where it lies.</param>
/// <param name="Bytes">Its size as stored.</param>
/// <param name="SkippedFilters">A bit for each filter that was not applied to it.</param>
internal sealed record Hdf5Chunk(long[] Origin, long Address, long Bytes, long SkippedFilters = 0);

/// <summary>Lists a dataset's chunks from any of the six kinds of index.</summary>
internal sealed class Hdf5ChunkIndex(Hdf5Bytes file, Hdf5Space space, long[] extents, long chunkBytes)
{
    private const int ChecksumBytes = 4;

    private readonly List<Hdf5Chunk> _chunks = [];

    // The form of a fixed or an extensible array, from its header.
    private int _entryBytes;
    private long _pageEntries;

    /// <summary>From the version 1 B-tree of layouts before version 4.</summary>
    public List<Hdf5Chunk> ReadOld(long root)
    {
        if (root == Hdf5Bytes.Undefined)
            return _chunks;
        Hdf5Trees.WalkOld(file, root, 16 + 8 * extents.Length, key =>
        {
            long bytes = key.UInt32(), skipped = key.UInt32();
            _chunks.Add(new(Array.ConvertAll(extents, _ => key.Int64()), file.Address(key.Skip(8)), bytes, skipped));
        });
        return _chunks;
    }

    /// <summary>From a layout message, at its kind of index.</summary>
    public List<Hdf5Chunk> ReadNew(ByteCursor layout, bool singleIsFiltered)
    {
        int kind = layout.Byte();
        var (bytes, skipped) = kind == 1 && singleIsFiltered ? (file.Length(layout), layout.UInt32()) : (chunkBytes, 0);
        long address = file.Address(layout.Skip(kind switch { 3 => 1, 4 => 5, 5 => 6, _ => 0 }));
        switch (address == Hdf5Bytes.Undefined ? 0 : kind)
        {
            case 0: break;
            case 1: _chunks.Add(new(new long[extents.Length], address, bytes, skipped)); break;
            case 2: AddImplicit(address); break;
            case 3: AddFixedArray(file.At(address, "FAHD")); break;
            case 4: AddExtensibleArray(file.At(address, "EAHD")); break;
            case 5: Hdf5Trees.WalkNew(file, address, AddRecord); break;
            default: throw file.Damaged("a dataset has an unknown kind of index");
        }

        return _chunks;
    }

    private long ChunksAlong(int axis) => Math.Max(1, (space.Limits[axis] + extents[axis] - 1) / extents[axis]);

    /// <summary>Arrays number their chunks with the last axis fastest, except that an axis without limit is slowest.</summary>
    private long[] OriginOf(long number)
    {
        long[] origin = new long[extents.Length];
        int slowest = Math.Max(0, Array.IndexOf(space.Limits, Hdf5Bytes.Undefined));
        foreach (int axis in Enumerable.Range(0, extents.Length).Reverse().Where(axis => axis != slowest))
            (origin[axis], number) = (number % ChunksAlong(axis) * extents[axis], number / ChunksAlong(axis));
        origin[slowest] = number * extents[slowest];
        return origin;
    }

    /// <summary>An address and, for filtered chunks, a size and a mask.</summary>
    private Hdf5Chunk ReadEntry(ByteCursor cursor, int entryBytes) => entryBytes == file.AddressBytes
        ? new([], file.Address(cursor), chunkBytes)
        : new([], file.Address(cursor), cursor.Unsigned(entryBytes - file.AddressBytes - 4), cursor.UInt32());

    private void AddRecord(ByteCursor record, int bytes) => _chunks.Add(ReadEntry(record, bytes - 8 * extents.Length) with
    {
        Origin = Array.ConvertAll(extents, extent => extent * record.Int64()),
    });

    private void AddImplicit(long address)
    {
        double count = Enumerable.Range(0, extents.Length).Aggregate(1.0, (product, axis) => product * ChunksAlong(axis));
        for (long i = 0; i < count && address + i * chunkBytes < file.File.Length; i++, file.Visit())
            _chunks.Add(new(OriginOf(i), address + i * chunkBytes, chunkBytes));
    }

    private void AddEntries(ByteCursor cursor, long first, long count)
    {
        for (long i = 0; i < count; i++, file.Visit())
        {
            if (ReadEntry(cursor, _entryBytes) is { Address: not Hdf5Bytes.Undefined } chunk)
                _chunks.Add(chunk with { Origin = OriginOf(first + i) });
        }
    }

    /// <summary>A long block comes in pages, each after a checksum. Only those marked in a map of bits were written.</summary>
    private void AddPages(ByteCursor block, long first, long count, Func<long, bool> isWritten)
    {
        for (long done = 0; done < count; done += _pageEntries, file.Visit())
        {
            long entries = Math.Min(_pageEntries, count - done);
            if (count <= _pageEntries)
                AddEntries(block, first, count);
            else if (isWritten(done / _pageEntries))
                AddEntries(block.Skip(ChecksumBytes), first + done, entries);
            else
                block.Skip(ChecksumBytes + entries * _entryBytes);
        }
    }

    private bool IsSet(long map, long bit) => (file.At(map + bit / 8).Byte() & (0x80 >> (int)(bit % 8))) != 0;

    private void AddFixedArray(ByteCursor header)
    {
        (_entryBytes, _pageEntries) = (header.Skip(2).Byte(), 1L << Math.Min(header.Byte(), (byte)32));
        long count = file.Length(header);
        var block = file.At(file.Address(header), "FADB").Skip(2 + file.AddressBytes);
        long map = block.Position, pages = count > _pageEntries ? (count - 1) / _pageEntries + 1 : 0;
        AddPages(block.Skip((pages + 7) / 8), 0, count, page => IsSet(map, page));
    }

    // After a few entries of its own, the index lists groups of blocks. Their number and their size double in turn.
    private void AddExtensibleArray(ByteCursor header)
    {
        _entryBytes = header.Skip(2).Byte();
        int bits = header.Byte(), own = header.Byte(), smallest = header.Byte();
        int directGroups = 2 * BitOperations.Log2(header.Byte()), offsetBytes = (bits + 7) / 8;
        _pageEntries = 1L << Math.Min(header.Byte(), (byte)32);
        long address = file.Address(header.Skip(6 * file.LengthBytes)), first = own;
        if (address == Hdf5Bytes.Undefined)
            return;
        var index = file.At(address, "EAIB").Skip(2 + file.AddressBytes);
        AddEntries(index, 0, own);
        for (int group = 0; group <= Math.Min(bits, 48) - BitOperations.Log2((uint)smallest); group++)
        {
            long blocks = 1L << (group / 2), entries = (long)smallest << ((group + 1) / 2);
            long pages = entries > _pageEntries ? entries / _pageEntries : 0;
            var list = group < directGroups ? index : Open(file.Address(index), "EASB");
            long map = list?.Position ?? 0;
            list?.Skip(group < directGroups ? 0 : blocks * ((pages + 7) / 8));
            for (long i = 0; list is not null && i < blocks; i++, file.Visit())
            {
                if (Open(file.Address(list), "EADB") is { } block)
                    AddPages(block, first + i * entries, entries, page => IsSet(map, i * pages + page));
            }

            first += blocks * entries;
        }

        ByteCursor? Open(long at, string signature) =>
            at == Hdf5Bytes.Undefined ? null : file.At(at, signature).Skip(2 + file.AddressBytes + offsetBytes);
    }
}
