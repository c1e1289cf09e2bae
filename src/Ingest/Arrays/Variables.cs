using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Conventions;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Arrays;

/// <summary>A vector, or one of the <see cref="Width"/> channels of a matrix. Its path ends with the array's name.</summary>
internal sealed record StoredVector(string[] Path, long Count, Store Store, int Index)
{
    public int Width { get; init; } = 1;

    public string Unit { get; init; } = "";

    /// <summary>Whether it holds dates, which count from a distant epoch.</summary>
    public bool HoldsStamps { get; init; }

    /// <summary>Where the format itself times the vector.</summary>
    public Timing[]? Segments { get; init; }

    /// <summary>Whether it is stored as integers, so that it may be a converter's codes.</summary>
    public bool HoldsIntegers { get; init; }

    /// <summary>Where a convention of the container names the channel.</summary>
    public string? Title { get; init; }

    /// <inheritdoc cref="ChannelLabel.Kind"/>
    public ChannelKind Kind { get; init; }

    /// <inheritdoc cref="ChannelLabel.Aliases"/>
    public ChannelAlias[] Aliases { get; init; } = [];

    /// <inheritdoc cref="ChannelLabel.Fault"/>
    public InputException? Fault { get; init; }

    public string Name => Path[^1];

    public string[] Group => Path[..^1];

    /// <summary>The first values, up to a number.</summary>
    public List<double> Take(long count)
    {
        List<double> values = [];
        Store.Read(Index, block => values.AddRange(block[..(int)Math.Min(block.Length, count - values.Count)]),
            () => values.Count >= count);
        return values;
    }
}

/// <summary>How an array's dimensions part into samples and channels: time runs along the longer of two.</summary>
/// <param name="Samples">The length in time.</param>
/// <param name="Width">The number of channels.</param>
/// <param name="Interleaved">Whether the channels of one sample lie together.</param>
internal readonly record struct ArrayShape(long Samples, int Width, bool Interleaved);

/// <summary>The named arrays, numbers and texts of a container such as a MAT or HDF5 file.</summary>
internal sealed class Variables(string format, ReadLog log)
{
    private int _objects;
    private List<(string[] Path, string[] Lines)>? _timeUnits;

    public string Format => format;

    public List<StoredVector> Vectors { get; } = [];

    public List<(string[] Path, double Value)> Scalars { get; } = [];

    public List<(string[] Path, string[] Lines)> Texts { get; } = [];

    /// <summary>"'x' (complex)" for each variable that cannot be a channel.</summary>
    public List<string> LeftOut { get; } = [];

    /// <summary>Soft links, each with the path that it points to.</summary>
    public List<(string[] Path, string Target)> Links { get; } = [];

    /// <summary>The bytes of each array called "data" that lies plainly in the file, whatever its shape, by its path.</summary>
    public Dictionary<string, (NumberType Type, InputFile Bytes)> Plain { get; } = [];

    /// <summary>The container itself, where its convention may keep the samples in a file beside it.</summary>
    public InputFile? File { get; init; }

    /// <summary>The events that its convention marks.</summary>
    public Func<IEnumerable<Mark>> ReadMarks { get; set; } = () => [];

    /// <summary>The unit that a text such as "time_unit" gives in a group, or in one round it.</summary>
    public TimeUnit? TimeUnitNear(string[] group)
    {
        _timeUnits ??= Texts.FindAll(text => text.Lines.Length == 1
            && SettingNames.TimeUnitKeys.Contains(SettingNames.Key(text.Path[^1])));
        return _timeUnits.Where(text => group.AsSpan().StartsWith(text.Path.AsSpan(..^1))).OrderBy(text => text.Path.Length)
            .Select(text => TimeUnits.Find(text.Lines[0])).LastOrDefault();
    }

    public static string Title(string[] path) => string.Join('/', path) is { Length: > 0 } name
        ? ReadLog.Quote(name)
        : "the array";

