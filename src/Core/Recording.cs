namespace PhaseFit.Core;

/// <summary>Channels that were recorded together, on one clock.</summary>
public sealed class Recording
{
    public Recording(IEnumerable<Signal> channels, IEnumerable<Warning>? warnings = null)
    {
        Channels = [.. channels];
        Warnings = [.. warnings ?? []];
        ArgumentOutOfRangeException.ThrowIfZero(Channels.Count, nameof(channels));
    }

    public IReadOnlyList<Signal> Channels { get; }

    /// <summary>What the reader had to assume or leave out.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>A channel by its name without the unit, in any letter case, or else by its number from 1.</summary>
    /// <exception cref="InputException">No channel, or more than one, fits.</exception>
    public Signal this[string channel] => Channels[ChannelNames.Find([.. Channels.Select(signal => signal.Name)], channel)];
}
