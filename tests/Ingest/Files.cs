using System.Text;
using PhaseFit.Support;

namespace PhaseFit.Ingest.Tests;

/// <summary>Runs the readers on text that a test gives in place.</summary>
internal static class Files
{
    public static Recording Read(string text, ReadOptions options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static Recording Read(byte[] bytes, ReadOptions options = null) =>
        With(bytes, path => RecordingFile.Read(path, options));

    public static FileSummary Inspect(string text, ReadOptions options = null) =>
        With(Encoding.UTF8.GetBytes(text), path => RecordingFile.Inspect(path, options));

    public static FileSummary Inspect(byte[] bytes) => With(bytes, path => RecordingFile.Inspect(path));

    public static IReadOnlyList<Recording> Segments(string text) => Segments(Encoding.UTF8.GetBytes(text));

    public static IReadOnlyList<Recording> Segments(byte[] bytes) => With(bytes, path => RecordingFile.ReadSegments(path));

    /// <summary>"name: 1 2" for each kind of event.</summary>
    public static string[] Events(byte[] bytes, ReadOptions options = null) =>
        With(bytes, path => RecordingFile.ReadEvents(path, options)).Listed();

    public static string[] Listed(this IEnumerable<EventTimes> kinds) =>
        [.. kinds.Select(kind => $"{kind.Name}: {string.Join(' ', kind.Times.ToArray().Select(time => Prose.Number(time, 9)))}")];

    public static string[] Units(this Recording recording) => [.. recording.Channels.Select(signal => signal.Unit)];

    public static double[] Starts(this IEnumerable<Recording> segments) => [.. segments.Select(segment => segment.Time().Start)];

    public static T With<T>(byte[] bytes, Func<string, T> read)
    {
        using var folder = new ScratchFolder();
        using var culture = new CultureScope();
        return read(folder.Write("data.csv", bytes));
    }

    public static void AssertRefused(string text, params string[] parts) => AssertRefused(() => Read(text), parts);

    public static void AssertRefused(Func<object> read, params string[] parts)
    {
        string message = Assert.Throws<InputException>(read).Message;
        Assert.All(parts, part => Assert.Contains(part, message));
    }

    /// <summary>Lines of text, each with its line break.</summary>
    public static string Rows(int count, Func<int, FormattableString> row) =>
        string.Concat(Enumerable.Range(0, count).Select(i => FormattableString.Invariant(row(i)) + "\n"));

    public static string[] Names(this Recording recording) => [.. recording.Channels.Select(signal => signal.Name)];

    public static double[] Values(this Recording recording, int channel = 0) => recording.Channels[channel].Values.ToArray();

    public static TimeBase Time(this Recording recording) => recording.Channels[0].Time;

    public static string Warning(this Recording recording, string code) =>
        Assert.Single(recording.Warnings, warning => warning.Code == code).Message;
}
