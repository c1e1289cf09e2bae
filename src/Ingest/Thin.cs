using System.Globalization;

namespace PhaseFit.Ingest;

/// <summary>Reads recordings.</summary>
public static class RecordingFile
{
    public static Recording Read(string path, ReadOptions? options = null, IProgress<double>? progress = null)
    {
        string[] lines = Lines(path);
        string[] head = lines[0].Split(',');
        double[][] rows = [.. lines.Skip(1).Select(l => l.Split(',').Select(c => double.Parse(c, CultureInfo.InvariantCulture)).ToArray())];
        var time = TimeBase.Uniform(rows.Length, options?.RateHz ?? (rows.Length - 1) / (rows[^1][0] - rows[0][0]), rows[0][0]);
        var all = new Recording(head.Skip(1).Select((name, i) => new Signal(
            name.Split('(')[0].Trim(), time, rows.Select(row => row[i + 1]).ToArray(), name.Split('(', ')').ElementAtOrDefault(1) ?? "")));
        progress?.Report(1);
        return options?.Channels is { } wanted ? new(wanted.Select(name => all[name]).Distinct()) : all;
    }

    public static FileSummary Inspect(string path, ReadOptions? options = null, IProgress<double>? progress = null) => new()
    {
        Format = "delimited text",
        Channels = [.. Read(path, options, progress).Channels.Select(signal => new ChannelSummary
        {
            Name = signal.Name, Unit = signal.Unit, Samples = signal.Time.Count, SampleRateHz = signal.Time.RateHz,
            Mean = signal.Values.ToArray().Average(), Minimum = signal.Values.ToArray().Min(), Maximum = signal.Values.ToArray().Max(),
        })],
    };

    internal static IReadOnlyList<string> ChannelNamesOf(string path, ReadOptions? options) =>
        [.. Read(path, (options ?? new()) with { Channels = null }).Channels.Select(signal => signal.Name)];

    internal static string[] Lines(string path) =>
        File.Exists(path) ? [.. File.ReadLines(path).Where(line => line.Length > 0)] : throw new InputException($"There is no file '{path}'.");
}

/// <summary>Reads event times.</summary>
public static class EventFile
{
    public static EventTimes Read(string path, ReadOptions? options = null) => new(Path.GetFileNameWithoutExtension(path),
        [.. RecordingFile.Lines(path).Select(line => double.Parse(line, CultureInfo.InvariantCulture) * (options?.TimeUnit?.Seconds ?? 1))]);
}

/// <summary>The files of one trial, as full paths.</summary>
public sealed record TrialFiles(string Recording, string? Events);

/// <summary>Reads lists of trials.</summary>
public static class TrialList
{
    public static IReadOnlyList<TrialFiles> Read(string path, ReadOptions? options = null)
    {
        _ = options;
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        return [.. RecordingFile.Lines(path).Skip(1).Select(line => line.Split(',')).Select(cells =>
            new TrialFiles(Path.GetFullPath(cells[0], folder), cells.Length > 1 ? Path.GetFullPath(cells[1], folder) : null))];
    }
}
