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
}
