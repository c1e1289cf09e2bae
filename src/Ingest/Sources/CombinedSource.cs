using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.Sources;

/// <summary>The channels of several tables or files as one recording. Each keeps its own times.</summary>
internal sealed class CombinedSource : IRecordingSource
{
    private readonly IReadOnlyList<Part> _parts;
    private readonly (Part Part, int Channel)[] _places;
    private readonly Dictionary<Part, double> _delays;
    private readonly ReadLog _log;

    public CombinedSource(string format, IReadOnlyList<Part> parts, ReadLog log)
    {
        (Format, _parts, _delays, _log) = (format, parts, Delays(parts, log), log);
        _places = [.. parts.SelectMany(part => Enumerable.Range(0, part.Source.Channels.Count).Select(i => (part, i)))];
        var labels = Array.ConvertAll(_places, place => place.Part.Source.Channels[place.Channel]);
        if (parts.Count > 1)
            labels = Array.ConvertAll(labels, WithoutNumbers);
        var uses = labels.ToLookup(label => label.Name, StringComparer.OrdinalIgnoreCase);
        SharesNames = uses.Count < labels.Length;
        Channels = Labels.MakeDistinct(labels.Zip(_places, (label, place) => uses[label.Name].Count() == 1 ? label : label with
        {
            Name = labels.Length == parts.Count ? place.Part.Name : $"{place.Part.Name}/{label.Name}",
        }), log);

        // Each part counts its own columns from 1.
        static ChannelLabel WithoutNumbers(ChannelLabel label) =>
            label with { Aliases = Array.ConvertAll(label.Aliases, alias => alias with { Number = null }) };
    }

    public string Format { get; }

    public IReadOnlyList<ChannelLabel> Channels { get; }

    /// <summary>Whether two parts have a channel of the same name.</summary>
    public bool SharesNames { get; }

    /// <summary>Whether the parts were recorded together, so that their times must overlap.</summary>
    public bool MustOverlap { get; init; }

    /// <summary>Where the events lie outside the parts.</summary>
    public IReadOnlyList<Mark>? Marks { get; init; }

    public long ExpectedSamples(int channel) => _places[channel].Part.Source.ExpectedSamples(_places[channel].Channel);

    public Timing[][] Read(int[] channels, ISampleSink[] sinks, IProgress<double>? progress)
    {
        var timings = new Timing[channels.Length][];
        double done = 0;
        foreach (var group in Enumerable.Range(0, channels.Length).GroupBy(i => _places[channels[i]].Part))
        {
            int[] slots = [.. group];
            var read = group.Key.Source.Read(
                Array.ConvertAll(slots, i => _places[channels[i]].Channel), Array.ConvertAll(slots, i => sinks[i]), null);
            for (int i = 0; i < slots.Length; i++)
                timings[slots[i]] = Array.ConvertAll(read[i], segment => segment.Later(_delays[group.Key]));
            progress?.Report((done += slots.Length) / channels.Length);
        }

        if (MustOverlap)
            CheckOverlap(timings, Array.ConvertAll(channels, i => ReadLog.Quote(_places[i].Part.Name)));
        return timings;
    }

    public IEnumerable<Mark> ReadMarks() =>
        Marks ?? _parts.SelectMany(part =>
            part.Source.ReadMarks().Select(mark => mark with { Time = mark.Time + _delays[part] }));

    /// <summary>Times that count from each part's own first stamp move onto the clock of the part that starts first.</summary>
    private static Dictionary<Part, double> Delays(IReadOnlyList<Part> parts, ReadLog log)
    {
        const double Day = 86400;
        double?[] origins = [.. parts.Select(part => parts.Count > 1 ? part.Source.Origin : null)];
        bool comparable = origins.OfType<double>().DistinctBy(origin => origin > Day).Count() <= 1;
        if (origins.Min() is not null && (origins.Contains(null) || !comparable))
        {
            log.Warn(WarningKind.StartAssumed,
                "Only some channels have a date and time, so the others are taken to count from the same "
                + "moment. If they do not, phase differences between them are wrong.");
        }
        else if (origins.Min() != origins.Max())
        {
            log.Note("The channels are aligned by their clock stamps; time counts from the earliest.");
        }

        return parts.Zip(origins).ToDictionary(pair => pair.First, pair => comparable ? pair.Second - origins.Min() ?? 0 : 0);
    }

    private void CheckOverlap(Timing[][] timings, string[] names)
    {
        int[] timed = [.. Enumerable.Range(0, timings.Length).Where(i => timings[i][0].RateHz is not null)];
        if (timed.Length < 2)
            return;
        int late = timed.MaxBy(i => timings[i][0].Start), early = timed.MinBy(i => timings[i][^1].End);
        double start = timings[late][0].Start, end = timings[early][^1].End;
        if (start >= end)
        {
            throw _log.Error($"{names[early]} ends at {Number(end, 6)} s and {names[late]} starts at {Number(start, 6)} s, so "
                + "their times do not overlap. Give files that were recorded together, or list them as trials.");
        }

        double whole = timed.Max(i => timings[i][^1].End) - timed.Min(i => timings[i][0].Start);
        if (end - start < 0.9 * whole)
        {
            _log.Warn(WarningKind.PartialOverlap,
                $"The files share only the times from {Number(start, 6)} to {Number(end, 6)} s. "
                + "Check that they were recorded together.");
        }
    }

    /// <summary>A file or a sheet, and the name that tells its channels from those of the others.</summary>
    public sealed record Part(string Name, IRecordingSource Source);
}
