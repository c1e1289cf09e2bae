using System.Text;

namespace PhaseFit.Ingest.Text;

/// <summary>What a cell holds, whichever the decimal mark.</summary>
internal enum CellKind
{
    Empty,

    /// <summary>A word for a missing sample, such as NaN.</summary>
    Missing,
    Number,

    /// <summary>A date, a time of day, or both.</summary>
    Stamp,

    /// <summary>Digits that are no number, such as 1.5;2.5.</summary>
    Garbled,
    Text,
}

/// <summary>The rarer spellings of a cell, beyond a plain numeral.</summary>
internal static class Cell
{
    private static readonly byte[][] MissingWords = Array.ConvertAll(
        ("nan na n/a n.a. #n/a #na #nv inf infinity ∞ null none missing ovf nan(ind) 1.#inf 1.#ind 1.#qnan "
        + "#div/0! #value! #num! #ref! - -- --- – — ? * . "
        + "ovrflw overflow over under #sat range? ????? *****").Split(' '), Encoding.UTF8.GetBytes);

    public static CellKind Classify(ReadOnlySpan<byte> cell)
    {
        if (cell.IsEmpty)
            return CellKind.Empty;
        if (Numeral.TryParse(cell, (byte)'.', out _) || Numeral.TryParse(cell, (byte)',', out _))
            return CellKind.Number;
        if (IsMissing(cell))
            return CellKind.Missing;
        if (Stamp.TryParse(cell, out _))
            return CellKind.Stamp;
        if (TryParseLoosely(cell, '.', out _, out _) || TryParseLoosely(cell, ',', out _, out _))
            return CellKind.Number;
        string text = Encoding.UTF8.GetString(cell);
        bool digitsAtBothEnds = char.IsDigit(text.TrimStart('-', '+').FirstOrDefault()) && char.IsDigit(text[^1]);
        bool lettered = text.Any(c => char.IsLetter(c) && c is not ('e' or 'E')) || text[0] is 'e' or 'E' or '#';
        return digitsAtBothEnds || (!lettered && text.Any(char.IsDigit)) ? CellKind.Garbled : CellKind.Text;
    }

    public static CellKind Classify(string cell) => Classify(Encoding.UTF8.GetBytes(cell));

    public static bool IsValue(this CellKind kind) => kind is CellKind.Number or CellKind.Stamp;

    public static bool IsText(this CellKind kind) => kind is CellKind.Text or CellKind.Garbled;

    public static bool IsMissing(ReadOnlySpan<byte> cell)
    {
        if (cell.IsEmpty)
            return true;
        if (cell.SequenceEqual("Na"u8))
            return false; // Sodium.
        var unsigned = cell.Length > 1 && cell[0] is (byte)'-' or (byte)'+' ? cell[1..] : cell;
        foreach (byte[] word in MissingWords)
        {
            if (unsigned.SequenceEqual(word) || Ascii.EqualsIgnoreCase(unsigned, word))
                return true;
        }

        return false;
    }

    /// <summary>Whether a line starts with #, % or //, other than in a word such as #N/A.</summary>
    public static bool IsComment(ReadOnlySpan<byte> firstCell) =>
        firstCell is [(byte)'#' or (byte)'%', ..] or [(byte)'/', (byte)'/', ..] && !IsMissing(firstCell);

    /// <summary>Takes TRUE and FALSE, a typographic minus, and digits in groups of three.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="mark">The decimal mark.</param>
    /// <param name="numeral">The number.</param>
    /// <param name="twoWays">Whether the other mark would give another number, as in 1,234.</param>
    public static bool TryParseLoosely(ReadOnlySpan<byte> cell, char mark, out Numeral numeral, out bool twoWays)
    {
        string text = Encoding.UTF8.GetString(cell).Trim().Replace('−', '-');
        twoWays = false;
        if (bool.TryParse(text, out bool truth))
            text = truth ? "1" : "0";
        char other = mark == '.' ? ',' : '.';
        int start = text is ['-' or '+', ..] ? 1 : 0, end = text.Contains(mark) ? text.IndexOf(mark) : text.Length;

        // A plain space is no group mark here, since it may as well stand between two columns.
        string[] groups = text[start..end].Split(other, '\'', '’', '\u00A0', '\u202F');
        if (groups is [{ Length: <= 3 } and [>= '1' and <= '9', ..], _, ..]
            && groups.Skip(1).All(group => group.Length == 3 && group.All(char.IsAsciiDigit)))
        {
            twoWays = groups.Length == 2 && end == text.Length && text.Contains(other);
            text = text[..start] + string.Concat(groups) + text[end..];
        }

        return Numeral.TryParse(Encoding.UTF8.GetBytes(text), (byte)mark, out numeral);
    }
}
