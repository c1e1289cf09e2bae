using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Edf;

/// <summary>EDF, EDF+, BDF and BDF+. Each stretch of records without a gap is a segment.</summary>
internal sealed class EdfFile
{
    private readonly InputFile _file;
    private readonly ReadLog _log;
    private readonly EdfHeader _header;
    private readonly EdfAnnotations _annotations;
    private readonly EdfSignal[] _signals;
    private readonly long _records;

    private EdfFile(InputFile file, ReadLog log)
    {
        (_file, _log, _header) = (file, log, new(file, log));
        _annotations = new(file, _header);
        _signals = Array.FindAll(_header.Signals, signal => !signal.HoldsAnnotations);
        (long there, long rest) = Math.DivRem(file.Length - _header.DataStart, _header.RecordBytes);
        double claimed = _header.ClaimedRecords;
        _records = claimed >= 1 ? (long)Math.Min(claimed, there) : there;
        string counts = Invariant($"The header gives {claimed:N0} data records, and the file has {there:N0} whole ones");
        if (claimed > there || (claimed < 1 && rest > 0))
            log.CutOff(counts);
        else if (_records < there)
            log.Warn(WarningKind.ExtraData, $"{counts}. The surplus is not read; set the header's count to -1 to read it.");
    }

    private bool MayHaveGaps => _header.Format.EndsWith("+D", StringComparison.Ordinal);

    public static Contents Open(InputFile file, ReadLog log) => new EdfFile(file, log).Describe();

    private Contents Describe()
    {
        var field = Array.Find(_signals, signal => signal is { Label.Name: "Status", Field.Count: > 0 })?.Field;
        var status = field is not null && _header.IsBdf && _header.RecordSeconds > 0
            ? new BdfStatus(StoreOf([field with { Conversion = null }]), field.Channel)
            : null;
        var timings = FindTimings([.. _signals.Select(signal => signal.Field.Count).Distinct()], status);
        var store = StoreOf([.. _signals.Select(signal => signal.Field)]);
        var channels = Array.ConvertAll(_signals,
            signal => new StoredChannel(signal.Label, timings[signal.Field.Count], store, signal.Field.Channel));
        return new(_header.Format, channels)
        {
            Origin = _header.Origin,
            ReadMarks = () => [.. _annotations.Read(_records), .. status?.ReadTriggers(timings[field!.Count]) ?? []],
        };
    }

    private Store StoreOf(Field[] fields) =>
        new(_header.Signals.Length, _file, new(_header.DataStart, _header.RecordBytes, _records, fields));

    /// <summary>The segments for each number of samples in a data record.</summary>
    private Dictionary<long, Timing[]> FindTimings(long[] counts, BdfStatus? status)
    {
        double seconds = _header.RecordSeconds;
        if (counts is [1] && seconds == 0 && MayHaveGaps && _records is > 1 and <= Limits.Samples)
            return new() { [1] = [ListTimes()] };
        if (counts.Length > 0 && !(seconds > 0))
            throw _log.Damaged($"{_header.Format} header", "its data records have no duration");
        if (counts is [var only] && _header.Format == "BDF" && status?.FindEpochs(_log) is { Count: > 1 } starts)
        {
            _log.Note("The status channel marks pauses, each of which starts a segment. Time does not count the pauses.");
            return new() { [only] = Timing.Stretches(starts, _records * only, only / seconds) };
        }

        var stretches = counts.Length > 0 && _records > 0 ? FindStretches(counts.Max()) : [];
        return counts.ToDictionary(each => each,
            each => stretches.Select(part => Timing.Uniform(part.Records * each, each / seconds, part.Start)).ToArray());
    }

    /// <summary>Records without duration hold one sample each, such as the length of a heartbeat, at their own times.</summary>
    private Timing ListTimes()
    {
        List<double> times = [];
        for (long record = 0; record < _records; record++)
        {
            times.Add(StartOf(record));
            if (times is [.., var before, var last] && last <= before)
                throw _log.Damaged($"{_header.Format} file", Invariant($"time does not advance at data record {record + 1:N0}"));
        }

        return new(_records, (_records - 1) / (times[^1] - times[0]), times[0], new(() => TimeBase.Listed(times.ToArray())));
    }

    private List<(double Start, long Records)> FindStretches(long mostSamples)
    {
        // A file that is marked continuous has gaps all the same if its last record is over half a record late.
        double seconds = _header.RecordSeconds, first = _annotations.StartOf(0);
        if (!MayHaveGaps && !(_annotations.StartOf(_records - 1) - first > (_records - 0.5) * seconds))
            return [(double.IsFinite(first) ? first : 0, _records)];

        // Onsets are rounded, so a record within half of the shortest sample of its place continues the stretch.
        double slack = 0.5 * seconds / mostSamples, previous = first;
        List<(double Start, long Records)> stretches = [];
        for (long record = 0; record < _records; record++)
        {
            double onset = StartOf(record);
            if (stretches is [.., var (start, count)]
                && (MayHaveGaps ? Math.Abs(start + count * seconds - onset) <= slack : onset - previous <= 1.5 * seconds))
            {
                stretches[^1] = (start, count + 1);
            }
            else
            {
                stretches.Add((onset, 1));
            }

            previous = onset;
            _log.CheckSegments(stretches.Count);
        }

        if (!MayHaveGaps && stretches.Count > 1)
            _log.Note("The header calls the recording continuous, but its data records have gaps. Each starts a segment.");
        return stretches;
    }

    private double StartOf(long record) => _annotations.StartOf(record) is var onset && double.IsFinite(onset)
        ? onset
        : throw _log.Damaged($"{_header.Format} file", Invariant($"data record {record + 1:N0} does not say when it starts"));
}
