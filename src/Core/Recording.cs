namespace PhaseFit.Core;

/// <summary>Channels that were recorded together, on one clock.</summary>
public sealed class Recording
{
    public Recording(IEnumerable<Signal> channels, IEnumerable<Warning>? warnings = null)
    {
        ArgumentNullException.ThrowIfNull(channels);
        Channels = [.. channels.Select(channel => channel ?? throw new ArgumentException("One is null.", nameof(channels)))];
        Warnings = [.. warnings ?? []];
        ArgumentOutOfRangeException.ThrowIfZero(Channels.Count, nameof(channels));
    }

    public IReadOnlyList<Signal> Channels { get; }

    /// <summary>What the reader had to assume or leave out.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>A channel by its name without the unit, in any letter case, or else by its number from 1.</summary>
    /// <exception cref="InputException">No channel, or more than one, fits.</exception>
    public Signal this[string channel] =>
        Channels.Any(signal => signal.Name.Equals(channel.Trim(), StringComparison.OrdinalIgnoreCase))
        || Aliases?.GetValueOrDefault(channel.Trim()) is not { } aliased
            ? Channels[ChannelNames.Find([.. Channels.Select(signal => signal.Name)], channel)]
            : aliased;

    /// <summary>Further words for channels: the names and the numbers under which the file stores them.</summary>
    internal IReadOnlyDictionary<string, Signal>? Aliases { get; init; }
}
