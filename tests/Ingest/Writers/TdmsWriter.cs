using static PhaseFit.Ingest.Tests.Writers.Bytes;

namespace PhaseFit.Ingest.Tests.Writers;

/// <summary>Writes the segments of small TDMS files, whose channels are in the group "g".</summary>
internal sealed class TdmsWriter(bool bigEndian = false)
{
    public const int NewList = 1 << 2;
    public const int Interleaved = 1 << 5;

    public byte[] SameIndex => Numbers(0);

    public byte[] NoData => Numbers(-1);

    public byte[] Numbers<T>(params T[] values) where T : unmanaged => bigEndian ? BigEndian(values) : Of(values);

    /// <summary>The index of 16-bit integers.</summary>
    public byte[] Shorts(long count) => [.. Numbers(20, 2, 1), .. Numbers(count)];

    /// <summary>The index of 16-bit integers at an offset in one of several DAQmx buffers.</summary>
    public byte[] Daqmx(long count, int buffer, int offset, params int[] widths) =>
        [.. Numbers(0x1269, -1, 1), .. Numbers(count), .. Numbers([1, 3, buffer, offset, 0, 0, widths.Length, .. widths])];

    /// <summary>A property is a string, a double, or a long for a time stamp in seconds.</summary>
    public byte[] Channel(string name, byte[] index, params (string Name, object Value)[] properties) =>
    [
        .. Counted($"/'g'/'{name}'"), .. index, .. Numbers(properties.Length),
        .. properties.SelectMany(property => Concat([Counted(property.Name), Typed(property.Value)])),
    ];

    public byte[] Segment(int flags, byte[] data, params byte[][] channels)
    {
        byte[] metadata = channels.Length == 0 ? [] : [.. Numbers(channels.Length), .. Concat(channels)];
        flags |= (channels.Length > 0 ? 1 << 1 : 0) | (1 << 3) | (bigEndian ? 1 << 6 : 0);
        byte[] sizes = Numbers<long>(metadata.Length + data.Length, metadata.Length);
        return [.. "TDSm"u8, .. Of(flags), .. Numbers(4713), .. sizes, .. metadata, .. data];
    }

    private byte[] Counted(string text) => [.. Numbers(text.Length), .. Utf8(text)];

    private byte[] Typed(object value) => value switch
    {
        string text => [.. Numbers(0x20), .. Counted(text)],
        long seconds => [.. Numbers(0x44), .. Numbers((Int128)seconds << 64)],
        _ => [.. Numbers(10), .. Numbers((double)value)],
    };
}
