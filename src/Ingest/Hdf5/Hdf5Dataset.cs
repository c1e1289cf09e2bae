using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Hdf5;

/// <summary>Where a dataset's elements lie: in one plain stretch, or in chunks that stream in the order of time.</summary>
internal sealed class Hdf5Dataset
{
    private const int Compact = 0;
    private const int Contiguous = 1;
    private const int Chunked = 2;

    private readonly Hdf5Bytes _file;
    private readonly Hdf5Filters _filters;
    private readonly long[] _extents = [];
    private readonly long _chunkBytes;
    private readonly List<Hdf5Chunk> _chunks = [];

    public Hdf5Dataset(Hdf5Bytes file, Hdf5Object header, ByteCursor layout)
    {
        (_file, Type, Space, _filters) = (file, header.Type, header.Space, new(file, header.Find(Hdf5Message.Filters)));
        int version = layout.Byte(), rank = version < 3 ? layout.Byte() : 0, kind = layout.Byte();
        if (version is < 1 or > 5)
            throw file.Damaged("a dataset has an unknown kind of layout");
        IsElsewhere = kind > Chunked || header.Find(Hdf5Message.ExternalFiles) is not null;
        layout.Skip(version < 3 ? 5 : 0);
        if (kind == Contiguous)
        {
            long address = file.Address(layout);
            IsUnwritten = address == Hdf5Bytes.Undefined;
            Plain = file.File.Slice(address, version < 3 ? long.MaxValue : file.Length(layout));
        }

        if (kind == Compact && (version < 3 ? layout.Skip(4 * rank).UInt32() : layout.UInt16()) is var size)
            Plain = file.File.Slice(layout.Position, size);
        if (kind != Chunked)
            return;

        int flags = version > 3 ? layout.Byte() : 0;
        rank = version < 3 ? rank : layout.Byte();
        var (extentBytes, root) = version > 3 ? (layout.Byte(), 0) : ((byte)4, file.Address(layout));

        // The last extent is the size of an element.
        long[] extents = [.. Enumerable.Range(0, rank).Select(_ => layout.Unsigned(extentBytes))];
        double bytes = extents.Aggregate(1.0, (product, extent) => product * extent);
        if (rank < 2 || rank != Space.Sizes.Length + 1 || extents.Min() < 1 || extents[^1] != Type.Size || bytes > uint.MaxValue)
            throw file.Damaged("a dataset's chunks have an impossible shape");
        (_extents, _chunkBytes) = (extents[..^1], (long)bytes);
        var index = new Hdf5ChunkIndex(file, Space, _extents, _chunkBytes);
        var listed = version > 3 ? index.ReadNew(layout, (flags & 2) != 0) : index.ReadOld(root);
        IsUnwritten = listed.Count == 0;

        // The first flag says that chunks which reach over an edge passed through no filter.
        _chunks = listed.FindAll(IsPresent)
            .ConvertAll(chunk => (flags & 1) != 0 && Overhangs(chunk) ? chunk with { SkippedFilters = -1 } : chunk);
    }

    public Hdf5Type Type { get; }

    public Hdf5Space Space { get; }

    /// <summary>Whether it is virtual, or stored in other files.</summary>
    public bool IsElsewhere { get; }

    /// <summary>Whether it was created and given no values.</summary>
    public bool IsUnwritten { get; }

    public bool HasKnownFilters => _filters.AreKnown;

    /// <summary>The elements in order, as far as the file holds them; null for chunks.</summary>
    public InputFile? Plain { get; }

    /// <summary>The bytes of a small dataset; null unless its chunks are all there and each holds whole rows.</summary>
    public InputFile? ReadWhole()
    {
        if (_chunks.Count == 0)
            return Plain;
        if (!_extents.AsSpan(1).SequenceEqual(Space.Sizes.AsSpan(1)) || _chunks.Count * _chunkBytes > Limits.LineBytes)
            return null;
        var chunks = _chunks.OrderBy(chunk => chunk.Origin[0]).ToList();
        if (chunks.Count * _extents[0] < Space.Sizes[0] || chunks.Where((chunk, i) => chunk.Origin[0] != i * _extents[0]).Any())
            return null;
        using var stream = new MemoryStream();
        foreach (var chunk in chunks)
        {
            using var part = new ByteStream(Open(chunk));
            part.CopyTo(stream);
        }

        stream.Position = 0;
        return _file.File.Workspace.Unpack(stream, _file.File.Path, _file.Log);
    }

