using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PhaseFit.Ingest.Binary;

internal enum NumberKind
{
    Signed,
    Unsigned,
    Float,

    /// <summary>Seconds in 128 bits, of which the lower 64 are the fraction.</summary>
    Stamp,
}

/// <summary>How a number is stored.</summary>
/// <param name="Kind">What its bits mean.</param>
/// <param name="Size">In bytes.</param>
/// <param name="BigEndian">Whether the most significant byte comes first.</param>
internal readonly record struct NumberType(NumberKind Kind, int Size, bool BigEndian = false)
{
    public bool IsKnown => (Kind, Size) is (NumberKind.Signed or NumberKind.Unsigned, 1 or 2 or 4 or 8)
        or (NumberKind.Signed, 3) or (NumberKind.Float, 2 or 4 or 8) or (NumberKind.Stamp, 16);

    public double Decode(ReadOnlySpan<byte> bytes)
    {
        double value = 0;
        Decode(bytes, Size, new(ref value));
        return value;
    }

    /// <summary>Fills the values from numbers that start a stride of bytes apart.</summary>
    public void Decode(ReadOnlySpan<byte> bytes, int stride, Span<double> values)
    {
        switch (Kind, Size)
        {
            case (NumberKind.Signed, 1): Decode<sbyte>(bytes, stride, values); break;
            case (NumberKind.Signed, 2) when stride == 2 && BigEndian != BitConverter.IsLittleEndian:
                DecodeAdjacentShorts(bytes, values);
                break;
            case (NumberKind.Signed, 2): Decode<short>(bytes, stride, values); break;
            case (NumberKind.Signed, 3): Decode24(bytes, stride, values); break;
            case (NumberKind.Signed, 4): Decode<int>(bytes, stride, values); break;
            case (NumberKind.Signed, 8): Decode<long>(bytes, stride, values); break;
            case (NumberKind.Unsigned, 1): Decode<byte>(bytes, stride, values); break;
            case (NumberKind.Unsigned, 2): Decode<ushort>(bytes, stride, values); break;
            case (NumberKind.Unsigned, 4): Decode<uint>(bytes, stride, values); break;
            case (NumberKind.Unsigned, 8): Decode<ulong>(bytes, stride, values); break;
            case (NumberKind.Float, 2): Decode<Half>(bytes, stride, values); break;
            case (NumberKind.Float, 4): Decode<float>(bytes, stride, values); break;
            case (NumberKind.Float, 8): Decode<double>(bytes, stride, values); break;
            case (NumberKind.Stamp, 16): DecodeStamps(bytes, stride, values); break;
            default: throw new InvalidOperationException($"{this} is not a known type.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Swapped<T>(T value) where T : unmanaged => Unsafe.SizeOf<T>() switch
    {
        2 => Unsafe.BitCast<ushort, T>(BinaryPrimitives.ReverseEndianness(Unsafe.BitCast<T, ushort>(value))),
        4 => Unsafe.BitCast<uint, T>(BinaryPrimitives.ReverseEndianness(Unsafe.BitCast<T, uint>(value))),
        8 => Unsafe.BitCast<ulong, T>(BinaryPrimitives.ReverseEndianness(Unsafe.BitCast<T, ulong>(value))),
        _ => value,
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decode<T>(ReadOnlySpan<byte> bytes, int stride, Span<double> values) where T : unmanaged, INumberBase<T>
    {
        if (values.IsEmpty)
            return;

        // This slice checks the bounds once for the whole loop.
        ref byte first = ref MemoryMarshal.GetReference(bytes[..checked((values.Length - 1) * stride + Unsafe.SizeOf<T>())]);
        bool swaps = BigEndian == BitConverter.IsLittleEndian;
        for (int i = 0, at = 0; i < values.Length; i++, at += stride)
        {
            var value = Unsafe.ReadUnaligned<T>(ref Unsafe.Add(ref first, at));
            values[i] = double.CreateTruncating(swaps ? Swapped(value) : value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecodeAdjacentShorts(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        var stored = MemoryMarshal.Cast<byte, Vector<short>>(bytes[..(2 * values.Length)]);
        var wide = MemoryMarshal.Cast<double, Vector<double>>(values);
        for (int i = 0; i < stored.Length; i++)
        {
            Vector.Widen(stored[i], out var low, out var high);
            Vector.Widen(Vector.ConvertToSingle(low), out wide[4 * i], out wide[4 * i + 1]);
            Vector.Widen(Vector.ConvertToSingle(high), out wide[4 * i + 2], out wide[4 * i + 3]);
        }

        int done = stored.Length * Vector<short>.Count;
        Decode<short>(bytes[(2 * done)..], 2, values[done..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decode24(ReadOnlySpan<byte> bytes, int stride, Span<double> values)
    {
        var (low, high) = BigEndian ? (2, 0) : (0, 2);
        for (int i = 0, at = 0; i < values.Length; i++, at += stride)
            values[i] = bytes[at + low] | (bytes[at + 1] << 8) | ((sbyte)bytes[at + high] << 16);
    }

    private void DecodeStamps(ReadOnlySpan<byte> bytes, int stride, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            var stamp = bytes[(i * stride)..];
            var ticks = BigEndian ? BinaryPrimitives.ReadInt128BigEndian(stamp) : BinaryPrimitives.ReadInt128LittleEndian(stamp);
            values[i] = Math.ScaleB((double)ticks, -64);
        }
    }
}
