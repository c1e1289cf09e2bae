using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Abf;

/// <summary>The Axon Binary Format of pCLAMP. Each sweep is a segment.</summary>
internal sealed class AbfFile
{
    private const int VaryingSweeps = 1;
    private const int GapFree = 3;
    private const int SweepEntryBytes = 8;
    private const int TagBytes = 64;

    private readonly InputFile _file;
    private readonly ReadLog _log;
    private readonly ByteCursor _cursor;
    private readonly AbfHeader _header;

    private AbfFile(InputFile file, ReadLog log)
    {
        (_file, _log, _cursor) = (file, log, new(file, "ABF header", log));
        _header = AbfHeader.Read(_cursor, log);
        if (_header is not { Mode: >= 1 and <= 5, DataFormat: 0 or 1, Data: { Start: > 0, Count: >= 0 } })
            throw _cursor.Damaged("its mode, its type of sample or the place of its data is unknown");
    }

    private int Width => _header.Inputs.Length;

    private double RateHz => 1e6 / _header.IntervalMicroseconds;

    public static Contents Open(InputFile file, ReadLog log) => new AbfFile(file, log).Describe();

    private Contents Describe()
    {
        var type = _header.DataFormat == 0 ? new NumberType(NumberKind.Signed, 2) : new(NumberKind.Float, 4);
        long claimed = _header.Data.Count / Width, frames = Math.Min(claimed, Present(_header.Data, type.Size) / Width);
        if (frames < claimed)
            _log.CutOff(Invariant($"The header gives {claimed:N0} samples a channel, but the file has {frames:N0}"));
        Field[] fields = [.. _header.Inputs.Select((input, i) => new Field(i, i * type.Size, 1, type, ScaleOf(input)))];
        var store = new Store(Width, _file, new(_header.Data.Start, Width * type.Size, frames, fields));

        List<Timing> sweeps = [];
        foreach (var (start, count) in ListedSweeps() ?? RegularSweeps(claimed))
        {
            if (frames == 0)
                break;
            sweeps.Add(Timing.Uniform(Math.Min(count, frames), RateHz, start));
            frames -= sweeps[^1].Count;
            _log.CheckSegments(sweeps.Count);
        }

        Timing[] segments = [.. sweeps];
        var inputs = _header.Inputs.Select((input, i) => new StoredChannel(LabelOf(input), segments, store, i));
        var commands = _header.Outputs.Select(output =>
            AbfCommand.Of(NamedApart(output), segments, _header.SweepSamples / Width, _log));
        return new(Invariant($"ABF {_header.Version}"), [.. inputs, .. commands.OfType<StoredChannel>()])
        {
            ReadMarks = ReadTags,
        };
    }

    private double Seconds(long ticks) =>
        ticks * (_header.TickMicroseconds > 0 ? _header.TickMicroseconds : _header.IntervalMicroseconds / Width) / 1e6;

    /// <summary>How many of a table's entries lie within the file.</summary>
    private long Present(AbfSection section, int entryBytes) =>
        section.Start > 0 ? Math.Max(0, Math.Min(section.Count, (_file.Length - section.Start) / entryBytes)) : 0;

    private Conversion? ScaleOf(AbfInput input) =>
        _header.DataFormat == 0 ? Conversions.Linear(_header.VoltsPerCount / input.Amplification, input.Offset) : null;

    private ChannelLabel LabelOf(AbfInput input) =>
        _header.DataFormat != 0 || (double.IsNormal(_header.VoltsPerCount / input.Amplification) && double.IsFinite(input.Offset))
            ? input.Label
            : input.Label with { Fault = _cursor.Damaged($"the scaling of {ReadLog.Quote(input.Label.Name)} is unknown") };

    /// <summary>An input keeps its name where an output has the same.</summary>
    private AbfOutput NamedApart(AbfOutput output)
    {
        string name = output.Label.Name;
        bool isTaken = Array.Exists(_header.Inputs, input => input.Label.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return isTaken || name == "" ? output with { Label = output.Label with { Name = $"{name} command".Trim() } } : output;
    }

    /// <summary>Null where the table of sweeps is absent or does not add up to the data.</summary>
    private List<(double Start, long Count)>? ListedSweeps()
    {
        long entries = Present(_header.Sweeps, SweepEntryBytes);
        _log.CheckSegments(entries);
        List<(double Start, long Count)> sweeps = [];
        _cursor.Position = _header.Sweeps.Start;
        for (int i = 0; i < entries; i++)
            sweeps.Add((Seconds(_cursor.UInt32()), _cursor.UInt32() / Width));
        return entries > 0 && sweeps.Sum(sweep => sweep.Count) == _header.Data.Count / Width
            ? sweeps.FindAll(sweep => sweep.Count > 0)
            : null;
    }

    private IEnumerable<(double Start, long Count)> RegularSweeps(long frames)
    {
        long length = _header.Mode == GapFree ? frames : _header.SweepSamples / Width;
        if ((_header.Mode is VaryingSweeps or GapFree && _header.Sweeps.Count > 1) || (length <= 0 && frames > 0))
            throw _cursor.Damaged("the table that parts its sweeps is lost");
        length = _header.Mode == VaryingSweeps ? frames : length;
        double period = Math.Max(_header.SweepStartToStartSeconds, length / RateHz);
        if (length < frames)
            _log.Note(Invariant($"No table gives the starts of the sweeps, so they are taken to be {period} s apart."));
        for (long sweep = 0; sweep * length < frames; sweep++)
            yield return (sweep == 0 ? 0 : sweep * period, length);
    }

    private IEnumerable<Mark> ReadTags()
    {
        for (long i = 0; i < Present(_header.Tags, TagBytes); i++)
        {
            double time = Seconds(_cursor.At(_header.Tags.Start + i * TagBytes).UInt32());
            yield return new(_cursor.Text(56) is { Length: > 0 } comment ? comment : "tag", time);
        }
    }
}
