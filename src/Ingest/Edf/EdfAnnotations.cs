using System.Globalization;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Edf;

/// <summary>The annotation signals of EDF+ and BDF+. Each list is an onset, perhaps a duration, its texts and a zero.</summary>
internal sealed class EdfAnnotations(InputFile file, EdfHeader header)
{
    private const byte BeforeDuration = 21;
    private const byte AfterText = 20;

    private readonly EdfSignal[] _signals = Array.FindAll(header.Signals, signal => signal.HoldsAnnotations);

    /// <summary>When a data record starts, by its first list; NaN if it does not say.</summary>
    public double StartOf(long record) => _signals is [var clock, ..] ? Onset(Bytes(record, clock)) : double.NaN;

    public List<Mark> Read(long records)
    {
        List<Mark> marks = [];
        for (long record = 0; _signals.Length > 0 && record < records; record++)
        {
            foreach (var signal in _signals)
            {
                var lists = Bytes(record, signal).AsSpan().TrimEnd((byte)0);
                foreach (var range in MemoryExtensions.Split<byte>(lists, 0))
                {
                    ReadOnlySpan<byte> list = lists[range], texts = list[(list.IndexOf(AfterText) + 1)..];
                    foreach (var text in texts.Split(AfterText))
                    {
                        if (!texts[text].IsEmpty)
                            marks.Add(new(ByteCursor.Decode(texts[text]), Onset(list)));
                    }
                }
            }
        }

        return marks;
    }

    private static double Onset(ReadOnlySpan<byte> list) =>
        list is [(byte)'+' or (byte)'-', ..] && list.IndexOfAny(AfterText, BeforeDuration) is > 0 and int end
        && double.TryParse(list[..end], NumberStyles.Float, CultureInfo.InvariantCulture, out double onset) ? onset : double.NaN;

    private byte[] Bytes(long record, EdfSignal signal) => file.Take(
        header.DataStart + record * header.RecordBytes + signal.Field.Offset, (int)signal.Field.Count * signal.Field.Type.Size);
}
