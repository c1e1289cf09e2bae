namespace PhaseFit.Reporting;

/// <summary>
/// Every channel's rhythm by itself. The periods are in <see cref="Result.Oscillators"/>, under the same names.
/// </summary>
public sealed class RhythmsResult
{
    internal RhythmsResult()
    {
    }

    public IReadOnlyList<ChannelRhythm> Channels { get; internal init; } = [];

    /// <summary>The channels without a rhythm.</summary>
    public IReadOnlyList<RefusedChannel> Refused { get; internal init; } = [];

    /// <summary>The mean of |⟨e^(iθ)⟩| over the channels near the median period; null where there is only one.</summary>
    public double? OrderParameter { get; internal init; }

    /// <summary>The channel that drives the others; null where none does, or only its period was given.</summary>
    public string? Drive { get; internal init; }

    /// <summary>In seconds; null without a drive.</summary>
    public double? DrivePeriod { get; internal init; }
}

/// <summary>The size, fading and timing of one channel's rhythm.</summary>
public sealed class ChannelRhythm
{
    internal ChannelRhythm(string name) => Name = name;

    public string Name { get; }

    /// <summary>Half the range of the mean waveform, in the signal's unit.</summary>
    public double Amplitude { get; internal init; }

    /// <summary>γ in e^(−γt), in 1/s; negative where the rhythm grows.</summary>
    public Interval? Damping { get; internal init; }

    /// <summary>The time of the first valid cycle's peak, in seconds on the recording's clock.</summary>
    public double FirstPeak { get; internal init; }

    /// <summary>How far it runs ahead of the channels' mean phase, in radians; null where its period is unlike theirs.</summary>
    public double? Lead { get; internal init; }

    /// <summary>White or red noise shows as clear a rhythm with a chance of about 10 to the minus this.</summary>
    public double Evidence { get; internal init; }

    /// <summary>The codes of this channel's warnings.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Null without a drive.</summary>
    public ChannelEntrainment? Entrainment { get; internal init; }
}

/// <summary>Whether a channel keeps step with the drive.</summary>
public sealed class ChannelEntrainment
{
    internal ChannelEntrainment()
    {
    }

    /// <summary>Detected if it does, none if it drifts, and unidentifiable where the cycles are too few to tell.</summary>
    public Verdict Verdict { get; internal init; }

    /// <summary>The channel's cycles, as the target's, to the drive's.</summary>
    public Ratio Ratio { get; internal init; } = Ratio.OneToOne;

    /// <summary>The drive's phase at the channel's peaks, in radians; null unless it is entrained.</summary>
    public double? Phase { get; internal init; }

    /// <summary>From 0 to 1, how closely the peaks gather at one phase of the drive; null where they are too few.</summary>
    public double? Concentration { get; internal init; }
}

/// <summary>A channel in which no rhythm was found.</summary>
public sealed class RefusedChannel
{
    internal RefusedChannel(string name, string reason)
    {
        Name = name;
        Reason = reason;
    }

    public string Name { get; }

    public string Reason { get; }
}
