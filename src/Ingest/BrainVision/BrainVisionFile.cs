using System.Globalization;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.BrainVision;

/// <summary>The BrainVision format: a header of keys and values (.vhdr), samples, and markers (.vmrk).</summary>
internal sealed class BrainVisionFile
{
    private const string NewSegment = "New Segment";

    private readonly InputFile _header;
    private readonly Dictionary<string, string> _entries;
    private readonly ReadLog _log;

    private BrainVisionFile(InputFile header, ReadLog log) => (_header, _entries, _log) = (header, EntriesOf(header), log);

    private bool IsMultiplexed => Common("DataOrientation")?.ToUpperInvariant() != "VECTORIZED";

    /// <summary>The file itself, or the header beside a file of samples or markers; null for another format.</summary>
    public static InputFile? HeaderOf(InputFile file)
    {
        if (IsHeader(file))
            return file;
        bool mayBelong = file.HasExtension(".eeg") || file.HasExtension(".dat") || file.HasExtension(".vmrk");
        return mayBelong && file.Beside(Path.GetFileNameWithoutExtension(file.Path) + ".vhdr") is { } header && IsHeader(header)
            ? header
            : null;
    }

    public static Contents Open(InputFile file, ReadLog log) => new BrainVisionFile(HeaderOf(file)!, log).Describe();

    private static bool IsHeader(InputFile file) =>
        file.Start[..Math.Min(file.Start.Length, 80)] is var start && start.IndexOf("Brain"u8) is >= 0 and <= 3
        && start.IndexOf("Header File"u8) > 0;

