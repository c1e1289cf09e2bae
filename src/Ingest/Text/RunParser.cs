using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace PhaseFit.Ingest.Text;

/// <summary>
/// Parses lines that are all plain rows: ASCII without quotes, equally many cells, and a numeral in each wanted one. It gives
/// up on anything else, and leaves that to <see cref="TableScan"/>, which would read plain rows as the same numbers.
/// </summary>
/// <param name="Separator">What parts the cells.</param>
/// <param name="Mark">The decimal mark.</param>
/// <param name="Width">The cells that a row must have. Any further ones must be empty.</param>
/// <param name="Time">The time column, or −1.</param>
/// <param name="Wanted">The columns of the channels.</param>
/// <param name="Empty">The columns that must be empty.</param>
internal sealed record RunParser(Separator Separator, byte Mark, int Width, int Time, int[] Wanted, int[] Empty)
{
    /// <param name="text"><see cref="CellColumn.Lead"/> bytes, and then whole lines.</param>
    public NumberRun? Parse(ReadOnlySpan<byte> text)
    {
        var lines = text[CellColumn.Lead..];
        int rows = lines.Count((byte)'\n');
        if (rows == 0 || !Ascii.IsValid(lines) || lines.Contains((byte)'"') || LineCounter.Breaks(lines) != rows)
            return null;
        int[] rented = ArrayPool<int>.Shared.Rent(text.Length);
        try
        {
            var ends = rented.AsSpan(0, FindEnds(text, rented));
            int width = (ends.Length - 1) / rows;
            return width >= Width && ends.Length == rows * width + 1 && IsGrid(text, ends, width)
                ? ReadColumns(text, ends, width, rows)
                : null;
        }
        finally
        {
            ArrayPool<int>.Shared.Return(rented);
        }
    }

    /// <summary>Lists the byte before the first cell, and then the byte after each cell. Returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindEnds(ReadOnlySpan<byte> text, Span<int> ends)
    {
        const int Step = 32;
        bool blanks = Separator == Separator.Blanks;
        byte separator = Separator == Separator.None ? (byte)'\n' : (byte)Separator;
        Span<byte> last = stackalloc byte[Step];
        int count = 0;
        uint afterCell = 0;
        ends[count++] = CellColumn.Lead - 1;
        for (int at = CellColumn.Lead; at < text.Length; at += Step)
        {
            scoped var bytes = text[at..];
            if (bytes.Length < Step)
            {
                last.Fill((byte)'0');
                bytes.CopyTo(last);
                bytes = last;
            }

            var (low, high) = (Vector128.Create(bytes), Vector128.Create(bytes[(Step / 2)..]));
            uint found = Where(low, high, separator) | Where(low, high, (byte)'\n');
            if (blanks)
            {
                // Only the first of a run of blanks ends a cell.
                uint gaps = found | Where(low, high, (byte)'\t') | Where(low, high, (byte)'\r');
                (found, afterCell) = (gaps & (~gaps << 1 | afterCell), ~gaps >> (Step - 1));
            }

            for (; found != 0; found &= found - 1)
                ends[count++] = at + BitOperations.TrailingZeroCount(found);
        }

        return count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static uint Where(Vector128<byte> low, Vector128<byte> high, byte wanted) =>
            Vector128.Equals(low, Vector128.Create(wanted)).ExtractMostSignificantBits()
            | Vector128.Equals(high, Vector128.Create(wanted)).ExtractMostSignificantBits() << (Step / 2);
    }

    /// <summary>Whether each row starts like a number, unlike a comment, and its line ends after its last cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsGrid(ReadOnlySpan<byte> text, ReadOnlySpan<int> ends, int width)
    {
        bool blanks = Separator == Separator.Blanks, readsFirst = Time == 0 || Wanted.Contains(0);
        for (int first = 0; first + width < ends.Length; first += width)
        {
            int end = ends[first + width];
            while (blanks && text[end] is (byte)' ' or (byte)'\t' or (byte)'\r')
                end++;
            if (text[end] != '\n')
                return false;
            if (!readsFirst && !DataRows.StartsLikeNumber(new CellColumn(text, ends[first..], width)[0]))
                return false;
        }

        return true;
    }

    private NumberRun? ReadColumns(ReadOnlySpan<byte> text, ReadOnlySpan<int> ends, int width, int rows)
    {
        var run = new NumberRun(rows, Wanted.Length, Mark);
        var rounding = Rounding.Unknown;
        bool plain = Time < 0 || new CellColumn(text, ends[Time..], width).TryRead(Mark, run.Times, ref rounding);
        run.TimeRounding = rounding;
        for (int i = 0; plain && i < Wanted.Length; i++)
            plain = new CellColumn(text, ends[Wanted[i]..], width).TryRead(Mark, run.Channel(i), ref rounding);
        for (int column = 0; plain && column < width; column++)
            plain = (column < Width && !Empty.Contains(column)) || new CellColumn(text, ends[column..], width).IsEmpty(rows);
        if (!plain)
            run.Dispose();
        return plain ? run : null;
    }
}