    public void Replace(StoredVector vector, StoredVector amended) => Vectors[Vectors.IndexOf(vector)] = amended;

    public void LeaveOut(string[] path, string reason) => LeftOut.Add($"{Title(path)} ({reason})");

    /// <summary>Counts one more variable against the limits.</summary>
    public void Visit(string[] path)
    {
        if (path.Length > Limits.Nesting)
        {
            throw log.Error(Invariant($"Its variables nest deeper than the limit of {Limits.Nesting}. ")
                + "Save the channels by themselves.");
        }

        if (++_objects > Limits.Objects || Vectors.Count > Limits.Columns)
        {
            throw log.Error(
                Invariant($"It holds more than the limit of {Limits.Objects:N0} variables or {Limits.Columns:N0} vectors. ")
                + "Save the channels by themselves.");
        }
    }

    /// <summary>
    /// Null for an array that is empty or cannot be channels. The dimensions are in the order of their indices.
    /// </summary>
    public ArrayShape? ShapeOf(string[] path, long[] dimensions, bool columnMajor)
    {
        if (dimensions.Any(size => size < 0) || dimensions.Aggregate(1.0, (product, size) => product * size) > 1e15)
            throw log.Damaged($"{format} file", $"{Title(path)} has an impossible size");
        long[] sizes = Array.FindAll(dimensions, size => size != 1);
        if (sizes.Contains(0))
            return null;
        if (sizes.Length < 2)
            return new(sizes.FirstOrDefault(1), 1, Interleaved: false);
        if (sizes.Length > 2 || sizes.Min() > Limits.Columns)
        {
            LeaveOut(path, Invariant($"of size {string.Join('×', dimensions)}"));
            return null;
        }

        // In NWB time comes first. A handful of rows beside many columns is a writer's slip.
        if (!columnMajor && Nwb.HoldsSamples(path) && sizes[0] > 64 && sizes[1] <= Limits.Columns)
            return new(sizes[0], (int)sizes[1], Interleaved: true);
        if (sizes[0] == sizes[1] && sizes[0] > 16)
            log.Warn(WarningKind.LayoutAssumed, $"The rows of {Title(path)}, which is square, are taken as samples.");
        return new(sizes.Max(), (int)sizes.Min(), Interleaved: sizes[0] >= sizes[1] != columnMajor);
    }

    /// <summary>Adds an array that lies plainly in the bytes, which may hold less than its dimensions claim.</summary>
    public void AddArray(
        string[] path, long[] dimensions, bool columnMajor, NumberType type, InputFile data, Conversion? scale = null)
    {
        if (path[^1] == "data")
            Plain[string.Join('/', path)] = (type, data);
        if (ShapeOf(path, dimensions, columnMajor) is not var (samples, width, interleaved))
            return;
        long bytes = Math.Min(samples * width * type.Size, data.Length);
        if (bytes < samples * width * type.Size)
            log.CutOff(Invariant($"The file has {bytes / type.Size:N0} of the {samples * width:N0} values of {Title(path)}"));
        if (samples == 1 && bytes == type.Size)
        {
            double value = type.Decode(data.Take(0, type.Size));
            scale?.Invoke(new(ref value));
            Scalars.Add((path, value));
        }

        if (samples == 1)
            return;
        var channels = Enumerable.Range(0, width);
        var frames = interleaved
            ? new(0, width * type.Size, bytes / (width * type.Size),
                [.. channels.Select(i => new Field(i, i * type.Size, 1, type, scale))])
            : Frames.Partial(0, bytes, channels.Select(i => new Field(i, i * samples * type.Size, samples, type, scale)));
        var store = new Store(width, data, frames);
        Vectors.AddRange(frames.Fields.Where(_ => frames.Count > 0)
            .Select(field => new StoredVector(path, field.Count * frames.Count, store, field.Channel)
            {
                Width = width,
                HoldsIntegers = type.Kind != NumberKind.Float,
            }));
    }
}
