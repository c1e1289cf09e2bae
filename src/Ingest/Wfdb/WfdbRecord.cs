using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Wfdb;

/// <summary>A PhysioNet record. The parts of a multi-segment record are joined unless a gap lies between them.</summary>
internal static class WfdbRecord
{
    /// <summary>Whether the header of the same name lists the file.</summary>
    public static bool IsSignalFile(InputFile file) =>
        !file.HasExtension(".hea") && HeaderBeside(file) is { } header && WfdbHeader.Lists(header, Path.GetFileName(file.Path));

    public static InputFile? HeaderBeside(InputFile file) => file.Beside(Path.GetFileNameWithoutExtension(file.Path) + ".hea");

    /// <summary>A file that a header names. Only its own folder is searched.</summary>
    public static InputFile Companion(InputFile header, string name, ReadLog log) =>
        (name.AsSpan().ContainsAny('/', '\\', '\0') ? null : header.Beside(name))
        ?? throw log.Error($"The WFDB record needs the file {ReadLog.Quote(name)}. Put it in the header's folder.");

    public static Contents Open(InputFile file, ReadLog log)
    {
        file = file.HasExtension(".hea") ? file : HeaderBeside(file)!;
        var header = new WfdbHeader(file, log);
        List<(long Start, WfdbSegment Segment)> parts = header.Segments.Length > 0
            ? OpenSegments(file, header, log)
            : [(0, new(file, header, header.Frames, log))];
        var signals = parts.SelectMany(part => Keyed(part.Segment)).DistinctBy(entry => entry.Key).ToList();
        int[][] channelsOf = [.. parts.Select(part => Keyed(part.Segment).Select(Find).ToArray())];
        var stretches = Stretches(parts);
        var store = new Store(signals.Count, sinks =>
        {
            foreach (var ((_, segment), channels) in parts.Zip(channelsOf))
            {
                segment.Read(Array.ConvertAll(channels, i => sinks[i]));
                foreach (int absent in Enumerable.Range(0, sinks.Length).Except(channels))
                    sinks[absent]?.AppendMissing(segment.Frames * signals[absent].Signal.PerFrame);
            }
        });
        var annotations = WfdbAnnotations.FilesBeside(file);
        if (signals.Count == 0 && annotations.Count == 0)
            throw log.Error("This WFDB record has no signals. Give the header of a record that has some.");
        if (signals.Exists(entry => entry.Signal.Skew > 0))
            log.Note("Skewed signals are moved into line, which leaves their last samples missing.");
        return new("WFDB",
            [.. signals.Select((entry, i) => new StoredChannel(entry.Signal.Label, Timings(entry.Signal.PerFrame), store, i))])
        {
            ReadMarks = () => annotations.SelectMany(one => WfdbAnnotations.Read(one, header.RateHz, log)
                .Select(mark => mark with { Name = $"{Path.GetExtension(one.Path)[1..]}/{mark.Name}" })),
        };

        Timing[] Timings(int perFrame) =>
            [.. stretches.Select(
                part => Timing.Uniform(part.Frames * perFrame, header.RateHz * perFrame, part.Start / header.RateHz))];

        int Find(((string, int) Key, WfdbSignal Signal) entry)
        {
            int index = signals.FindIndex(other => other.Key == entry.Key);
            return signals[index].Signal.Label == entry.Signal.Label && signals[index].Signal.PerFrame == entry.Signal.PerFrame
                ? index
                : throw log.Error($"{ReadLog.Quote(entry.Signal.Label.Name)} changes its unit or its rate. "
                    + "Give one segment's header.");
        }
    }

    /// <summary>A signal is the same in two segments if it has the same name, and the same place among its namesakes.</summary>
    private static IEnumerable<((string Name, int Twin) Key, WfdbSignal Signal)> Keyed(WfdbSegment segment) =>
        segment.Signals.Select((signal, i) =>
            ((signal.Label.Name, segment.Signals.Take(i).Count(other => other.Label.Name == signal.Label.Name)), signal));

    private static List<(long Start, WfdbSegment Segment)> OpenSegments(InputFile file, WfdbHeader header, ReadLog log)
    {
        log.CheckSegments(header.Segments.Length);
        List<(long, WfdbSegment)> parts = [];
        long start = 0;

        // A segment without frames only lists the signals that may occur.
        foreach (var (name, frames) in header.Segments.Where(segment => segment.Frames > 0))
        {
            if (name != "~")
            {
                var part = Companion(file, name + ".hea", log);
                var own = new WfdbHeader(part, log);
                if (own.Segments.Length > 0 || own.RateHz != header.RateHz)
                    throw log.Damaged("WFDB header", $"segment {ReadLog.Quote(name)} has segments or a rate of its own");
                parts.Add((start, new(part, own, frames, log)));
            }

            start += frames;
        }

        return parts;
    }

    private static List<(long Start, long Frames)> Stretches(List<(long Start, WfdbSegment Segment)> parts)
    {
        List<(long Start, long Frames)> stretches = [];
        foreach (var (start, segment) in parts.Where(part => part.Segment.Frames > 0))
        {
            if (stretches is [.., var last] && last.Start + last.Frames == start)
                stretches[^1] = (last.Start, last.Frames + segment.Frames);
            else
                stretches.Add((start, segment.Frames));
        }

        return stretches;
    }
}
