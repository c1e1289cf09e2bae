namespace PhaseFit.Ingest;

/// <summary>What a file holds, and how it was read.</summary>
public sealed record FileSummary
{
    internal FileSummary()
    {
    }

    public required string Format { get; init; }

    /// <summary>The sweeps or blocks that the file stores.</summary>
    public int Segments { get; internal init; } = 1;

    public IReadOnlyList<ChannelSummary> Channels { get; internal init; } = [];

    /// <summary>The annotations and triggers, by name.</summary>
    public IReadOnlyList<EventSummary> Events { get; internal init; } = [];

    /// <summary>What was found and what was assumed, a short sentence each.</summary>
    public IReadOnlyList<string> Findings { get; internal init; } = [];

    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>The number that selects each channel.</summary>
    internal IReadOnlyList<int> Numbers { get; init; } = [];
}

/// <summary>How often an annotation or a trigger occurs.</summary>
public sealed record EventSummary(string Name, int Count);

/// <summary>One channel of a file. The statistics leave missing samples out, and are null where all are missing.</summary>
public sealed record ChannelSummary
{
    internal ChannelSummary()
    {
    }

    public required string Name { get; init; }

    /// <summary>Empty where the file gives none.</summary>
    public string Unit { get; internal init; } = "";

    /// <summary>Missing ones included.</summary>
    public long Samples { get; internal init; }

    public long Missing { get; internal init; }

    /// <summary>The mean rate; null where the file does not give it.</summary>
    public double? SampleRateHz { get; internal init; }

    public double? Mean { get; internal init; }

    public double? Minimum { get; internal init; }

    public double? Maximum { get; internal init; }
}
