using System.Globalization;
using System.Text.RegularExpressions;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Wfdb;

/// <summary>One signal of a WFDB record. Its value is (stored − baseline) / gain.</summary>
internal sealed record WfdbSignal(ChannelLabel Label, string File, int Format, double Gain, double Baseline)
{
    public int PerFrame { get; init; }

    /// <summary>The frames in the file before the signal's first sample.</summary>
    public long Skew { get; init; }

    public long ByteOffset { get; init; }

    /// <summary>Where format 8 starts to sum its differences.</summary>
    public double Initial { get; init; }
}

/// <summary>A .hea file: a line for the record, then one for each signal or for each segment.</summary>
internal sealed partial class WfdbHeader
{
    private const double DefaultRateHz = 250;
    private const double DefaultGain = 200;

    private readonly ReadLog _log;

    public WfdbHeader(InputFile file, ReadLog log)
    {
        _log = log;
        string[] lines = LinesOf(file);
        var record = RecordLine().Match(lines.FirstOrDefault() ?? "");
        if (!record.Success)
            throw Damaged("its first line does not give a name and a number of signals");
        (RateHz, Frames) = (Figure(record, "rate", DefaultRateHz), (long)Figure(record, "frames", 0));
        if (!record.Groups["rate"].Success)
        {
            log.Warn(WarningKind.RateAssumed, "The header gives no rate, so the format's default of 250 Hz is taken. "
                + "Check it, or give --rate HZ.");
        }

        bool hasSegments = record.Groups["segments"].Success;
        int count = (int)Figure(record, hasSegments ? "segments" : "signals", 0);
        if (count > lines.Length - 1)
            throw Damaged(Invariant($"it announces {count:N0} lines but has {lines.Length - 1:N0}"));
        Signals = hasSegments ? [] : Array.ConvertAll(lines[1..(count + 1)], ReadSignal);
        Segments = hasSegments ? Array.ConvertAll(lines[1..(count + 1)], ReadSegment) : [];
    }

    /// <summary>Frames a second.</summary>
    public double RateHz { get; }

    /// <summary>Zero where the header does not say.</summary>
    public long Frames { get; }

    public WfdbSignal[] Signals { get; }

    /// <summary>The records that make up this one. The name ~ marks a gap.</summary>
    public (string Name, long Frames)[] Segments { get; }

    /// <summary>Whether a file is a header with a signal in the file of this name.</summary>
    public static bool Lists(InputFile header, string name) =>
        LinesOf(header).Skip(1).Any(line => SignalLine().Match(line).Groups["file"].Value == name);

    private static string[] LinesOf(InputFile file) => Array.FindAll(HeaderText.Lines(file), line => line[0] != '#');

    [GeneratedRegex(@"^[^\s/]+(/(?<segments>[0-9]{1,6}))?\s+(?<signals>[0-9]{1,4})"
        + @"(\s+(?<rate>[^\s/]+)\S*(\s+(?<frames>[0-9]{1,15})(\s.*)?)?)?$")]
    private static partial Regex RecordLine();

    // After the gain come the converter's bits and zero, the first value, a checksum, a block size and the name.
    [GeneratedRegex(
        @"^(?<file>\S+)\s+(?<format>[0-9]{1,3})(x(?<per>[0-9]{1,4}))?(:(?<skew>[0-9]{1,9}))?(\+(?<offset>[0-9]{1,12}))?"
        + @"(\s+(?<gain>[^\s(/]+)(\((?<baseline>[^\s)]+)\))?(/(?<unit>\S*))?"
        + @"(\s+[0-9]+(\s+(?<zero>\S+)(\s+(?<initial>\S+)(\s+\S+(\s+\S+(\s+(?<name>\S.*))?)?)?)?)?)?)?$")]
    private static partial Regex SignalLine();

    private WfdbSignal ReadSignal(string line)
    {
        var match = SignalLine().Match(line);
        if (!match.Success)
            throw Damaged($"{ReadLog.Quote(line)} does not describe a signal");
        double zero = Figure(match, "zero", 0), gain = Figure(match, "gain", 0);
        string unit = match.Groups["unit"].Success ? match.Groups["unit"].Value : "mV";
        var label = new ChannelLabel(ReadLog.Printable(match.Groups["name"].Value), ReadLog.Printable(unit));
        if (gain == 0)
            _log.Note($"{ReadLog.Quote(label.Name)} is not calibrated, so it has the format's default gain of 200.");
        gain = gain == 0 ? DefaultGain : gain;
        return new(label, match.Groups["file"].Value, (int)Figure(match, "format", 0), gain, Figure(match, "baseline", zero))
        {
            PerFrame = Math.Max(1, (int)Figure(match, "per", 1)),
            Skew = (long)Figure(match, "skew", 0),
            ByteOffset = (long)Figure(match, "offset", 0),
            Initial = Figure(match, "initial", zero),
        };
    }

    private (string, long) ReadSegment(string line) =>
        line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is [var name, { Length: <= 15 } length]
        && long.TryParse(length, NumberStyles.None, CultureInfo.InvariantCulture, out long frames)
            ? (name, frames)
            : throw Damaged($"{ReadLog.Quote(line)} does not describe a segment");

    private double Figure(Match match, string field, double byDefault) =>
        match.Groups[field] is not { Success: true, Value: var text } ? byDefault
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) && double.IsFinite(x) ? x
        : throw Damaged($"its {field}, {ReadLog.Quote(text)}, is not a number");

    private InputException Damaged(string cause) => _log.Damaged("WFDB header", cause);
}
