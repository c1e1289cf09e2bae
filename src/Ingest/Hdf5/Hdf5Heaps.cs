using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Hdf5;

/// <summary>The heaps in which HDF5 keeps long lists of links and attributes, and strings of varying length.</summary>
internal static class Hdf5Heaps
{
    private const long LargestBlock = 1L << 44;

    /// <summary>The address of each message in a fractal heap. Each record of its index has an ID at an offset.</summary>
    public static List<long> Messages(Hdf5Bytes file, long heap, long index, int idOffset)
    {
        var header = file.At(heap, "FRHP");
        if (header.Skip(3).UInt16() != 0)
            throw file.Log.Error("The groups of this HDF5 file are compressed, which is not read. Rewrite it with h5repack.");
        long width = header.Skip(5 + 10 * file.LengthBytes + 2 * file.AddressBytes).UInt16();
        long firstBlock = file.Length(header), largestDirect = file.Length(header);
        int offsetBytes = (header.UInt16() + 7) / 8;
        long root = file.Address(header.Skip(2));
        bool rootIsTable = header.UInt16() > 0;
        if (width == 0 || firstBlock is <= 0 or > LargestBlock)
            throw file.Damaged("a heap has an impossible shape");
        List<long> messages = [];
        Hdf5Trees.WalkNew(file, index, (record, _) =>
        {
            // Other kinds of ID stand for huge objects, which are no settings.
            if (record.Skip(idOffset).Byte() == 0)
                messages.Add(Locate(record.Unsigned(offsetBytes)));
        });
        return messages;

        // A table's rows hold blocks of doubling size; blocks beyond a size are tables again.
        long Locate(long offset)
        {
            long block = root;
            for (bool isTable = rootIsTable; isTable;)
            {
                var (row, size) = (0, firstBlock);
                for (; offset / width >= size && size < LargestBlock; row++)
                    (offset, size) = (offset - width * size, row == 0 ? size : 2 * size);
                long entry = row * width + offset / size;
                block = file.Address(file.At(block, "FHIB").Skip(1 + offsetBytes + (1 + entry) * file.AddressBytes));
                (offset, isTable) = (offset % size, size > largestDirect);
            }

            return block + offset;
        }
    }

    /// <summary>Reads a string's length and its place in a global heap, and then the string.</summary>
    public static string Text(Hdf5Bytes file, ByteCursor reference)
    {
        long length = reference.UInt32(), address = file.Address(reference), wanted = reference.UInt32();
        if (length is 0 or > Limits.LineBytes)
            return "";

        // The heap's header and those of its objects are padded to 16 bytes.
        var heap = file.At(address, "GCOL").Skip(12);
        for (int passed = 0; passed <= ushort.MaxValue; passed++)
        {
            int index = heap.UInt16();
            long size = file.Length(heap.Skip(6));
            heap.Skip(8 - file.LengthBytes);
            if (index == 0 || size < 0)
                break;
            if (index == wanted)
                return heap.Text(Math.Min(length, size));
            heap.Skip((size + 7) / 8 * 8);
        }

        throw file.Damaged("a string is not in its heap");
    }
}
