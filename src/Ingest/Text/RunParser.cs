using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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
    // The bytes that are searched at once.
    private const int Step = 64;

    /// <param name="text"><see cref="CellColumn.Lead"/> bytes, and then whole lines.</param>
    public NumberRun? Parse(ReadOnlySpan<byte> text)
    {
        int[] rented = ArrayPool<int>.Shared.Rent(text.Length + Step);
        try
        {
            var ends = rented.AsSpan(0, FindEnds(text, rented, out int rows));
            int width = rows == 0 ? -1 : (ends.Length - 1) / rows;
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
    /// <param name="text">With its lead.</param>
    /// <param name="ends">With room for a step more than the text has bytes.</param>
    /// <param name="rows">The lines; none if the text has a quote, a byte beyond ASCII or a CR without its LF.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindEnds(ReadOnlySpan<byte> text, Span<int> ends, out int rows)
    {
        const int AtOnce = 4;
        bool blanks = Separator == Separator.Blanks;
        byte separator = Separator == Separator.None ? (byte)'\n' : (byte)Separator;
        Span<byte> last = stackalloc byte[Step];
        int count = 0, lines = 0;
        ulong afterCell = 0, afterReturn = 0, odd = 0;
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

            var (low, high) = (Vector256.Create(bytes), Vector256.Create(bytes[(Step / 2)..]));
            ulong feeds = Where(low, high, (byte)'\n'), returns = Where(low, high, (byte)'\r');
            var quotes = Vector256.Equals(low, Vector256.Create((byte)'"')) | Vector256.Equals(high, Vector256.Create((byte)'"'));
            odd |= (low | high | quotes).ExtractMostSignificantBits() | ((returns << 1 | afterReturn) & ~feeds);
            afterReturn = returns >> (Step - 1);
            lines += BitOperations.PopCount(feeds);
            ulong found = Where(low, high, separator) | feeds;
            if (blanks)
            {
                // Only the first of a run of blanks ends a cell.
                ulong gaps = found | Where(low, high, (byte)'\t') | returns;
                (found, afterCell) = (gaps & (~gaps << 1 | afterCell), ~gaps >> (Step - 1));
            }

            // How many cells end here cannot be predicted, so some are written in vain and overwritten.
            int next = count + BitOperations.PopCount(found);
            for (; count < next; count += AtOnce)
            {
                var four = ends.Slice(count, AtOnce);
                four[0] = at + BitOperations.TrailingZeroCount(found);
                four[1] = at + BitOperations.TrailingZeroCount(found &= found - 1);
                four[2] = at + BitOperations.TrailingZeroCount(found &= found - 1);
                four[3] = at + BitOperations.TrailingZeroCount(found &= found - 1);
                found &= found - 1;
            }

            count = next;
        }

        rows = (odd | afterReturn) == 0 ? lines : 0;
        return count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ulong Where(Vector256<byte> low, Vector256<byte> high, byte wanted) =>
            Vector256.Equals(low, Vector256.Create(wanted)).ExtractMostSignificantBits()
            | (ulong)Vector256.Equals(high, Vector256.Create(wanted)).ExtractMostSignificantBits() << (Step / 2);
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
