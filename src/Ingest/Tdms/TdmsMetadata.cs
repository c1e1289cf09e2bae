using System.Text.RegularExpressions;
using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Tdms;

/// <summary>The objects of a TDMS file. Each segment's metadata says only what has changed.</summary>
internal sealed partial class TdmsMetadata(ByteCursor cursor)
{
    private const uint NoData = uint.MaxValue;
    private const uint SameIndex = 0;
    private const uint DaqmxScalers = 0x1269;
    private const uint StringType = 0x20;

    private readonly Dictionary<string, TdmsObject> _byPath = [];
    private readonly HashSet<TdmsObject> _listed = [];

    public List<TdmsObject> Objects { get; } = [];

    /// <summary>In the order of their data.</summary>
    public List<TdmsObject> Current { get; } = [];

    public void Read(bool startsNewList)
    {
        if (startsNewList)
        {
            Current.Clear();
            _listed.Clear();
        }

        for (uint objects = cursor.UInt32(); objects > 0; objects--)
        {
            var item = Find(Text());
            if (_listed.Add(item))
                Current.Add(item);
            uint header = cursor.UInt32();
            item.HasData = header != NoData;
            item.Index = header switch
            {
                NoData => item.Index,
                SameIndex => item.Index ?? throw cursor.Damaged("a channel takes over a layout that it never had"),
                DaqmxScalers or 0x126A or 0x1369 => ReadDaqmxIndex(digital: header != DaqmxScalers),
                _ => ReadIndex(),
            };
            for (uint properties = cursor.UInt32(); properties > 0; properties--)
                ReadProperty(item);
        }
    }

    // A quote within a name is doubled.
    [GeneratedRegex("/'((?:[^']|'')*)'", RegexOptions.NonBacktracking)]
    private static partial Regex PathPart();

    private string Text() => cursor.Text(cursor.UInt32());

    private TdmsObject Find(string path)
    {
        if (_byPath.TryGetValue(path, out var known))
            return known;
        if (Objects.Count > Limits.Columns)
            throw cursor.Damaged(Invariant($"it lists more than the limit of {Limits.Columns:N0} channels"));
        Objects.Add(new(Objects.Count, [.. PathPart().Matches(path).Select(part => part.Groups[1].Value.Replace("''", "'"))]));
        return _byPath[path] = Objects[^1];
    }

    /// <summary>The size of a type, and the type itself if it is a real number or a time stamp.</summary>
    private (NumberType? Type, int Size) TypeOf(uint code)
    {
        NumberType? type = code switch
        {
            >= 1 and <= 4 => new(NumberKind.Signed, 1 << (int)(code - 1)),
            >= 5 and <= 8 => new(NumberKind.Unsigned, 1 << (int)(code - 5)),
            9 or 0x19 => new(NumberKind.Float, 4),
            10 or 0x1A => new(NumberKind.Float, 8),
            0x21 => new(NumberKind.Unsigned, 1),
            0x44 => new(NumberKind.Stamp, 16),
            _ => null,
        };
        return (type, type?.Size ?? code switch
        {
            0 => 0,
            0x08000C => 8,
            0x10000D => 16,
            _ => throw cursor.Damaged(Invariant($"the data type 0x{code:X} is unknown")),
        });
    }

    private long ReadCount() =>
        cursor.UInt32() == 1 && cursor.Int64() is >= 0 and < 1L << 40 and var count
            ? count
            : throw cursor.Damaged("a channel has an impossible size");

    private TdmsIndex ReadIndex()
    {
        uint code = cursor.UInt32();
        long count = ReadCount();
        if (code == StringType)
            return new(null, count, Math.Clamp(cursor.Int64(), 0, 1L << 44));
        var (type, size) = TypeOf(code);
        return new(type, count, count * size);
    }

    private TdmsIndex ReadDaqmxIndex(bool digital)
    {
        cursor.UInt32();
        long count = ReadCount(), scalers = cursor.UInt32(), start = cursor.Position;
        uint code = cursor.UInt32(), buffer = cursor.UInt32(), offset = cursor.UInt32();
        long buffers = cursor.At(start + scalers * (digital ? 17 : 20)).UInt32();
        List<long> widths = [];
        while (widths.Count < buffers)
            widths.Add(cursor.UInt32());

        // DAQmx numbers its types in its own way. A digital line's offset is in bits.
        NumberType type = digital ? new(NumberKind.Unsigned, 1)
            : code < 8 ? new(code % 2 == 0 ? NumberKind.Unsigned : NumberKind.Signed, 1 << (int)(code / 2))
            : code < 10 ? new(NumberKind.Float, code == 8 ? 4 : 8)
            : code == uint.MaxValue ? new(NumberKind.Stamp, 16)
            : throw cursor.Damaged(Invariant($"the DAQmx type {code} is unknown"));
        long place = digital ? offset / 8 : offset;
        if (scalers == 0 || buffer >= widths.Count || place + type.Size > widths[(int)buffer] || widths.Sum() > 1 << 20)
            throw cursor.Damaged("a DAQmx channel lies outside its buffer");
        return new(type, count, count * type.Size)
        {
            BufferWidths = [.. widths],
            Buffer = (int)buffer,
            Offset = place,
            Bit = digital ? (int)(offset % 8) : null,
            Scalers = scalers,
        };
    }

    private void ReadProperty(TdmsObject item)
    {
        string name = Text();
        uint code = cursor.UInt32();
        var (type, size) = code == StringType ? default : TypeOf(code);
        object value = code == StringType ? Text()
            : type is { } number ? cursor.Value(number with { BigEndian = cursor.BigEndian })
            : cursor.Text(size);
        bool shapesSamples = name is "wf_increment" or "unit_string" || name.StartsWith("NI_Scale[", StringComparison.Ordinal);
        bool changes = item.Properties.TryGetValue(name, out object? before) && !before.Equals(value);
        if (shapesSamples && changes && item.Samples > 0)
            item.ChangedProperty = name;
        if (name == "wf_start_time" && value is double stamp and > 0 && (changes || before is null))
            item.Starts.Add((item.Starts.Count == 0 ? 0 : item.Samples, stamp));
        item.Properties[name] = value;
    }
}
