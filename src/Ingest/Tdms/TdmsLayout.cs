using PhaseFit.Ingest.Binary;

namespace PhaseFit.Ingest.Tdms;

/// <summary>How the channels lie in the raw data of a segment, which repeat one chunk.</summary>
internal sealed class TdmsLayout
{
    /// <summary>The tables that make up a chunk. Contiguous data are one table with a single row.</summary>
    private readonly Frames[] _tables;

    public TdmsLayout(List<TdmsObject> objects, bool interleaved, ByteCursor cursor)
    {
        var channels = objects.FindAll(item => item is { HasData: true, Index.Bytes: > 0 });
        var indexes = channels.ConvertAll(item => item.Index!);
        long[] widths = indexes.FirstOrDefault()?.BufferWidths ?? [];
        if (indexes.Exists(index => !index.BufferWidths.SequenceEqual(widths)))
            throw cursor.Damaged("the channels of a segment disagree about its buffers");
        if (widths.Length > 0)
        {
            _tables =
            [
                .. channels.GroupBy(item => item.Index!.Buffer).OrderBy(buffer => buffer.Key).Select(buffer => new Frames(
                    0, widths[buffer.Key], buffer.Max(item => item.Index!.Count),
                    [.. buffer.Select(item => FieldOf(item, item.Index!.Offset, 1, cursor.BigEndian))])),
            ];
            return;
        }

        interleaved &= channels.Count > 1;
        if (interleaved && indexes.Exists(index => index.Count != indexes[0].Count || index.Bytes % index.Count != 0))
            throw cursor.Damaged("interleaved channels differ in length");
        long rows = interleaved ? indexes[0].Count : 1, size = 0;
        List<Field> fields = [];
        foreach (var (item, index) in channels.Zip(indexes))
        {
            if (index.Type is not null)
                fields.Add(FieldOf(item, size, index.Count / rows, cursor.BigEndian));
            size += index.Bytes / rows;
        }

        _tables = size > 0 ? [new(0, size, rows, [.. fields])] : [];
    }

    /// <summary>
    /// The frames in so many bytes of raw data. Of a last chunk that is cut off, what is there is kept. One that is short in a
    /// whole segment was written so, with the same share of each channel.
    /// </summary>
    public IEnumerable<Frames> Cover(long start, long bytes, bool isCutOff)
    {
        if (_tables is [var only])
        {
            var (rows, rest) = Math.DivRem(bytes, only.Size);
            yield return only with { Start = start, Count = rows };
            if (rest > 0 && only.Count == 1)
                yield return Frames.Partial(start + bytes - rest, rest, isCutOff ? only.Fields : Shortened(only, rest));
            yield break;
        }

        for (long at = 0, i = 0; _tables.Length > 0 && at < bytes; i++)
        {
            var table = _tables[i % _tables.Length];
            yield return table with { Start = start + at, Count = Math.Min(table.Count, (bytes - at) / table.Size) };
            at += table.Count * table.Size;
        }
    }

    private static IEnumerable<Field> Shortened(Frames chunk, long bytes)
    {
        long offset = 0, wholeEnd = 0;
        foreach (var field in chunk.Fields)
        {
            // Channels that are not numbers lie between the fields.
            offset += Share(field.Offset - wholeEnd);
            yield return field with { Offset = offset, Count = Share(field.Count) };
            offset += Share(field.Count) * field.Type.Size;
            wholeEnd = field.Offset + field.Count * field.Type.Size;
        }

        long Share(long whole) => (long)((Int128)whole * bytes / chunk.Size);
    }

    private static Field FieldOf(TdmsObject item, long offset, long count, bool bigEndian)
    {
        int? bit = item.Index!.Bit;
        return new(item.Number, offset, count, item.Index.Type!.Value with { BigEndian = bigEndian }, values =>
        {
            for (int i = 0; bit is not null && i < values.Length; i++)
                values[i] = ((int)values[i] >> bit.Value) & 1;
            item.Scale?.Invoke(values);
        });
    }
}
