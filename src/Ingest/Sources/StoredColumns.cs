namespace PhaseFit.Ingest.Sources;

/// <summary>
/// Runs side by side, and NWB's sweeps, are segments of a channel. Each is also a column or an array with a name of its own,
/// under which they all make one recording.
/// </summary>
internal static class StoredColumns
{
    /// <summary>Null unless the file has such segments, and the options ask for nothing but its columns.</summary>
    public static Signal[]? Read(IRecordingSource source, ReadOptions? options, ReadLog log, IProgress<double>? progress)
    {
        var labels = source.Channels;
        var stored = labels.SelectMany((label, i) => label.Aliases.Where(alias => alias.Number is not null)
            .Select(alias => new Stored(i, alias))).OrderBy(each => each.Alias.Number).ToList();
        if (options?.Segment is not null || stored.TrueForAll(each => each.Alias.Segment is null))
            return null;
        Stored?[] wanted = options?.Channels is { } words
            ? [.. words.Select(word => ChannelLabel.Find(labels, word))
                .Select(found => stored.Find(each => (each.Channel, each.Alias.Segment) == found))]
            : [.. stored.Where(each => labels[each.Channel].Fault is null)];
        if (wanted.Length == 0 || wanted.Contains(null))
            return null;

        int[] channels = [.. wanted.Select(each => each!.Channel).Distinct()];
        var buffers = SampleBuffer.Allocate(Array.ConvertAll(channels, source.ExpectedSamples), log);
        var timings = source.Read(channels, buffers, progress);
        return [.. wanted.OfType<Stored>().Distinct().Select(SignalOf)];

        Signal SignalOf(Stored column)
        {
            int slot = Array.IndexOf(channels, column.Channel), segment = (column.Alias.Segment ?? 1) - 1;
            var timing = timings[slot][segment];
            var samples = buffers[slot].Samples.Slice((int)timings[slot][..segment].Sum(each => each.Count), (int)timing.Count);
            return new(column.Alias.Name, timing.TimeBase.Value, samples, labels[column.Channel].Unit);
        }
    }

    /// <summary>The further words for the signals of one segment, counted from 1.</summary>
    /// <param name="labels">One for each signal.</param>
    /// <param name="signals">As read.</param>
    /// <param name="segment">Null where it is not known.</param>
    /// <param name="withNumbers">Whether the signals are all of the file's, so that its numbers count them.</param>
    public static Dictionary<string, Signal> AliasesOf(ChannelLabel[] labels, Signal[] signals, int? segment, bool withNumbers) =>
        labels.Zip(signals).SelectMany(channel => channel.First.Aliases
                .Where(alias => alias.Segment is null || alias.Segment == segment)
                .SelectMany(alias => withNumbers ? alias.Words : [alias.Name], (_, word) => (Word: word, Signal: channel.Second)))
            .Distinct().GroupBy(each => each.Word, StringComparer.OrdinalIgnoreCase).Where(uses => uses.Count() == 1)
            .ToDictionary(uses => uses.Key, uses => uses.First().Signal, StringComparer.OrdinalIgnoreCase);

    private sealed record Stored(int Channel, ChannelAlias Alias);
}
