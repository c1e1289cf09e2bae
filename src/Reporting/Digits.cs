using System.Globalization;
using System.Runtime.CompilerServices;

namespace PhaseFit.Reporting;

/// <summary>Prints a number as the format "G" with a precision does, several times faster for ordinary sizes.</summary>
internal static class Digits
{
    public const int MostCharacters = 32;

    private static readonly double[] Powers = [.. Enumerable.Range(0, 19).Select(power => Math.Pow(10, power))];

    /// <param name="value">The number.</param>
    /// <param name="precision">The significant digits, at most 14.</param>
    /// <param name="text">Room for <see cref="MostCharacters"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<char> Format(double value, int precision, Span<char> text)
    {
        double size = Math.Abs(value);
        int decimals = 0;
        while (decimals < precision + 3 && size * Powers[decimals] < Powers[precision - 1])
            decimals++;

        // The product errs by under 0.01, which matters only near a tie. Very large and very small numbers take an exponent.
        double scaled = size * Powers[decimals], rounded = Math.Round(scaled);
        if (!(scaled >= Powers[precision - 1] && rounded < Powers[precision] && Math.Abs(scaled - rounded) < 0.48))
        {
            value.TryFormat(text, out int length, ['G', (char)('0' + precision / 10), (char)('0' + precision % 10)],
                CultureInfo.InvariantCulture);
            return text[..length];
        }

        ulong digits = (ulong)(long)rounded;
        for (; decimals > 0 && digits % 10 == 0; decimals--)
            digits /= 10;
        int start = text.Length;
        for (int place = 0; digits > 0 || place <= decimals; place++, digits /= 10)
        {
            if (place == decimals && place > 0)
                text[--start] = '.';
            text[--start] = (char)('0' + digits % 10);
        }

        if (value < 0)
            text[--start] = '-';
        return text[start..];
    }
}
