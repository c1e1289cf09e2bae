using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Binary;

/// <summary>Reads a header's fields in order. A field beyond the end is an error, and nothing is allocated for it.</summary>
/// <param name="file">The bytes.</param>
/// <param name="what">What is being read, for messages: "WAV header".</param>
/// <param name="log">Where errors are made.</param>
internal sealed class ByteCursor(InputFile file, string what, ReadLog log)
{
    private const int WindowBytes = 1024;
    private const int LongestField = 16 << 20;

    private byte[] _window = [];
    private long _windowStart;

    public long Position { get; set; }

    public bool BigEndian { get; set; }

    public long Remaining => Position < 0 ? 0 : file.Length - Position;

    /// <summary>UTF-8 where it is valid and Latin-1 otherwise, up to the first zero and without padding.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes.IndexOf((byte)0) is >= 0 and int end ? bytes[..end] : bytes;
        return ReadLog.Printable((Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes)).Trim();
    }

    public ByteCursor At(long position)
    {
        Position = position;
        return this;
    }

    public ByteCursor Skip(long bytes) => At(Position + bytes);

    /// <summary>The next bytes, which are valid until the next read.</summary>
    public ReadOnlySpan<byte> Bytes(long count)
    {
        if (count < 0 || count > Remaining || count > LongestField)
            throw Damaged(Invariant($"a field at byte {Position:N0} reaches beyond the end"));
        if (count == 0)
            return [];
        if (Position < _windowStart || Position + count > _windowStart + _window.Length)
            (_window, _windowStart) = (file.Take(Position, Math.Max(WindowBytes, (int)count)), Position);
        Position += count;
        return _window.AsSpan((int)(Position - count - _windowStart), (int)count);
    }

    public string Text(long bytes) => Decode(Bytes(bytes));

    /// <summary>Text up to a zero, which is padded to a multiple of some bytes.</summary>
    public string ZeroEndedText(int multiple = 1)
    {
        long start = Position, length = 0;
        while (Byte() != 0)
            length++;
        return At(start).Text((length / multiple + 1) * multiple);
    }

    /// <summary>A little-endian number of up to 8 bytes.</summary>
    public long Unsigned(int bytes)
    {
        var field = bytes is >= 0 and <= 8 ? Bytes(bytes) : throw Damaged("a number has an impossible width");
        long value = 0;
        for (int i = 0; i < bytes; i++)
            value |= (long)field[i] << (8 * i);
        return value;
    }

    public byte Byte() => Bytes(1)[0];

    public short Int16() => (short)UInt16();

    public ushort UInt16() =>
        BigEndian ? BinaryPrimitives.ReadUInt16BigEndian(Bytes(2)) : BinaryPrimitives.ReadUInt16LittleEndian(Bytes(2));

    public int Int32() => (int)UInt32();

    public uint UInt32() =>
        BigEndian ? BinaryPrimitives.ReadUInt32BigEndian(Bytes(4)) : BinaryPrimitives.ReadUInt32LittleEndian(Bytes(4));

    public long Int64() =>
        BigEndian ? BinaryPrimitives.ReadInt64BigEndian(Bytes(8)) : BinaryPrimitives.ReadInt64LittleEndian(Bytes(8));

    public double Single() => BitConverter.UInt32BitsToSingle(UInt32());

    public double Value(NumberType type) => type.Decode(Bytes(type.Size));

    public InputException Damaged(string cause) => log.Damaged(what, cause);
}
