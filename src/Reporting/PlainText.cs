using System.Globalization;

namespace PhaseFit.Reporting;

/// <summary>Makes text from a user's file safe to show.</summary>
internal static class PlainText
{
    /// <summary>A blank at which no line breaks.</summary>
    public const char NoBreak = '\u00A0';

    /// <summary>Replaces what could steer a terminal, reorder a line or break XML with U+FFFD.</summary>
    public static string Printable(string text)
    {
        char[]? changed = null;
        for (int i = 0; i < text.Length; i++)
        {
            char letter = text[i];
            if (char.IsSurrogatePair(text, i))
                i++;
            else if (char.IsControl(letter) || char.IsSurrogate(letter) || Reorders(letter) || letter >= '\uFFFE')
                (changed ??= text.ToCharArray())[i] = letter is '\t' or '\n' or '\r' ? ' ' : '\uFFFD';
        }

        return changed is null ? text : new string(changed);
    }

    /// <summary>For HTML and SVG, between tags or in a quoted attribute.</summary>
    public static string Escaped(string text) =>
        Printable(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;");

    /// <summary>As one word of a POSIX shell.</summary>
    public static string ShellQuoted(string word) => $"'{word.Replace("'", @"'\''")}'";

    public static string Unbroken(string text) => text.Replace(' ', NoBreak);

    public static string Shortened(string text, int most) => text.Length <= most ? text : text[..(most - 1)] + "…";

    /// <summary>Only for words of our own: the case of a channel's name or a unit has meaning.</summary>
    public static string Capitalised(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    private static bool Reorders(char letter) => letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    /// <summary>"14.9 ± 0.8": both end at the margin's first digit, or at its second where the first is 1 or 2.</summary>
    public static string WithMargin(double value, double margin)
    {
        if (!(margin > 0))
            return Number(value);
        double last = Math.Pow(10, Math.Floor(Math.Log10(margin / 3)));
        int decimals = (int)Math.Max(0, Math.Round(-Math.Log10(last)));
        return $"{Rounded(value)} ± {Rounded(margin)}";

        string Rounded(double number) => decimals > 6
            ? Number(Math.Round(number / last) * last, 6)
            : (Math.Round(number / last) * last).ToString(Invariant($"F{decimals}"), CultureInfo.InvariantCulture);
    }
}
