using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PhaseFit.Ingest.Text;

/// <summary>
/// Reads the commonest numerals, such as −1.25, as <see cref="Numeral.TryParse"/> would: up to 15 characters after the sign,
/// without blanks or an exponent. One shuffle lines up all the digits, and multiplications join neighbours.
/// </summary>
internal static class PlainDecimals
{
    // A numeral is loaded with the bytes before it. The mark's place counts from that window's end, and is 16 for none.
    private const int Window = 16, Places = Window + 1;

    private static readonly Vector128<byte>[] Shuffles = [.. Enumerable.Range(0, Window * Places).Select(Shuffle)];

    // By the mark's place, for a positive and for a negative number.
    private static readonly double[] Divisors =
        [.. Enumerable.Range(0, 2 * Places).Select(i => (i % 2 == 0 ? 1 : -1) * Numeral.PowersOfTen[i / 2 % Window])];

    /// <summary>Returns the first row that holds something else. The arguments are those of <see cref="CellColumn"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Read(ReadOnlySpan<byte> text, ReadOnlySpan<int> ends, int width, byte mark,
        Span<double> values, int row, ref Rounding rounding)
    {
        if (!Sse41.IsSupported || row >= values.Length)
            return row;

        // Unchecked loads stay within these ends, and within the lead before the first cell.
        ref int edges = ref MemoryMarshal.GetReference(ends[(row * width)..((values.Length - 1) * width + 2)]);
        ref byte bytes = ref MemoryMarshal.GetReference(text);
        ref var shuffles = ref MemoryMarshal.GetArrayDataReference(Shuffles);
        ref double divisors = ref MemoryMarshal.GetArrayDataReference(Divisors);
        var marks = Vector128.Create(mark);
        var (finest, most, largest) = (1.0, 0.0, 0.0);
        for (; row < values.Length; row++, edges = ref Unsafe.Add(ref edges, width))
        {
            nint start = edges + 1, end = Unsafe.Add(ref edges, 1);
            end -= Unsafe.Add(ref bytes, end - 1) == '\r' ? 1 : 0;
            nint negative = Unsafe.Add(ref bytes, start) == '-' ? 1 : 0, length = end - start - negative;
            if ((nuint)(length - 1) >= Window - 1)
                break;
            var window = Vector128.LoadUnsafe(ref bytes, (nuint)(end - Window));
            uint found = Vector128.Equals(window, marks).ExtractMostSignificantBits() & (0xFFFF_0000 >> (int)length);
            nint place = BitOperations.LeadingZeroCount(found) - Window;
            var figures = Ssse3.Shuffle(window - Vector128.Create((byte)'0'), Unsafe.Add(ref shuffles, length * Places + place));
            if (Sse2.SubtractSaturate(figures, Vector128.Create((byte)9)) != Vector128<byte>.Zero)
                break;

            var twos = Ssse3.MultiplyAddAdjacent(figures, Vector128.Create((short)(1 << 8 | 10)).AsSByte());
            var fours = Sse2.MultiplyAddAdjacent(twos, Vector128.Create(1 << 16 | 100).AsInt16());
            var packed = Sse41.PackUnsignedSaturate(fours, fours).AsInt16();
            long eights = Sse2.MultiplyAddAdjacent(packed, Vector128.Create(1 << 16 | 10_000).AsInt16()).AsInt64().ToScalar();
            double digits = 100_000_000L * (uint)eights + (eights >> 32);
            double divisor = Unsafe.Add(ref divisors, 2 * place + negative);
            double value = values[row] = digits / divisor;
            if (eights == 0)
                continue;
            finest = double.MaxNative(finest, Math.Abs(divisor));
            most = double.MaxNative(most, digits);
            largest = double.MaxNative(largest, Math.Abs(value));
        }

        if (most > 0)
            rounding = rounding.With(new Rounding(-(int)Math.Round(Math.Log10(finest)), (ulong)most, largest));
        return row;
    }

    // Moves the digits to the window's end, past the mark, and clears the rest. A mark by itself stays, and so is refused.
    private static Vector128<byte> Shuffle(int index)
    {
        const byte Cleared = 0x80;
        int length = index / Places, markLane = Window - 1 - index % Places;
        var lanes = new byte[Window];
        for (int lane = 0; lane < Window; lane++)
        {
            int source = lane <= markLane && length > 1 ? lane - 1 : lane;
            lanes[lane] = source >= Window - length ? (byte)source : Cleared;
        }

        return Vector128.Create(lanes);
    }
}
