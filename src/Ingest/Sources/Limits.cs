namespace PhaseFit.Ingest.Sources;

/// <summary>The largest input that is read. docs/input.md states the same figures.</summary>
internal static class Limits
{
    public const long FileBytes = 64L << 30;
    public const int LineBytes = 1 << 20;
    public const int Columns = 10_000;
    public const int Segments = 100_000;
    public const int FolderFiles = 256;

    /// <summary>Over all channels that one call holds in memory, at 8 bytes each.</summary>
    public const int Samples = 500_000_000;

    /// <summary>Over all compressed parts that one call unpacks.</summary>
    public const long UnpackedBytes = 8L << 30;

    /// <summary>Up to this size, data may unpack at any ratio; beyond it, at <see cref="PackingRatio"/>.</summary>
    public const long FreelyUnpackedBytes = 256L << 20;
    public const int PackingRatio = 200;
    public const int ArchiveDepth = 2;

    /// <summary>One compressed chunk of an HDF5 dataset, which is unpacked in memory.</summary>
    public const int ChunkBytes = 1 << 30;

    /// <summary>Of structs, cells and groups.</summary>
    public const int Nesting = 16;

    /// <summary>Variables, fields, groups and archive members in one file.</summary>
    public const int Objects = 100_000;

    /// <summary>The most that so many bytes on disk may unpack to.</summary>
    public static long Unpacked(long packedBytes) => Math.Clamp(PackingRatio * packedBytes, FreelyUnpackedBytes, UnpackedBytes);
}
