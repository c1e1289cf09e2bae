using System.Buffers;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Binary;

/// <summary>Where a channel lies in each frame: <paramref name="Count"/> numbers in a row, from a byte offset.</summary>
internal sealed record Field(int Channel, long Offset, long Count, NumberType Type, Conversion? Conversion = null);

/// <summary>
/// Equal frames one after another, each holding the same fields. Interleaved samples, data records, chunks and both
/// orders of a matrix are all such a layout, so every binary format streams through here.
/// </summary>
/// <param name="Start">The offset of the first frame.</param>
/// <param name="Size">Bytes from one frame to the next.</param>
/// <param name="Count">How many frames there are, by the true length of the bytes.</param>
/// <param name="Fields">What a frame holds.</param>
internal sealed record Frames(long Start, long Size, long Count, Field[] Fields)
{
    /// <summary>Small enough that a block stays in cache while each channel is picked from it.</summary>
    private const int BlockBytes = 1 << 16;

    /// <summary>One frame that may be cut short. Each field keeps the numbers that are there.</summary>
    public static Frames Partial(long start, long bytes, IEnumerable<Field> fields) => new(start, bytes, 1,
    [
        .. fields.Select(field => field with { Count = Math.Min(field.Count, (bytes - field.Offset) / field.Type.Size) })
            .Where(field => field.Count > 0),
    ]);

    /// <summary>Streams each field into the sink of its channel, where there is one.</summary>
    public void Read(IBytes source, ISampleSink?[] sinks)
    {
        var wanted = Array.FindAll(Fields, field => field.Count > 0 && sinks[field.Channel] is { HasEnough: false });
        if (wanted.Length == 0)
            return;
        int blockBytes = wanted.Length > 64 ? 16 * BlockBytes : BlockBytes;
        byte[] bytes = ArrayPool<byte>.Shared.Rent(blockBytes);
        double[] values = ArrayPool<double>.Shared.Rent(blockBytes);
        long perBlock = Math.Max(1, blockBytes / Size);
        for (long done = 0; done < Count && !wanted.All(field => sinks[field.Channel]!.HasEnough); done += perBlock)
        {
            if (Size <= blockBytes)
            {
                var block = bytes.AsSpan(0, (int)(Math.Min(perBlock, Count - done) * Size));
                source.Read(Start + done * Size, block);
                foreach (var field in wanted)
                    Deliver(field, Pick(field, block, values), sinks);
                continue;
            }

            foreach (var field in wanted)
                ReadLong(source, Start + done * Size, field, bytes, values, sinks);
        }

        ArrayPool<byte>.Shared.Return(bytes);
        ArrayPool<double>.Shared.Return(values);
    }

    private static void ReadLong(IBytes source, long frame, Field field, byte[] bytes, double[] values, ISampleSink?[] sinks)
    {
        int size = field.Type.Size, perBlock = BlockBytes / size;
        for (long done = 0; done < field.Count && !sinks[field.Channel]!.HasEnough; done += perBlock)
        {
            var part = values.AsSpan(0, (int)Math.Min(perBlock, field.Count - done));
            source.Read(frame + field.Offset + done * size, bytes.AsSpan(0, part.Length * size));
            field.Type.Decode(bytes, size, part);
            Deliver(field, part, sinks);
        }
    }

    private static void Deliver(Field field, Span<double> values, ISampleSink?[] sinks)
    {
        field.Conversion?.Invoke(values);
        sinks[field.Channel]!.Append(values);
    }

    private Span<double> Pick(Field field, ReadOnlySpan<byte> block, Span<double> values)
    {
        int size = (int)Size, frames = block.Length / size, count = (int)field.Count, offset = (int)field.Offset;
        if (count == 1)
            field.Type.Decode(block[offset..], size, values[..frames]);
        for (int frame = 0; count > 1 && frame < frames; frame++)
            field.Type.Decode(block[(frame * size + offset)..], field.Type.Size, values.Slice(frame * count, count));
        return values[..(frames * count)];
    }
}
