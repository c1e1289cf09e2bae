using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace PhaseFit.Ingest.Sources;

/// <summary>A recording in memory, which is read as a file would be: by channel, and within a window.</summary>
internal sealed class HeldRecording
{
    /// <summary>What stands for its path, in messages and in a result.</summary>
    public const string Name = "recording in memory";

    private readonly Recording _recording;

    public HeldRecording(Recording recording)
    {
        ArgumentNullException.ThrowIfNull(recording);
        _recording = recording;
        Channels = [.. recording.Channels.Select(channel => new ChannelLabel(channel.Name, channel.Unit))];
    }

    public IReadOnlyList<ChannelLabel> Channels { get; }

    public Recording Read(ReadOptions options)
    {
        var log = new ReadLog(Name);
        if (options.RateHz is not null || options.Segment > 1)
            throw log.Error("It has its own times and one segment. Leave ReadOptions.RateHz and Segment unset.");
        Signal[] signals = [.. options.Channels?.Select(word => _recording.Channels[ChannelLabel.Find(Channels, word).Index])
            ?? _recording.Channels];
        return new(TimeWindow.Cut([signals], options, log)[0], _recording.Warnings);
    }

    /// <summary>Of the channels' names, units, first and last times and values, in lower-case hexadecimal.</summary>
    public string Sha256()
    {
        const int Piece = 1 << 20;
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var channel in _recording.Channels)
        {
            hash.AppendData(Encoding.UTF8.GetBytes(
                Invariant($"{channel.Name}\n{channel.Unit}\n{channel.Time.Start:R}\n{channel.Time.End:R}\n")));
            for (var rest = channel.Values; !rest.IsEmpty; rest = rest[Math.Min(Piece, rest.Length)..])
                hash.AppendData(MemoryMarshal.AsBytes(rest[..Math.Min(Piece, rest.Length)]));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
