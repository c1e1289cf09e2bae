using System.Globalization;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Edf;

/// <summary>One signal of an EDF file, and where it lies in each data record.</summary>
internal sealed record EdfSignal(ChannelLabel Label, Field Field)
{
    public bool HoldsAnnotations => Label.Name is "EDF Annotations" or "BDF Annotations";
}

/// <summary>
/// The header of an EDF or BDF file: fixed-width text, first for the file and then field by field for its signals.
/// </summary>
internal sealed class EdfHeader
{
    private const int BlockBytes = 256;

    private readonly ByteCursor _cursor;

    public EdfHeader(InputFile file, ReadLog log)
    {
        IsBdf = file.Start[0] == 0xFF;
        _cursor = new(file, IsBdf ? "BDF header" : "EDF header", log);
        Origin = ReadOrigin();
        string variant = _cursor.At(192).Text(44);
        Format = variant is ['E' or 'B', 'D', 'F', '+', 'C' or 'D', ..] ? variant[..5] : IsBdf ? "BDF" : "EDF";
        (ClaimedRecords, RecordSeconds) = (Figure(236, 8), Figure(244, 8));
        double count = Figure(252, 4);
        if (!(count >= 1 && double.IsInteger(count)) || Figure(184, 8) != BlockBytes * (count + 1))
            throw _cursor.Damaged("its size does not agree with its number of signals");
        Signals = new EdfSignal[(int)count];
        for (int i = 0; i < Signals.Length; i++)
        {
            Signals[i] = ReadSignal(i, log);
            RecordBytes += Signals[i].Field.Count * Signals[i].Field.Type.Size;
        }

        if (RecordBytes == 0 || DataStart > file.Length || double.IsNaN(ClaimedRecords))
            throw _cursor.Damaged("it does not describe its data records");
    }

    public bool IsBdf { get; }

    public string Format { get; }

    /// <summary>The start of the recording, in seconds since the year 1.</summary>
    public double? Origin { get; }

    /// <summary>−1 while a recording is under way.</summary>
    public double ClaimedRecords { get; }

    public double RecordSeconds { get; }

    public long RecordBytes { get; }

    public EdfSignal[] Signals { get; }

    public long DataStart => BlockBytes * (Signals.Length + 1L);

    // Two digits stand for the years from 1985 to 2084. The marks between the figures vary among writers.
    private double? ReadOrigin()
    {
        double year = Figure(174, 2) + (Figure(174, 2) < 85 ? 2000 : 1900);
        string stamp = Invariant($"{year}-{Figure(171, 2)}-{Figure(168, 2)} {Figure(176, 2)}:{Figure(179, 2)}:{Figure(182, 2)}");
        return DateTime.TryParseExact(stamp, "yyyy-M-d H:m:s", CultureInfo.InvariantCulture, DateTimeStyles.None, out var start)
            ? (start - DateTime.MinValue).TotalSeconds
            : null;
    }

    private EdfSignal ReadSignal(int index, ReadLog log)
    {
        var label = new ChannelLabel(_cursor.At(Place(0, 16)).Text(16), _cursor.At(Place(96, 8)).Text(8));
        double low = Figure(Place(104, 8), 8), high = Figure(Place(112, 8), 8);
        double storedLow = Figure(Place(120, 8), 8), storedHigh = Figure(Place(128, 8), 8), samples = Figure(Place(216, 8), 8);
        if (!(samples is >= 0 and < 1e8 && double.IsInteger(samples)))
            throw _cursor.Damaged($"{ReadLog.Quote(label.Name)} has no number of samples");

        // A physical minimum above the maximum is how the format writes an inverting amplifier.
        double gain = (high - low) / (storedHigh - storedLow);
        var scale = Conversions.Linear(gain, low - gain * storedLow);
        if (!double.IsNormal(gain))
        {
            label = label with
            {
                Fault = log.Error($"The scaling of {ReadLog.Quote(label.Name)} is unknown: its physical or digital range is "
                    + "empty. Mend the header if you need that channel."),
            };
        }

        return new(label, new(index, RecordBytes, (long)samples, new(NumberKind.Signed, IsBdf ? 3 : 2), scale));

        long Place(int bytesBefore, int width) => BlockBytes + (long)bytesBefore * Signals.Length + width * index;
    }

    /// <summary>NaN where the field is no number.</summary>
    private double Figure(long position, int width) =>
        double.TryParse(_cursor.At(position).Text(width).Replace(',', '.'), NumberStyles.Float,
            CultureInfo.InvariantCulture, out double value)
            ? value
            : double.NaN;
}
