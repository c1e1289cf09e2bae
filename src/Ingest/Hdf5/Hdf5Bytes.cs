using System.Numerics;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Hdf5;

/// <summary>An HDF5 file as its superblock describes it: where addresses count from, and how wide they are.</summary>
internal sealed class Hdf5Bytes
{
    /// <summary>An address that points nowhere, or a dimension without limit.</summary>
    public const long Undefined = -1;

    private long _visitsLeft;

    public Hdf5Bytes(InputFile file, ReadLog log)
    {
        long start = FindSuperblock(file);
        (File, Log, _visitsLeft) = (file.Slice(start, long.MaxValue), log, 100_000 + file.Length);
        var cursor = At(8);
        int version = cursor.Byte();
        (AddressBytes, LengthBytes) = (cursor.At(version < 2 ? 13 : 9).Byte(), cursor.Byte());
        if (version > 3 || AddressBytes is not (2 or 4 or 8) || LengthBytes is not (2 or 4 or 8))
            throw Damaged("its superblock is of an unknown kind");
        long end = Address(cursor.At((version < 2 ? 24 + 4 * version : 12) + 2 * AddressBytes));
        Root = Address(cursor.Skip(version < 2 ? AddressBytes + LengthBytes : 0));
        if (end > file.Length)
            log.CutOff(Invariant($"The header gives {end:N0} bytes, but the file has {file.Length:N0}"));
    }

    public InputFile File { get; }

    public ReadLog Log { get; }

    public int AddressBytes { get; }

    public int LengthBytes { get; }

    public long Root { get; }

    /// <summary>Negative if there is none. A block of the writer's own may come first, as in MAT 7.3.</summary>
    public static long FindSuperblock(InputFile file)
    {
        for (long at = 0; at < file.Length; at = Math.Max(512, 2 * at))
        {
            if (file.Take(at, 8) is [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A])
                return at;
        }

        return -1;
    }

    /// <summary>The width of the narrowest field that holds a number.</summary>
    public static int BytesFor(long number) => BitOperations.Log2((ulong)number) / 8 + 1;

    public ByteCursor At(long address)
    {
        Visit();
        return new(File, "HDF5 file", Log) { Position = address };
    }

    /// <summary>A cursor just after the four letters that start a structure.</summary>
    public ByteCursor At(long address, string signature) => At(address) is var cursor && cursor.Text(4) == signature
        ? cursor
        : throw Damaged(Invariant($"no {signature} structure lies at address {address:N0}"));

    public long Address(ByteCursor cursor) => OrUndefined(cursor.Unsigned(AddressBytes), AddressBytes);

    public long Length(ByteCursor cursor) => OrUndefined(cursor.Unsigned(LengthBytes), LengthBytes);

    /// <summary>Counts one step. A sound file takes fewer steps than it has bytes, so this ends any circle.</summary>
    public void Visit()
    {
        if (--_visitsLeft < 0)
            throw Damaged("its structure runs in a circle");
    }

    public InputException Damaged(string cause) => Log.Damaged("HDF5 file", cause);

    private static long OrUndefined(long value, int bytes) =>
        value < 0 || (bytes < 8 && value + 1 == 1L << (8 * bytes)) ? Undefined : value;
}
