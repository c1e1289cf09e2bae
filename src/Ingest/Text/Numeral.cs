using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace PhaseFit.Ingest.Text;

/// <summary>A number as it was printed: ± Digits × 10^Exponent. The last two tell how finely it was rounded.</summary>
internal readonly record struct Numeral(double Value, ulong Digits, int Exponent)
{
    private const ulong MostBeforeAnotherDigit = 999_999_999_999_999_999;

    /// <summary>The powers of ten that a double holds exactly.</summary>
    public static ReadOnlySpan<double> PowersOfTen =>
    [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>
    /// Parses a sign, digits with at most one mark, and an exponent, and nothing else.
    /// General parsers skip the other mark as digit grouping, and so read 2,5 as 25.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<byte> text, byte mark, out Numeral numeral)
    {
        numeral = default;
        if (text.IsEmpty)
            return false;
        int start = text[0] is (byte)'-' or (byte)'+' ? 1 : 0, at = start, markAt = -1, dropped = 0;
        ulong digits = 0;
        for (; at < text.Length; at++)
        {
            uint digit = (uint)(text[at] - '0');
            if (digit <= 9 && digits <= MostBeforeAnotherDigit)
                digits = 10 * digits + digit;
            else if (digit <= 9)
                dropped++;
            else if (text[at] == mark && markAt < 0)
                at += TakeEights(text[((markAt = at) + 1)..], ref digits);
            else
                break;
        }

        int power = 0;
        if (at - start == (markAt < 0 ? 0 : 1) || (at < text.Length && !TryParseExponent(text[at..], out power)))
            return false;
        int exponent = power + dropped - (markAt < 0 ? 0 : at - markAt - 1);
        double size = Scale(digits, exponent);
        numeral = new(text[0] == '-' ? -size : size, digits, exponent);
        return true;
    }

    /// <summary>The number whose two halves of four digits are the low and the high word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong JoinFours(ulong fours) => (fours * (10_000UL << 32 | 1)) >> 32;

    /// <summary>Appends digits eight at a time, for as long as they fit. Returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeEights(ReadOnlySpan<byte> text, ref ulong digits)
    {
        const ulong EachByte = 0x0101_0101_0101_0101;
        int taken = 0;
        for (; taken + 8 <= text.Length && digits < 100_000_000_000; taken += 8)
        {
            // A byte above 9 shows its top bit, by itself or once 118 is added.
            ulong figures = BinaryPrimitives.ReadUInt64LittleEndian(text[taken..]) ^ ('0' * EachByte);
            if (((figures | (figures + 118 * EachByte)) & (128 * EachByte)) != 0)
                break;
            ulong twos = ((figures * (10 << 8 | 1)) >> 8) & 0x00FF_00FF_00FF_00FF;
            digits = 100_000_000 * digits + JoinFours(((twos * (100 << 16 | 1)) >> 16) & 0x0000_FFFF_0000_FFFF);
        }

        return taken;
    }

    // Fortran writes D in place of E.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryParseExponent(ReadOnlySpan<byte> text, out int power)
    {
        power = 0;
        if (text.Length < 2 || (text[0] | 0x20) is not ('e' or 'd'))
            return false;
        var digits = text[(text[1] is (byte)'-' or (byte)'+' ? 2 : 1)..];
        foreach (byte digit in digits)
        {
            if (!char.IsAsciiDigit((char)digit))
                return false;
            power = 10 * power + (digit - '0');
        }

        power = text[1] == '-' ? -power : power;
        return digits.Length is > 0 and <= 4;
    }

    // Two exact operands give a correctly rounded result (Clinger's fast path).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Scale(ulong digits, int exponent) =>
        digits > 1UL << 53 || exponent is < -22 or > 22 ? ScaleLong(digits, exponent)
        : exponent < 0 ? (long)digits / PowersOfTen[-exponent]
        : (long)digits * PowersOfTen[exponent];

    private static double ScaleLong(ulong digits, int exponent)
    {
        if (exponent is >= -22 and <= 0)
        {
            // The quotient, corrected by its exact remainder: about 100 bits before the last rounding.
            double high = digits, low = (long)(digits - (ulong)high), power = PowersOfTen[-exponent], quotient = high / power;
            return quotient + (Math.FusedMultiplyAdd(-quotient, power, high) + low) / power;
        }

        Span<char> text = stackalloc char[40];
        text.TryWrite(CultureInfo.InvariantCulture, $"{digits}e{exponent}", out int length);
        return double.Parse(text[..length], CultureInfo.InvariantCulture);
    }
}
