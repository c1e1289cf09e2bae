using System.Runtime.InteropServices;
using System.Text;
using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.BrainVision;

/// <summary>BrainVision's samples as text, parted by blanks. A line is one sample of all channels, or one channel.</summary>
/// <param name="Channels">How many.</param>
/// <param name="IsMultiplexed">Whether a line is a sample.</param>
/// <param name="Mark">The decimal mark.</param>
/// <param name="SkipLines">Those above the samples.</param>
/// <param name="SkipColumns">The names before each line's numbers.</param>
internal sealed record TextSamples(int Channels, bool IsMultiplexed, byte Mark, int SkipLines, int SkipColumns)
{
    private const int LongestWord = 256;

    /// <summary>The numbers as doubles in their order, which can then be read as binary samples are.</summary>
    public InputFile AsDoubles(InputFile text, ReadLog log) => text.Workspace.Write(text.Path, spool =>
    {
        int start = text.Start.StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
        using var input = new BufferedStream(text.Slice(start, text.Length).Open(), 1 << 16);
        List<double> block = [];
        Span<byte> word = stackalloc byte[LongestWord];
        long line = 1, filled = 0, words = 0, numbers = 0, width = IsMultiplexed ? Channels : 0;
        for (int next = 0, length = 0; next >= 0;)
        {
            next = input.ReadByte();
            if (next > ' ')
            {
                word[Math.Min(length++, LongestWord - 1)] = (byte)next;
                continue;
            }

            if (length > 0 && line > SkipLines && words++ >= SkipColumns)
            {
                // A channel's name may hold blanks, so more words may come before its first number.
                var cell = word[..Math.Min(length, LongestWord)];
                if (Numeral.TryParse(cell, Mark, out var numeral) || Cell.IsMissing(cell))
                    Add(Cell.IsMissing(cell) ? double.NaN : numeral.Value);
                else if (numbers > 0 || SkipColumns == 0 || IsMultiplexed)
                    throw Fault($"{ReadLog.Quote(Encoding.UTF8.GetString(cell))} is no number");
            }

            length = 0;
            if (next is '\n' or < 0)
                EndLine();
        }

        Flush();
        if (!IsMultiplexed && filled != Channels)
            throw Fault($"it ends after {Counted(filled, "channel")}, and the header gives {Number(Channels, 9)}");

        void Add(double value)
        {
            block.Add(value);
            numbers++;
            if (block.Count == 1 << 13)
                Flush();
        }

        void Flush()
        {
            spool.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(block)));
            block.Clear();
        }

        void EndLine()
        {
            width = width == 0 ? numbers : width;
            if (numbers > 0 && numbers != width)
                throw Fault(Invariant($"it has {Counted(numbers, "number")} and not {width:N0}"));
            filled += numbers > 0 ? 1 : 0;
            (words, numbers) = (0, 0);
            line++;
        }

        InputException Fault(string fault) =>
            log.Error(Invariant($"Line {line} of {ReadLog.Quote(Path.GetFileName(text.Path))}: {fault}. Export it again."));
    });
}
