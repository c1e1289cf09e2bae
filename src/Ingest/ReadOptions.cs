namespace PhaseFit.Ingest;

/// <summary>What a file leaves out or leaves open. Null means: find it from the file.</summary>
public sealed record ReadOptions
{
    /// <summary>Samples a second. It takes the place of the file's own times, with a warning where the two disagree.</summary>
    public double? RateHz { get; init; }

    /// <summary>The unit of a time column that names none. Seconds by default.</summary>
    public TimeUnit? TimeUnit { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>A name such as <c>windows-1251</c> or <c>shift_jis</c>, for a file without a byte-order mark.</summary>
    public string? Encoding { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>Reads only these channels, in this order: names without the unit, or numbers from 1. Null reads all.</summary>
    public IReadOnlyList<string>? Channels { get; init; }

    /// <summary>Reads only this sweep or block, counted from 1. Null reads all.</summary>
    public int? Segment { get; init; }

    /// <summary>Reads only this sheet of a workbook: its name, or its number from 1. Null reads all that hold data.</summary>
    public string? Sheet { get; init; }

    /// <summary>Leaves out the samples and events before this time, in seconds on the recording's clock.</summary>
    public double? From { get; init; }

    /// <summary>Leaves out those after this time.</summary>
    public double? To { get; init; }

    /// <summary>
    /// Which events <see cref="EventFile"/> takes from a file that holds several kinds: a name, or a number from 1.
    /// </summary>
    public string? EventName { get; init; }
}

/// <summary>What stands between the whole part of a number and its fraction.</summary>
public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>How to read a date such as 01/02/2024.</summary>
public enum DateOrder
{
    DayFirst,
    MonthFirst,
}