    /// <summary>
    /// The store of a chunked dataset, and the samples up to the end of its last chunk. The fields are those of one
    /// element. A chunk that was never written gives missing samples.
    /// </summary>
    public (Store Store, long Samples) StoreOf(ArrayShape shape, Field[] fields)
    {
        long[] sizes = Space.Sizes;
        int time = shape.Interleaved ? Array.IndexOf(sizes, shape.Samples) : Array.LastIndexOf(sizes, shape.Samples);
        int across = Enumerable.Range(0, sizes.Length).FirstOrDefault(axis => axis != time && sizes[axis] > 1, -1);
        long samples = Math.Min(shape.Samples, _chunks.Select(chunk => chunk.Origin[time] + _extents[time]).Append(0).Max());
        _file.File.Workspace.CheckUnpacked((double)samples * shape.Width * Type.Size - _file.File.Length, _file.Log);
        var bands = _chunks.OrderBy(chunk => chunk.Origin[time]).ToLookup(chunk => across < 0 ? 0 : chunk.Origin[across]);
        long bandWidth = across < 0 ? 1 : _extents[across];
        return (new(shape.Width * fields.Length, Read), samples);

        void Read(ISampleSink?[] sinks)
        {
            for (long first = 0; first < shape.Width; first += bandWidth)
            {
                var band =
                    from column in Enumerable.Range((int)first, (int)Math.Min(bandWidth, shape.Width - first))
                    from field in fields
                    where sinks[column + field.Channel] is not null
                    let offset = field.Offset + (column - first) * Stride(across)
                    select field with { Channel = column + field.Channel, Offset = offset };
                ReadBand(bands[first], [.. band], time, samples, sinks);
            }
        }
    }

    private long Stride(int axis) => _extents.Skip(axis + 1).Aggregate(Type.Size, (product, extent) => product * extent);

    private bool IsPresent(Hdf5Chunk chunk) => chunk.Address >= 0 && chunk.Bytes > 0
        && (_filters.Any ? chunk.Bytes : _chunkBytes) <= _file.File.Length - chunk.Address
        && chunk.Origin.Index().All(origin => origin.Item >= 0 && origin.Item < Space.Sizes[origin.Index]);

    private bool Overhangs(Hdf5Chunk chunk) =>
        chunk.Origin.Where((first, axis) => first + _extents[axis] > Space.Sizes[axis]).Any();

    private IBytes Open(Hdf5Chunk chunk) =>
        _filters.Any ? _filters.Undo(chunk, _chunkBytes, (int)Type.Size) : _file.File.Slice(chunk.Address, _chunkBytes);

    /// <summary>Streams the chunks that hold the same channels.</summary>
    private void ReadBand(IEnumerable<Hdf5Chunk> chunks, Field[] fields, int time, long samples, ISampleSink?[] sinks)
    {
        long done = 0, stride = Stride(time);
        foreach (var chunk in chunks)
        {
            if (Array.TrueForAll(fields, field => sinks[field.Channel]!.HasEnough))
                return;
            if (chunk.Origin[time] < done || chunk.Origin[time] % _extents[time] != 0)
                throw _file.Damaged("a dataset's chunks overlap");
            AppendMissing(chunk.Origin[time] - done);
            long count = Math.Min(_extents[time], samples - chunk.Origin[time]);
            var frames = stride == fields[0].Type.Size
                ? new Frames(0, _chunkBytes, 1, Array.ConvertAll(fields, field => field with { Count = count }))
                : new Frames(0, stride, count, fields);
            frames.Read(Open(chunk), sinks);
            done = chunk.Origin[time] + count;
        }

        AppendMissing(samples - done);

        void AppendMissing(long count) => Array.ForEach(fields, field => sinks[field.Channel]!.AppendMissing(count));
    }
}
