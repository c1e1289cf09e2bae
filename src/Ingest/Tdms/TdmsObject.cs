using PhaseFit.Ingest.Binary;

namespace PhaseFit.Ingest.Tdms;

/// <summary>The file, a group or a channel, as the segments so far have described it.</summary>
internal sealed class TdmsObject(int number, string[] path)
{
    public int Number => number;

    /// <summary>Nothing for the file, a name for a group, and two for a channel.</summary>
    public string[] Path => path;

    /// <summary>Each a double or a string. A time stamp is in seconds since 1904.</summary>
    public Dictionary<string, object> Properties { get; } = [];

    /// <summary>The latest layout, which later segments may take over.</summary>
    public TdmsIndex? Index { get; set; }

    public bool HasData { get; set; }

    public long Samples { get; set; }

    /// <summary>Each start time that the channel was given, with the samples before it.</summary>
    public List<(long Sample, double Stamp)> Starts { get; } = [];

    /// <summary>A scaling or timing property that took another value after samples were written.</summary>
    public string? ChangedProperty { get; set; }

    /// <summary>Known only once all segments are read.</summary>
    public Conversion? Scale { get; set; }

    public double? Figure(string property) => Properties.GetValueOrDefault(property) as double?;

    public string? Text(string property) => Properties.GetValueOrDefault(property) as string;
}

/// <summary>How one channel lies in each chunk of a segment.</summary>
/// <param name="Type">Null for what is not a real number.</param>
/// <param name="Count">Its values.</param>
/// <param name="Bytes">Their size.</param>
internal sealed record TdmsIndex(NumberType? Type, long Count, long Bytes)
{
    /// <summary>DAQmx data lie in buffers, each a table with rows of this many bytes. Empty for other data.</summary>
    public long[] BufferWidths { get; init; } = [];

    public int Buffer { get; init; }

    /// <summary>Within a row of the buffer.</summary>
    public long Offset { get; init; }

    /// <summary>For a digital line: its bit in the byte.</summary>
    public int? Bit { get; init; }

    /// <summary>The raw inputs that the channel's scaling draws on.</summary>
    public long Scalers { get; init; } = 1;
}
