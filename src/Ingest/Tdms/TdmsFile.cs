using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Tdms;

/// <summary>NI's TDMS: a chain of segments, each a lead-in, perhaps metadata, and perhaps raw data.</summary>
internal sealed class TdmsFile
{
    private const int LeadInBytes = 28;

    private readonly InputFile _file;
    private readonly ReadLog _log;
    private readonly ByteCursor _cursor;
    private readonly TdmsMetadata _metadata;
    private readonly List<Frames> _frames = [];
    private TdmsLayout? _layout;
    private Parts _partsBefore;

    private TdmsFile(InputFile file, ReadLog log)
    {
        (_file, _log, _cursor) = (file, log, new(file, "TDMS file", log));
        _metadata = new(_cursor);
        for (long start = 0; start < file.Length;)
            start = ReadSegment(start);
    }

    /// <summary>A segment's table of contents.</summary>
    [Flags]
    private enum Parts : uint
    {
        Metadata = 1 << 1,
        NewObjectList = 1 << 2,
        RawData = 1 << 3,
        Interleaved = 1 << 5,
        BigEndian = 1 << 6,
    }

    public static Variables Open(InputFile file, ReadLog log) => new TdmsFile(file, log).Describe();

    /// <summary>Returns where the next segment starts.</summary>
    private long ReadSegment(long start)
    {
        long body = start + LeadInBytes;
        if (body > _file.Length || _cursor.At(start).Bytes(4) is [0, 0, 0, 0])
            return StopShort();
        if (!_cursor.At(start).Bytes(4).SequenceEqual("TDSm"u8))
            throw _cursor.Damaged(Invariant($"no segment starts at byte {start:N0}"));
        _cursor.BigEndian = false;
        var parts = (Parts)_cursor.UInt32();
        _cursor.BigEndian = parts.HasFlag(Parts.BigEndian);
        long size = _cursor.At(start + 12).Int64(), metadataSize = _cursor.Int64();

        // A writer that crashes leaves the size as all ones.
        bool isCutOff = size < 0 || size > _file.Length - body;
        if (isCutOff)
            size = StopShort() - body;
        if (metadataSize < 0 || metadataSize > size)
            return body + size == _file.Length ? StopShort() : throw _cursor.Damaged("a segment is smaller than its metadata");
        if (parts.HasFlag(Parts.Metadata))
            _metadata.Read(parts.HasFlag(Parts.NewObjectList));
        if (_cursor.Position > body + metadataSize)
            throw _cursor.Damaged("a segment's metadata run into its samples");
        if (parts.HasFlag(Parts.Metadata) || parts != _partsBefore)
            (_layout, _partsBefore) = (null, parts);
        if (parts.HasFlag(Parts.RawData))
        {
            _layout ??= new(_metadata.Current, parts.HasFlag(Parts.Interleaved), _cursor);
            var covered = _layout.Cover(body + metadataSize, size - metadataSize, isCutOff);
            foreach (var frames in covered.Where(frames => frames.Count > 0))
            {
                _frames.Add(frames);
                foreach (var field in frames.Fields)
                    _metadata.Objects[field.Channel].Samples += field.Count * frames.Count;
            }
        }

        return body + size;
    }

    private long StopShort()
    {
        _log.CutOff("The last segment of the file is unfinished");
        return _file.Length;
    }

    private Variables Describe()
    {
        var (variables, objects) = (new Variables("TDMS", _log), _metadata.Objects);
        var store = new Store(objects.Count, sinks => _frames.ForEach(frames => frames.Read(_file, sinks)));
        var parents = objects.Where(item => item.Path.Length < 2).OrderByDescending(item => item.Path.Length).ToList();
        double epoch = objects.Where(item => item.Samples > 0).SelectMany(item => item.Starts.Take(1))
            .DefaultIfEmpty().Min(start => start.Stamp);
        foreach (var item in objects)
        {
            variables.Scalars.AddRange(item.Properties.Where(property => property.Value is double)
                .Select(property => ((string[])[.. item.Path, property.Key], (double)property.Value)));
            if (item is { Path.Length: > 0, Index: { Type: null, Count: > 0 } })
                variables.LeaveOut(item.Path, "text or complex");
            if (item.Samples == 0 || item.Path.Length == 0)
                continue;
            var fault = FindScale(item, parents.Where(parent => item.Path.AsSpan().StartsWith(parent.Path)));
            variables.Vectors.Add(new(item.Path, item.Samples, store, item.Number)
            {
                Unit = item.Text("unit_string") ?? "",
                Fault = fault,
                HoldsStamps = item.Index!.Type?.Kind == NumberKind.Stamp,
                Segments = item.Figure("wf_increment") is > 0 and var step ? Stretches(item, step, epoch) : null,
            });
        }

        return variables;
    }

    /// <summary>Returns why the channel's scaling is unknown, if it is.</summary>
    private InputException? FindScale(TdmsObject channel, IEnumerable<TdmsObject> parents)
    {
        try
        {
            channel.Scale = TdmsScaling.Of(channel, parents, _log);
            return null;
        }
        catch (InputException fault)
        {
            return fault;
        }
    }

    /// <summary>A new start time that does not continue the samples before it starts a segment.</summary>
    private Timing[] Stretches(TdmsObject channel, double step, double epoch)
    {
        if (step == 1 && channel.Starts.Count == 0)
        {
            _log.WarnOnce(WarningKind.RateAssumed,
                $"{ReadLog.Quote(channel.Path[^1])} has a step of 1 s and no start time, which is also what "
                + "LabVIEW writes when it knows no rate. If 1 Hz is wrong, give --rate HZ.");
        }

        List<(long Sample, double Time)> starts = [];
        foreach (var (sample, stamp) in channel.Starts.Where(start => start.Sample < channel.Samples))
        {
            if (starts is [.., var same] && same.Sample == sample)
                starts.RemoveAt(starts.Count - 1);
            if (starts is not [.., var last]
                || Math.Abs(stamp - epoch - last.Time - (sample - last.Sample) * step) > 2 * step + 1e-6)
            {
                starts.Add((sample, stamp - epoch));
            }
        }

        _log.CheckSegments(starts.Count);
        starts = starts.Count > 0 ? starts : [(0, 0)];
        double offset = channel.Figure("wf_start_offset") ?? 0, rate = SettingNames.RateOf(step);
        return [.. starts.Zip([.. starts.Skip(1).Select(start => start.Sample), channel.Samples],
            (start, end) => Timing.Uniform(end - start.Sample, rate, start.Time + offset))];
    }
}
