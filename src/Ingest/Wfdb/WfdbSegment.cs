using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Wfdb;

/// <summary>The signal files of one header.</summary>
internal sealed class WfdbSegment
{
    private readonly List<(IBytes Bytes, Coding Coding, int[] Signals)> _files = [];

    public WfdbSegment(InputFile headerFile, WfdbHeader header, long claimedFrames, ReadLog log)
    {
        Signals = Array.FindAll(header.Signals, signal => signal.Format != 0 && signal.File != "~");
        foreach (var together in Enumerable.Range(0, Signals.Length).GroupBy(i => Signals[i].File))
        {
            var first = Signals[together.First()];
            if (together.Any(i => Signals[i].Format != first.Format))
                throw log.Damaged("WFDB header", $"it gives {ReadLog.Quote(first.File)} two formats");
            var coding = CodingOf(first.Format, log);
            var file = WfdbRecord.Companion(headerFile, first.File, log).Slice(first.ByteOffset, long.MaxValue);
            _files.Add((first.Format is 212 or 310 or 311 ? new PackedSamples(file, first.Format) : file, coding, [.. together]));
        }

        long there = _files.Count == 0 ? 0 : _files.Min(file => file.Bytes.Length / FrameBytes(file.Coding, file.Signals));
        Frames = claimedFrames > 0 ? Math.Min(claimedFrames, there) : there;
        if (Frames < claimedFrames && _files.Count > 0)
        {
            log.CutOff(Invariant($"The header gives {claimedFrames:N0} frames, but a signal file has only {there:N0}"));
        }
    }

    public WfdbSignal[] Signals { get; }

    /// <summary>Those that the files really hold.</summary>
    public long Frames { get; }

    /// <summary>Takes a sink, or null, for each of <see cref="Signals"/>.</summary>
    public void Read(ISampleSink?[] sinks)
    {
        long[] skews = Array.ConvertAll(Signals, signal => Math.Min(signal.Skew, Frames) * signal.PerFrame);
        ISampleSink?[] skewed =
            [.. sinks.Select((sink, i) => sink is null || skews[i] == 0 ? sink : new Skipping(sink, skews[i]))];
        foreach (var (bytes, coding, signals) in _files)
        {
            List<Field> fields = [];
            long offset = 0;
            foreach (int i in signals)
            {
                fields.Add(new(i, offset, Signals[i].PerFrame, coding.Type, ScaleOf(Signals[i], coding)));
                offset += Signals[i].PerFrame * coding.Type.Size;
            }

            new Frames(0, offset, Frames, [.. fields]).Read(bytes, skewed);
        }

        for (int i = 0; i < sinks.Length; i++)
            sinks[i]?.AppendMissing(skews[i]);
    }

    private static Coding CodingOf(int format, ReadLog log) => format switch
    {
        8 => new(new(NumberKind.Signed, 1), double.NaN),
        16 or 61 => new(new(NumberKind.Signed, 2, BigEndian: format == 61), short.MinValue),
        24 => new(new(NumberKind.Signed, 3), -(1 << 23)),
        32 => new(new(NumberKind.Signed, 4), int.MinValue),
        80 => new(new(NumberKind.Unsigned, 1), 0, Zero: 1 << 7),
        160 => new(new(NumberKind.Unsigned, 2), 0, Zero: 1 << 15),
        212 => new(new(NumberKind.Signed, 2), -(1 << 11)),
        310 or 311 => new(new(NumberKind.Signed, 2), -(1 << 9)),
        _ => throw log.Error(Invariant($"WFDB format {format}{(format is 508 or 516 or 524 ? " (FLAC)" : "")} is not read. ")
            + "Convert the record to format 16, for example with xform."),
    };

    private static Conversion ScaleOf(WfdbSignal signal, Coding coding)
    {
        var scale = Conversions.Linear(1 / signal.Gain, -(signal.Baseline + coding.Zero) / signal.Gain, coding.Invalid);
        double sum = signal.Initial;
        return signal.Format != 8 ? scale : differences =>
        {
            foreach (ref double difference in differences)
                difference = sum += difference;
            scale(differences);
        };
    }

    private long FrameBytes(Coding coding, int[] signals) => coding.Type.Size * signals.Sum(i => (long)Signals[i].PerFrame);

    /// <summary>How a format stores a sample, with the stored values that mean "invalid" and zero.</summary>
    private sealed record Coding(NumberType Type, double Invalid, double Zero = 0);

    private sealed class Skipping(ISampleSink sink, long count) : ISampleSink
    {
        public void Append(ReadOnlySpan<double> samples)
        {
            int skipped = (int)Math.Min(count, samples.Length);
            count -= skipped;
            sink.Append(samples[skipped..]);
        }
    }
}