    /// <summary>By "section/key", in any letter case.</summary>
    private static Dictionary<string, string> EntriesOf(InputFile file)
    {
        Dictionary<string, string> entries = new(StringComparer.OrdinalIgnoreCase);
        string section = "";
        foreach (string line in HeaderText.Lines(file))
        {
            if (line is ['[', .. var name, ']'])
                section = name;
            else if (line[0] != ';' && line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
                entries.TryAdd($"{section}/{key}", value);
        }

        return entries;
    }

    /// <summary>A comma within a field is written as \1.</summary>
    private static string[] Fields(string entry) =>
        [.. entry.Split(',').Select(field => ReadLog.Printable(field.Replace("\\1", ",")).Trim())];

    private static double? Parse(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;

    private string? Common(string key) => _entries.GetValueOrDefault($"Common Infos/{key}");

    private string? Binary(string key) => _entries.GetValueOrDefault($"Binary Infos/{key}");

    private Contents Describe()
    {
        if (Common("DataType")?.ToUpperInvariant() is not (null or "TIMEDOMAIN"))
            throw _log.Error("This BrainVision file holds spectra, which are not read. Export time-domain data.");
        if (Parse(Common("NumberOfChannels")) is not (>= 1 and <= Limits.Columns and var channels)
            || Parse(Common("SamplingInterval")) is not (> 0 and var microseconds))
        {
            throw _log.Damaged("BrainVision header", "it does not give the number of channels and the sampling interval");
        }

        var data = Companion(Common("DataFile"), ".eeg") ?? throw _log.Error(
            $"The BrainVision header needs the file {ReadLog.Quote(Common("DataFile") ?? "")}. Put it in the same folder.");
        var (store, count) = Common("DataFormat")?.ToUpperInvariant() == "ASCII"
            ? StoreOf(TextOf((int)channels).AsDoubles(data, _log), (int)channels, new(NumberKind.Float, sizeof(double)))
            : StoreOf(data.Slice((long)(Parse(Binary("DataOffset")) ?? 0), data.Length), (int)channels, BinaryType());
        double rate = SettingNames.RateOf(microseconds / 1e6);
        var markers = ReadMarkers().ToLookup(marker => marker.Name == NewSegment);
        var segments = Timing.Stretches(markers[true].Select(marker => marker.Sample), count, rate);
        _log.CheckSegments(segments.Length);
        var stored = Enumerable.Range(0, (int)channels).Select(i => new StoredChannel(LabelOf(i), segments, store, i));
        return new("BrainVision", [.. stored])
        {
            ReadMarks = () => markers[false].Select(marker => new Mark(marker.Name, marker.Sample / rate)),
        };
    }

    /// <summary>The name in the header is stale if all three files were renamed.</summary>
    private InputFile? Companion(string? name, string extension)
    {
        string stem = Path.GetFileNameWithoutExtension(_header.Path), own = (name ?? "").Replace("$b", stem).Split('/', '\\')[^1];
        return _header.Beside(stem + (Path.HasExtension(own) ? Path.GetExtension(own) : extension))
            ?? (own == "" ? null : _header.Beside(own));
    }

    /// <summary>Its name, its reference, the worth of one step and its unit.</summary>
    private string[] Channel(int index) => Fields(_entries.GetValueOrDefault(Invariant($"Channel Infos/Ch{index + 1}"), ""));

    private ChannelLabel LabelOf(int index) =>
        new(Channel(index)[0], Channel(index).ElementAtOrDefault(3) is [_, ..] unit ? unit : "µV");

    private TextSamples TextOf(int channels)
    {
        return new(channels, IsMultiplexed, (byte)(Text("DecimalSymbol") == "," ? ',' : '.'),
            (int)(Parse(Text("SkipLines")) ?? 0), (int)(Parse(Text("SkipColumns")) ?? 0));

        string? Text(string key) => _entries.GetValueOrDefault($"ASCII Infos/{key}");
    }

    private NumberType BinaryType()
    {
        bool bigEndian = Binary("UseBigEndianOrder")?.ToUpperInvariant() == "YES";
        return Binary("BinaryFormat")?.ToUpperInvariant() switch
        {
            null or "INT_16" => new(NumberKind.Signed, 2, bigEndian),
            "UINT_16" => new(NumberKind.Unsigned, 2, bigEndian),
            "INT_32" => new(NumberKind.Signed, 4, bigEndian),
            "IEEE_FLOAT_32" => new(NumberKind.Float, 4),
            var other => throw _log.Damaged("BrainVision header", $"the type {ReadLog.Quote(other)} is unknown"),
        };
    }

    private (Store Store, long Count) StoreOf(InputFile data, int channels, NumberType type)
    {
        var (count, rest) = Math.DivRem(data.Length, channels * type.Size);
        bool isCutOff = rest > 0 || Parse(Common("DataPoints")) > count;
        if (isCutOff && !IsMultiplexed)
            throw _log.Damaged("BrainVision file", "its channels lie one after another, and the last is not whole");
        if (isCutOff)
            _log.CutOff("The file of samples stops early");
        long run = IsMultiplexed ? 1 : count;
        Field[] fields = [.. Enumerable.Range(0, channels).Select(i => new Field(i, i * run * type.Size, run, type, ScaleOf(i)))];
        return (new(channels, data, new(0, channels * run * type.Size, IsMultiplexed ? count : 1, fields)), count);
    }

    private Conversion? ScaleOf(int index) => Channel(index).ElementAtOrDefault(2) is [_, ..] step
        ? Conversions.Linear(Parse(step) ?? throw _log.Damaged("BrainVision header", "a resolution is no number"), 0)
        : null;

    /// <summary>Each is a type, a description and a position, which counts from 1.</summary>
    private List<(string Name, long Sample)> ReadMarkers() => Companion(Common("MarkerFile"), ".vmrk") is not { } file ? [] :
    [
        .. from entry in EntriesOf(file)
           where entry.Key.StartsWith("Marker Infos/Mk", StringComparison.OrdinalIgnoreCase)
           let fields = Fields(entry.Value)
           where fields.Length >= 3 && Parse(fields[2]) is not null
           select (fields[1] == "" || fields[0] == NewSegment ? fields[0] : fields[1], (long)Parse(fields[2])!.Value - 1),
    ];
}
