using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PhaseFit.Ingest.Text;

/// <summary>One column of a text whose cells have been found.</summary>
internal readonly ref struct CellColumn
{
    /// <summary>The bytes, of any content, that must come before the first cell: a numeral is loaded from its end.</summary>
    public const int Lead = 2 * Window;

    private const int Window = 16;

    private readonly ReadOnlySpan<byte> _text;
    private readonly ReadOnlySpan<int> _ends;
    private readonly int _width;

    /// <summary>A row's cell lies between the places ends[row · width] and ends[row · width + 1], without either.</summary>
    public CellColumn(ReadOnlySpan<byte> text, ReadOnlySpan<int> ends, int width)
    {
        _text = text;
        _ends = ends;
        _width = width;
    }

    public ReadOnlySpan<byte> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int start = _ends[row * _width] + 1, end = _ends[row * _width + 1];
            while (start < end && IsBlank(_text[start]))
                start++;
            while (start < end && IsBlank(_text[end - 1]))
                end--;
            return _text[start..end];
        }
    }

    public bool IsEmpty(int rows)
    {
        for (int row = 0; row < rows; row++)
        {
            if (!this[row].IsEmpty)
                return false;
        }

        return true;
    }

    /// <summary>False unless every cell is a numeral, and none an instrument's code for a missing sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(byte mark, Span<double> values, ref Rounding rounding)
    {
        // Where a numeral does not suit a quicker way, the next ones probably do not either.
        const int SlowRows = 16, ShortRows = 64;
        bool quick = Vector128.IsHardwareAccelerated && BitConverter.IsLittleEndian;
        for (int row = 0; row < values.Length;)
        {
            row = PlainDecimals.Read(_text, _ends, _width, mark, values, row, ref rounding);
            int last = Math.Min(values.Length, row + ShortRows);
            row = quick ? ReadShort(mark, values[..last], row, ref rounding) : row;
            if (row == last)
                continue;
            for (int end = Math.Min(values.Length, row + SlowRows); row < end; row++)
            {
                if (!Numeral.TryParse(this[row], mark, out var numeral) || Math.Abs(numeral.Value) >= NumberReader.OverRange)
                    return false;
                (values[row], rounding) = (numeral.Value, rounding.With(numeral));
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBlank(byte b) => b <= ' ' && ((1UL << ' ' | 1UL << '\t' | 1UL << '\r' | 1UL << '\n') >> b & 1) != 0;

    /// <summary>
    /// Reads numerals of up to 15 digits and a mark, as <see cref="Numeral.TryParse"/> would, but all digits at once.
    /// Returns the first row that holds something else.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadShort(byte mark, Span<double> values, int row, ref Rounding rounding)
    {
        // Unchecked loads reach from a cell's end to at most 22 bytes before it, which the lead covers.
        ref byte text = ref MemoryMarshal.GetReference(_text);
        var (marks, lanes) = (Vector128.Create(mark), Vector128<sbyte>.Indices);
        var (finest, most, largest) = (int.MaxValue, 0L, 0.0);
        for (; row < values.Length; row++)
        {
            nint start = _ends[row * _width] + 1, end = _ends[row * _width + 1];
            while (Unsafe.Add(ref text, start) <= ' ' && start < end && IsBlank(Unsafe.Add(ref text, start)))
                start++;
            if (Unsafe.Add(ref text, end - 1) == '\r')
                end--;

            // In ASCII the comma lies between + and −.
            int sign = ',' - Unsafe.Add(ref text, start), exponent = 0;
            start += sign * sign == 1 ? 1 : 0;
            long negative = sign == -1 ? 1 : 0;
            if ((Unsafe.Add(ref text, end - 4) | 0x20) == 'e')
            {
                uint tens = (uint)(Unsafe.Add(ref text, end - 2) - '0'), units = (uint)(Unsafe.Add(ref text, end - 1) - '0');
                sign = ',' - Unsafe.Add(ref text, end - 3);
                if (tens > 9 || units > 9 || sign * sign != 1)
                    break;
                (end, exponent) = (end - 4, sign * (int)(10 * tens + units));
            }

            // The window ends with the last digit. What lies before the mark comes from one byte earlier, which closes the gap.
            int length = (int)(end - start);
            var later = Vector128.LoadUnsafe(ref text, (nuint)(end - Window));
            uint found = Vector128.Equals(later, marks).ExtractMostSignificantBits() & (0xFFFF_0000 >> length);
            int markLane = 31 - BitOperations.LeadingZeroCount(found), hasMark = found != 0 ? 1 : 0, count = length - hasMark;
            var joined = Vector128.ConditionalSelect(Vector128.GreaterThan(lanes, Vector128.Create((sbyte)markLane)).AsByte(),
                later, Vector128.LoadUnsafe(ref text, (nuint)(end - Window - 1)));
            var figures = (joined - Vector128.Create((byte)'0'))
                & Vector128.GreaterThan(lanes, Vector128.Create((sbyte)(Window - 1 - count))).AsByte();
            exponent -= (Window - 1 - markLane) & -hasMark;
            if ((uint)(count - 1) >= Window - 1 || (uint)(exponent + 22) > 44
                || (figures + Vector128.Create((byte)118) | figures).ExtractMostSignificantBits() != 0)
            {
                break;
            }

            // A multiplication joins neighbours: to numbers of two digits, then of four, then of eight.
            var twos = (figures.AsUInt16() * (10 << 8 | 1)) >> 8;
            var fours = ((twos.AsUInt32() * (100 << 16 | 1)) >> 16).AsUInt64();
            long digits = (long)(100_000_000 * Numeral.JoinFours(fours[0]) + Numeral.JoinFours(fours[1]));
            double size = exponent <= 0 ? digits / Numeral.PowersOfTen[-exponent] : digits * Numeral.PowersOfTen[exponent];
            values[row] = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(size) | negative << 63);
            if (digits != 0)
                (finest, most, largest) = (Math.Min(finest, exponent), Math.Max(most, digits), double.MaxNative(largest, size));
        }

        rounding = rounding.With(new Rounding(finest, (ulong)most, largest));
        return row;
    }
}
