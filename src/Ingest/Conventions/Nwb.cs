using PhaseFit.Ingest.Arrays;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Conventions;

/// <summary>One TimeSeries of an NWB file, with its channels scaled and timed.</summary>
internal sealed record NwbSeries(string[] Path, StoredVector[] Vectors, Timing Timing, string Unit)
{
    public string Name => Path[^1];

    public bool IsStimulus => Path[0] == "stimulus";

    public ChannelKind Kind => IsStimulus ? ChannelKind.Stimulus : ChannelKind.Measured;

    public double? SweepNumber { get; init; }

    /// <summary>The path of a patch-clamp series' electrode.</summary>
    public string? Electrode { get; init; }

    /// <summary>Whether it was recorded with the amplifier's current switched off, and so has no stimulus.</summary>
    public bool IsAtZeroCurrent { get; init; }
}

/// <summary>Neurodata Without Borders. Only the data of its time series are channels, and its units' spikes are events.</summary>
internal static class Nwb
{
    public static bool HoldsSamples(string[] path) =>
        path is ["acquisition" or "processing" or "analysis", _, .., "data"] or ["stimulus", "presentation", _, .., "data"];

    public static void Apply(Variables variables, VariableIndex index, ReadLog log)
    {
        List<NwbSeries> all =
        [
            .. variables.Vectors.Select(vector => vector.Path).Where(HoldsSamples).Distinct()
                .Select(path => SeriesAt(path[..^1], index, log)).OfType<NwbSeries>(),
        ];
        if (all.Count == 0 && index.List("units/spike_times_index").Count == 0)
            return;
        log.Note(Invariant($"The file follows the schema of NWB, and has {all.Count:N0} time series."));
        all = WithStoredNames(all, variables.Vectors);
        var tables = variables.Vectors.Select(vector => vector.Path).Where(path => path is ["intervals", _, "start_time"])
            .ToList();
        variables.ReadMarks = () =>
            Spikes(index, log).Concat(tables.SelectMany(path => index.Marks(path[1], VariableIndex.Join(path))));
        variables.LeftOut.RemoveAll(entry => !entry.Contains("/data'", StringComparison.Ordinal));
        variables.Vectors.Clear();
        variables.Vectors.AddRange(NwbSweeps.Join(all, log) ?? SideBySide(all, log));
    }

    /// <summary>Each array keeps the name and the number that it would have in an HDF5 file without a schema.</summary>
    private static List<NwbSeries> WithStoredNames(List<NwbSeries> all, List<StoredVector> stored)
    {
        var uses = stored.ToLookup(vector => Numbered(vector.Name, vector));
        var numbers = stored.Index().ToDictionary(at => (at.Item.Path, at.Item.Index), at => at.Index + 1);
        return all.ConvertAll(series => series with { Vectors = Array.ConvertAll(series.Vectors, Named) });

        StoredVector Named(StoredVector vector)
        {
            string own = Numbered(vector.Name, vector);
            string name = uses[own].Count() > 1 ? VariableIndex.Join([.. vector.Group, own]) : own;
            return vector with { Aliases = [new(name) { Number = numbers[(vector.Path, vector.Index)] }] };
        }
    }

    /// <summary>Null for a group that is no time series.</summary>
    private static NwbSeries? SeriesAt(string[] path, VariableIndex index, ReadLog log)
    {
        string group = VariableIndex.Join(path);
        var vectors = index.Vectors($"{group}/data");
        if (TimingOf(group, vectors[0].Count, index, log.Within(path[^1], index: 1)) is not { } timing)
            return null;
        if (index.List($"{group}/channel_conversion") is [_, ..] gains)
        {
            if (gains.Count != vectors.Length)
                throw log.Damaged("NWB file", $"{Variables.Title(path)} does not have a channel_conversion for each channel");
            // value = stored · conversion · channel_conversion + offset, of which all but the middle factor are applied.
            double offset = index.Number($"{group}/data/offset") ?? 0;
            var store = vectors[0].Store.Converted(i => Conversions.Linear(gains[i], offset * (1 - gains[i])));
            vectors = Array.ConvertAll(vectors, vector => vector with { Store = store });
        }

        return new(path, vectors, timing, index.Text($"{group}/data/unit") ?? "")
        {
            SweepNumber = index.Number($"{group}/sweep_number"),
            Electrode = index.Target($"{group}/electrode"),
            IsAtZeroCurrent = index.Text($"{group}/neurodata_type") == "IZeroClampSeries",
        };
    }

    /// <summary>Times are always in seconds. The "interval" of timestamps is always 1, and is no time.</summary>
    private static Timing? TimingOf(string group, long count, VariableIndex index, ReadLog log)
    {
        if (index.Vectors($"{group}/timestamps") is [var stamps])
        {
            var times = new TimeVector(stamps with { Unit = "s" }, null, log);
            string? fault = times.Fault
                ?? (stamps.Count == count ? null : Invariant($"there are {stamps.Count:N0} for {count:N0} samples"));
            return fault is null
                ? times.Decide([], log)
                : Timing.Unknown(count, log.Error($"In {Variables.Title(stamps.Path)}, {fault}. Give --rate HZ."));
        }

        // The attributes of a scalar are kept as its group's, and those of a vector of one as its own.
        double? rate = index.Number($"{group}/starting_time/rate") ?? index.Number($"{group}/rate");
        return rate > 0 && index.List($"{group}/starting_time") is [var start, ..]
            ? Timing.Uniform(count, rate.Value, start)
            : null;
    }

    private static IEnumerable<StoredVector> SideBySide(List<NwbSeries> all, ReadLog log)
    {
        var untimed = all.Exists(series => series.Timing.RateHz is not null)
            ? all.FindAll(series => series.Timing.RateHz is null)
            : [];
        if (untimed.Count > 0)
        {
            log.Warn(WarningKind.SkippedChannel,
                $"The timestamps of {Listed(untimed.ConvertAll(series => Variables.Title(series.Path)))} "
                + "do not rise, or do not match the samples. To read such a series, name it and give --rate HZ.");
        }

        return all.Except(untimed).SelectMany(series => ChannelsOf(series, series.Kind))
            .Concat(untimed.SelectMany(series => ChannelsOf(series, ChannelKind.Apart)));
    }

    /// <summary>A series as it stands. Its name selects it too.</summary>
    public static IEnumerable<StoredVector> ChannelsOf(NwbSeries series, ChannelKind kind) => series.Vectors.Select(
        vector => vector with
        {
            Segments = [series.Timing],
            Kind = kind,
            Aliases = [.. vector.Aliases, new(Numbered(series.Name, vector))],
        });

    /// <summary>The name of one of a matrix's channels.</summary>
    public static string Numbered(string name, StoredVector vector) =>
        vector.Width == 1 ? name : Invariant($"{name}_{vector.Index + 1}");

    /// <summary>The times of all units lie end to end, and the index says where each unit's stop.</summary>
    private static IEnumerable<Mark> Spikes(VariableIndex index, ReadLog log)
    {
        List<double> times = index.List("units/spike_times"), ids = index.List("units/id");
        int first = 0;
        foreach (var (unit, end) in index.List("units/spike_times_index").Index())
        {
            if (!(end >= first && end <= times.Count))
                throw log.Damaged("NWB file", "the index of its spike times does not match them");
            string name = Invariant($"unit {(unit < ids.Count ? (long)ids[unit] : unit)}");
            for (; first < end; first++)
                yield return new(name, times[first]);
        }
    }
}
