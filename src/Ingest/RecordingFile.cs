using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest;

/// <summary>Reads a recording from a file, whose format is told by its content.</summary>
public static class RecordingFile
{
    /// <summary>Reads the channels into memory. Progress runs from 0 to 1.</summary>
    /// <exception cref="InputException">The file cannot be read, has no time base, or can be read in two ways.</exception>
    public static Recording Read(string path, ReadOptions? options = null, IProgress<double>? progress = null) =>
        InputFile.Use(path, file =>
        {
            var log = new ReadLog(path);
            var source = Formats.Open(file, options ?? new(), log);
            int[] channels = Select(source, options);
            var buffers = SampleBuffer.Allocate(channels.Length, source.ExpectedSamples, log);
            var timings = source.Read(channels, buffers, progress);
            var signals = new Signal[channels.Length];
            for (int i = 0; i < signals.Length; i++)
            {
                var (name, unit) = source.Channels[channels[i]];
                signals[i] = new(name, timings[i].TimeBase.Value, buffers[i].Samples, unit);
            }

            progress?.Report(1);
            return new Recording(signals, log.Warnings);
        });

    /// <summary>Summarises a file in constant memory. Where it can be read in two ways, takes one and warns.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static FileSummary Inspect(string path, ReadOptions? options = null, IProgress<double>? progress = null) =>
        InputFile.Use(path, file =>
        {
            var log = new ReadLog(path) { ToleratesAmbiguity = true };
            var source = Formats.Open(file, options ?? new(), log);
            int[] channels = Select(source, options);
            var tallies = Array.ConvertAll(channels, _ => new SampleTally());
            var timings = source.Read(channels, tallies, progress);
            progress?.Report(1);
            return new FileSummary
            {
                Format = source.Format,
                Channels = [.. tallies.Select((tally, i) => tally.Summarise(source.Channels[channels[i]], timings[i].RateHz))],
                Findings = log.Findings,
                Warnings = log.Warnings,
            };
        });

    /// <summary>The names of all channels, without reading their samples.</summary>
    internal static IReadOnlyList<string> ChannelNamesOf(string path, ReadOptions? options) =>
        InputFile.Use(path, file => NamesOf(Formats.Open(file, options ?? new(), new ReadLog(path))));

    private static string[] NamesOf(IRecordingSource source) => [.. source.Channels.Select(label => label.Name)];

    private static int[] Select(IRecordingSource source, ReadOptions? options)
    {
        string[] names = NamesOf(source);
        if (options?.Channels is not { } wanted)
            return [.. Enumerable.Range(0, names.Length)];
        return wanted.Count > 0
            ? [.. wanted.Select(name => ChannelNames.Find(names, name)).Distinct()]
            : throw new InputException($"No channel was asked for. Give one or more of these: {ChannelNames.List(names)}.");
    }
}
