using System.Globalization;
using System.Runtime.CompilerServices;

namespace PhaseFit.Core;

/// <summary>Numbers in sentences, the same in every culture.</summary>
internal static class Prose
{
    /// <summary>Interpolates in the invariant culture. A double without a format gets three significant digits.</summary>
    public static string Invariant(ref Interpolation text) => text.Finish();

    /// <summary>Rounds to significant digits, but never left of the decimal point; an exponent only for extremes.</summary>
    public static string Number(double value, int digits = 3)
    {
        double size = Math.Abs(value);
        if (size == 0 || !double.IsFinite(value))
            return size == 0 ? "0" : value.ToString(CultureInfo.InvariantCulture);
        if (size is < 1e-4 or >= 1e10)
            return value.ToString("0." + new string('#', digits - 1) + "e0", CultureInfo.InvariantCulture);
        int decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
        return value.ToString("0." + new string('#', decimals), CultureInfo.InvariantCulture);
    }

    /// <summary>"12%" for 0.123, and "0.4%" for 0.004.</summary>
    public static string Percent(double share) => Number(100 * share, 2) + "%";

    /// <summary>"1 cycle", "1,200 cycles".</summary>
    public static string Counted(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>"A", "A and B", "A, B and C", or the first few and a count of the rest.</summary>
    public static string Listed(IReadOnlyList<string> items, int most = 6) => items.Count switch
    {
        <= 1 => string.Concat(items),
        _ when items.Count > most => Invariant($"{string.Join(", ", items.Take(most - 1))} and {items.Count - most + 1} more"),
        _ => $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}",
    };

    [InterpolatedStringHandler]
    public ref struct Interpolation(int literalLength, int formattedCount)
    {
        private DefaultInterpolatedStringHandler _text = new(literalLength, formattedCount, CultureInfo.InvariantCulture);

        public void AppendLiteral(string value) => _text.AppendLiteral(value);

        public void AppendFormatted(double value) => _text.AppendLiteral(Number(value));

        public void AppendFormatted<T>(T value, string? format = null) => _text.AppendFormatted(value, format);

        public string Finish() => _text.ToStringAndClear();
    }
}
