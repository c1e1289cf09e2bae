using System.Globalization;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Edf;

/// <summary>EDF, EDF+, BDF and BDF+. Each stretch of records without a gap is a segment.</summary>
internal sealed class EdfFile
{
    private const byte BeforeDuration = 21;
    private const byte AfterText = 20;

    private readonly InputFile _file;
    private readonly ReadLog _log;
    private readonly EdfHeader _header;
    private readonly EdfSignal[] _annotations;
    private readonly EdfSignal[] _signals;
    private readonly long _records;

    private EdfFile(InputFile file, ReadLog log)
    {
        (_file, _log, _header) = (file, log, new(file, log));
        _annotations = Array.FindAll(_header.Signals, signal => signal.HoldsAnnotations);
        _signals = Array.FindAll(_header.Signals, signal => !signal.HoldsAnnotations);
        (long there, long rest) = Math.DivRem(file.Length - _header.DataStart, _header.RecordBytes);
        double claimed = _header.ClaimedRecords;
        _records = claimed >= 1 ? (long)Math.Min(claimed, there) : there;
        string counts = Invariant($"The header gives {claimed:N0} data records, and the file has {there:N0} whole ones");
        if (claimed > there || (claimed < 1 && rest > 0))
            log.CutOff(counts);
        else if (_records < there)
            log.Warn("extra-data", $"{counts}. The surplus is not read; set the header's count to -1 to read it.");
    }

    public static Contents Open(InputFile file, ReadLog log) => new EdfFile(file, log).Describe();

    /// <summary>The onset that starts a list of annotations; NaN if there is none.</summary>
    private static double Onset(ReadOnlySpan<byte> list) =>
        list is [(byte)'+' or (byte)'-', ..] && list.IndexOfAny(AfterText, BeforeDuration) is > 0 and int end
        && double.TryParse(list[..end], NumberStyles.Float, CultureInfo.InvariantCulture, out double onset) ? onset : double.NaN;

    private Contents Describe()
    {
        if (_signals.Length > 0 && !(_header.RecordSeconds > 0))
            throw _log.Damaged($"{_header.Format} header", "its data records have no duration");
        var stretches = _signals.Length > 0 && _records > 0 ? FindStretches() : [];
        var store = StoreOf([.. _signals.Select(signal => signal.Field)]);
        var timings = _signals.Select(signal => signal.Field.Count).Distinct().ToDictionary(count => count, TimingsOf);
        var channels = Array.ConvertAll(_signals,
            signal => new StoredChannel(signal.Label, timings[signal.Field.Count], store, signal.Field.Channel));
        var status = Array.Find(_signals, signal => _header.IsBdf && signal.Label.Name == "Status" && signal.Field.Count > 0);
        return new(_header.Format, channels)
        {
            Origin = _header.Origin,
            ReadMarks = () =>
                [.. ReadAnnotations(), .. status is null ? [] : ReadTriggers(status.Field, timings[status.Field.Count])],
        };

        Timing[] TimingsOf(long each) =>
            [.. stretches.Select(part => Timing.Uniform(part.Records * each, each / _header.RecordSeconds, part.Start))];
    }

    private Store StoreOf(Field[] fields) =>
        new(_header.Signals.Length, _file, new(_header.DataStart, _header.RecordBytes, _records, fields));

    private List<(double Start, long Records)> FindStretches()
    {
        bool hasGaps = _header.Format.EndsWith("+D", StringComparison.Ordinal);
        double first = _annotations is [var clock, ..] ? Onset(AnnotationBytes(0, clock)) : double.NaN;
        if (!hasGaps)
            return [(double.IsNaN(first) ? 0 : first, _records)];

        // Onsets are rounded, so a record within half of the shortest sample of its place continues the stretch.
        double slack = 0.5 * _header.RecordSeconds / _signals.Max(signal => signal.Field.Count);
        List<(double Start, long Records)> stretches = [];
        for (long record = 0; record < _records; record++)
        {
            double onset = _annotations.Length > 0 ? Onset(AnnotationBytes(record, _annotations[0])) : double.NaN;
            if (double.IsNaN(onset))
            {
                throw _log.Damaged($"{_header.Format} file",
                    Invariant($"data record {record + 1:N0} does not say when it starts"));
            }

            if (stretches is [.., var (start, count)] && Math.Abs(start + count * _header.RecordSeconds - onset) <= slack)
                stretches[^1] = (start, count + 1);
            else
                stretches.Add((onset, 1));
            _log.CheckSegments(stretches.Count);
        }

        return stretches;
    }

    private byte[] AnnotationBytes(long record, EdfSignal signal) => _file.Take(
        _header.DataStart + record * _header.RecordBytes + signal.Field.Offset, (int)signal.Field.Count * signal.Field.Type.Size);

    // Each list is an onset, perhaps a duration, and its texts; a zero ends it.
    private List<Mark> ReadAnnotations()
    {
        List<Mark> marks = [];
        for (long record = 0; _annotations.Length > 0 && record < _records; record++)
        {
            foreach (var signal in _annotations)
            {
                var lists = AnnotationBytes(record, signal).AsSpan().TrimEnd((byte)0);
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

    // The lower 16 bits are the trigger inputs; the upper 8 report on the amplifier.
    private List<Mark> ReadTriggers(Field status, Timing[] segments)
    {
        List<Mark> marks = [];
        var (segment, index, before) = (0, 0L, 0);
        StoreOf([status with { Conversion = null }]).Read(status.Channel, samples =>
        {
            foreach (double sample in samples)
            {
                if (index == segments[segment].Count)
                    (segment, index) = (segment + 1, 0);
                int code = (int)sample & 0xFFFF;
                if (code != before && code != 0 && index > 0)
                {
                    marks.Add(new(Invariant($"Status {code}"),
                        segments[segment].Start + index / segments[segment].RateHz!.Value));
                }

                (before, index) = (code, index + 1);
            }
        });
        return marks;
    }
}
