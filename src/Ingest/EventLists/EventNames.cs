using PhaseFit.Ingest.Sources;
using PhaseFit.Ingest.Text;

namespace PhaseFit.Ingest.EventLists;

/// <summary>The words by which a heading says what the numbers of a list of events are.</summary>
internal static class EventNames
{
    private static readonly string[] Heartbeats = ["rr", "rri", "nn", "ibi", "ibis"];
    private static readonly string[] Intervals = [.. Heartbeats, "isi", "isis", "iei", "interval", "intervals", "intervall"];
    private static readonly string[] Samples = ["sample", "samples", "index", "indices", "idx", "frame", "frames"];
    private static readonly string[] Onsets = ["onset", "onsets", "start", "begin", "latency"];

    /// <summary>In order of preference.</summary>
    private static readonly string[] Kinds =
        ("unit cluster neuron cell sender senders type kind label event state name code value trigger marker channel electrode "
        + "id sweep trial").Split(' ');

    public static bool AreIntervals(ChannelLabel label) => Has(label.Name, Intervals) && !Has(label.Name, ["time", "times"]);

    public static bool AreHeartbeats(ChannelLabel label) => Has(label.Name, Heartbeats);

    public static bool AreSamples(ChannelLabel label) => Has(label.Unit == "" ? label.Name : label.Unit, Samples);

    public static bool AreOnsets(ChannelLabel label) => Has(label.Name, Onsets);

    public static bool IsGeneric(string name) =>
        TimeNames.IsUnderstood(name) || TimeNames.Words(name).TrueForAll(word => Samples.Contains(word) || Onsets.Contains(word));

    /// <summary>How well a name suits a column that tells kinds of event apart: lower is better, and null not at all.</summary>
    public static int? RankAsKind(string name) =>
        Array.FindIndex(Kinds, TimeNames.Words(name).Contains) is >= 0 and int rank ? rank : null;

    private static bool Has(string name, string[] words) => TimeNames.Words(name).Exists(words.Contains);
}
