using PhaseFit.Ingest.Binary;

namespace PhaseFit.Ingest.Hdf5;

/// <summary>Walks HDF5's two kinds of B-tree, which index the members of groups and the chunks of datasets.</summary>
internal static class Hdf5Trees
{
    private const int MostLevels = 16;

    /// <summary>A version 2 node's signature, version, type and checksum.</summary>
    private const int NodeOverhead = 10;

    /// <summary>Version 1. Gives a cursor at each key of the lowest level; the child's address follows the key.</summary>
    public static void WalkOld(Hdf5Bytes file, long root, int keyBytes, Action<ByteCursor> visit)
    {
        HashSet<long> seen = [];
        Walk(root, MostLevels);

        void Walk(long address, int levelAbove)
        {
            var node = file.At(address, "TREE");
            int level = node.Skip(1).Byte(), entries = node.UInt16();
            if (level >= levelAbove || !seen.Add(address))
                throw file.Damaged("an index runs in a circle");
            long first = node.Position + 2 * file.AddressBytes;
            for (int i = 0; i < entries; i++)
            {
                file.Visit();
                node.Position = first + (long)i * (keyBytes + file.AddressBytes);
                if (level == 0)
                    visit(node);
                else
                    Walk(file.Address(node.Skip(keyBytes)), level);
            }
        }
    }

    /// <summary>Version 2. Gives a cursor at each record, and the record's size.</summary>
    public static void WalkNew(Hdf5Bytes file, long header, Action<ByteCursor, int> visit)
    {
        var cursor = file.At(header, "BTHD");
        long nodeBytes = cursor.Skip(2).UInt32();
        int recordBytes = cursor.UInt16(), depth = cursor.UInt16();
        if (recordBytes == 0 || depth > MostLevels || nodeBytes < NodeOverhead + recordBytes)
            throw file.Damaged("an index has an impossible shape");

        // A pointer to a child holds counts, each as wide as the most that the child could hold.
        long most = (nodeBytes - NodeOverhead) / recordBytes;
        int countBytes = Hdf5Bytes.BytesFor(most);
        int[] totalBytes = new int[depth + 1];
        for (int level = 1; level <= depth; level++)
        {
            int pointerBytes = file.AddressBytes + countBytes + totalBytes[level - 1];
            long records = (nodeBytes - NodeOverhead - pointerBytes) / (recordBytes + pointerBytes);
            totalBytes[level] = Hdf5Bytes.BytesFor(most = (records + 1) * most + records);
        }

        Walk(file.Address(cursor.Skip(2)), cursor.UInt16(), depth);

        void Walk(long address, long records, int level)
        {
            if (address == Hdf5Bytes.Undefined)
                return;
            var node = file.At(address, level == 0 ? "BTLF" : "BTIN");
            for (long i = 0; i < records; i++)
            {
                file.Visit();
                visit(node.At(address + 6 + i * recordBytes), recordBytes);
            }

            node.Position = address + 6 + records * recordBytes;
            for (long i = 0; level > 0 && i <= records; i++, node.Skip(totalBytes[level - 1]))
                Walk(file.Address(node), node.Unsigned(countBytes), level - 1);
        }
    }
}
