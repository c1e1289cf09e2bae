using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace PhaseFit.Ingest.Hdf5;

/// <summary>Streams a dataset in slabs along its time axis.</summary>
internal sealed class Hdf5Dataset
{
    private const int SlabBytes = 4 << 20;
    private const int LargestSlabBytes = 1 << 30;

    private readonly NativeDataset _dataset;
    private readonly ArrayShape _shape;
    private readonly Hdf5Stream _stream;
    private readonly ulong[] _dimensions;
    private readonly int _timeAxis;
    private readonly int _size;

    public Hdf5Dataset(NativeDataset dataset, ArrayShape shape, Hdf5Stream stream)
    {
        (_dataset, _shape, _stream, _dimensions, _size) = (dataset, shape, stream, dataset.Space.Dimensions, dataset.Type.Size);
        ulong samples = (ulong)shape.Samples;
        _timeAxis = shape.Interleaved ? Array.IndexOf(_dimensions, samples) : Array.LastIndexOf(_dimensions, samples);
        double bytes = (double)shape.Samples * shape.Width * _size;
        if (dataset.Layout.Class == H5DataLayoutClass.Chunked)
            stream.File.Workspace.CheckUnpacked(bytes - stream.Length, stream.Log);
        else if (bytes > stream.Length)
            throw stream.Log.Damaged("HDF5 file", $"{ReadLog.Quote(dataset.Name)} is larger than the file");
    }

    public Store StoreOf(NumberType type, Conversion? scale) => StoreOf(_shape.Width, samples => _shape.Interleaved
        ? new(0, _shape.Width * _size, samples, FieldsOf(type, scale, count: 1))
        : new(0, _shape.Width * _size * samples, 1, FieldsOf(type, scale, samples)));

    /// <summary>For a list of records.</summary>
    public Store StoreOf(Field[] members) =>
        members.All(member => member.Offset >= 0 && member.Offset + member.Type.Size <= _size)
            ? StoreOf(members.Length, samples => new(0, _size, samples, members))
            : throw _stream.Log.Damaged("HDF5 file", $"a field of {ReadLog.Quote(_dataset.Name)} lies outside its record");

    private Field[] FieldsOf(NumberType type, Conversion? scale, long count) =>
        [.. Enumerable.Range(0, _shape.Width).Select(i => new Field(i, i * count * _size, count, type, scale))];

    private Store StoreOf(int width, Func<long, Frames> layoutOf) => new(width, sinks =>
    {
        // Whole chunks, so that none is unpacked twice.
        long rowBytes = (long)_shape.Width * _size;
        long chunk = _dataset.Layout.Class == H5DataLayoutClass.Chunked
            ? _stream.Guard(() => (long)_dataset.Layout.Chunks[_timeAxis])
            : 1;
        chunk = Math.Clamp(chunk, 1, _shape.Samples);
        long step = Math.Min(_shape.Samples, Math.Max(1, SlabBytes / (rowBytes * chunk)) * chunk);
        var slab = new Slab(new byte[(step = Math.Clamp(LargestSlabBytes / rowBytes, 1, step)) * rowBytes]);
        for (long done = 0; done < _shape.Samples && Array.Exists(sinks, sink => sink is { HasEnough: false }); done += step)
        {
            long samples = Math.Min(step, _shape.Samples - done);
            _stream.Guard(() => Fill(slab, done, samples));
            layoutOf(samples).Read(slab, sinks);
        }
    });

    private Slab Fill(Slab slab, long first, long samples)
    {
        ulong[] starts = new ulong[_dimensions.Length], counts = [.. _dimensions];
        if (_timeAxis >= 0)
            (starts[_timeAxis], counts[_timeAxis]) = ((ulong)first, (ulong)samples);
        var selection = _timeAxis < 0 ? null : new HyperslabSelection(counts.Length, starts, counts);
        _dataset.Read(slab.Bytes.AsSpan(0, (int)(samples * _shape.Width * _size)), selection);
        return slab;
    }

    private sealed record Slab(byte[] Bytes) : IBytes
    {
        public long Length => Bytes.Length;

        public void Read(long offset, Span<byte> buffer) => Bytes.AsSpan((int)offset, buffer.Length).CopyTo(buffer);
    }
}
