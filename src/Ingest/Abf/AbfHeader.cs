using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Abf;

/// <summary>A table in an ABF file: its offset, and the entries that the header claims.</summary>
internal readonly record struct AbfSection(long Start, long Count);

/// <summary>An input's label, and its scaling for integer samples.</summary>
/// <param name="Label">Its name and unit.</param>
/// <param name="Amplification">Volts at the converter for one of the input's units.</param>
/// <param name="Offset">In the input's unit.</param>
internal sealed record AbfInput(ChannelLabel Label, double Amplification, double Offset);

/// <summary>The fields that versions 1 and 2 of the Axon Binary Format share, each read from its own offsets.</summary>
internal sealed record AbfHeader
{
    private const int BlockBytes = 512;
    private const int MostInputs = 16;
    private const int Episodic = 5;

    /// <summary>More than the 50 epochs of each of 8 outputs.</summary>
    private const int MostEntries = 1000;

    public required int Version { get; init; }

    /// <summary>1: events of varying length; 2: of fixed length; 3: gap-free; 4: oscilloscope; 5: episodic.</summary>
    public required int Mode { get; init; }

    /// <summary>0: 16-bit integers; 1: 32-bit floats.</summary>
    public required int DataFormat { get; init; }

    /// <summary>Between two samples of one input.</summary>
    public required double IntervalMicroseconds { get; init; }

    /// <summary>The unit of the times of sweeps and tags; zero where they count samples over all inputs.</summary>
    public required double TickMicroseconds { get; init; }

    /// <summary>Over all inputs.</summary>
    public required long SweepSamples { get; init; }

    public required double SweepStartToStartSeconds { get; init; }

    public required double VoltsPerCount { get; init; }

    public required AbfInput[] Inputs { get; init; }

    public required AbfSection Data { get; init; }

    public required AbfSection Sweeps { get; init; }

    public required AbfSection Tags { get; init; }

    /// <summary>The outputs that play a waveform.</summary>
    public required AbfOutput[] Outputs { get; init; }

    public static AbfHeader Read(ByteCursor file, ReadLog log) => file.At(3).Byte() == '2' ? Read2(file, log) : Read1(file, log);

    private static AbfHeader Read1(ByteCursor file, ReadLog log)
    {
        int count = CheckInputs(file.At(120).Int16(), file), format = file.At(100).Int16();
        double interval = file.At(122).Single(), secondInterval = file.Single();
        if (file.At(38).Int16() != 0 || (secondInterval != 0 && secondInterval != interval && file.At(8).Int16() == Episodic))
        {
            throw log.Error("This ABF file has a split clock or pre-IEEE numbers, which are not read. "
                + "Save it as ATF in Clampfit.");
        }

        long data = Block(40);

        // Before version 1.6 the header is short, and samples lie where the telegraphs later came to be.
        bool isLong = file.At(4).Single() > 1.59 && data >= 12 * BlockBytes;
        return new()
        {
            Version = 1,
            Mode = file.At(8).Int16(),
            DataFormat = format,
            IntervalMicroseconds = interval * count,
            TickMicroseconds = file.At(130).Single(),
            SweepSamples = file.At(138).Int32(),
            SweepStartToStartSeconds = file.At(178).Single(),
            VoltsPerCount = file.At(244).Single() / file.At(252).Int32(),
            Inputs = [.. Enumerable.Range(0, count).Select(i => Input(file.At(410 + 2 * i).Int16()))],
            Data = new(data + file.At(14).Int16() * (format == 0 ? 2 : 4), file.At(10).Int32()),
            Sweeps = new(Block(92), file.Int32()),
            Tags = new(Block(44), file.Int32()),
            Outputs = file.At(8).Int16() == Episodic ? AbfOutputs.Read1(file, isLong) : [],
        };

        long Block(int position) => (long)BlockBytes * file.At(position).UInt32();

        // The tables are indexed by the physical input, not by its place in the sampling order.
        AbfInput Input(int physical)
        {
            if (physical is < 0 or >= MostInputs)
                throw file.Damaged(Invariant($"it samples input {physical}"));
            double telegraph = isLong
                ? file.At(4512 + 2 * physical).Int16() == 1 ? Entry(4576) : 1
                : file.At(262).Int16() == 1 && file.Int16() == physical ? file.At(268).Single() : 1;
            var label = new ChannelLabel(file.At(442 + 10 * physical).Text(10), file.At(602 + 8 * physical).Text(8));
            return new(label, Entry(730) * Entry(922) * Entry(1050) * telegraph, Entry(986) - Entry(1114));

            double Entry(int table) => file.At(table + 4 * physical).Single();
        }
    }

    private static AbfHeader Read2(ByteCursor file, ReadLog log)
    {
        long protocol = Section(0).Start;
        if (file.At(protocol + 6).Byte() != 0)
            throw log.Error("This ABF file is compressed, which is not read. Save it without compression in Clampfit.");
        var inputs = Section(1);
        string[] strings = ReadStrings(file, Section(9).Start, EntryBytes(9));
        return new()
        {
            Version = 2,
            Mode = file.At(protocol).Int16(),
            DataFormat = file.At(30).Int16(),
            IntervalMicroseconds = file.At(protocol + 2).Single(),
            TickMicroseconds = file.At(protocol + 14).Single(),
            SweepSamples = file.At(protocol + 22).Int32(),
            SweepStartToStartSeconds = file.At(protocol + 62).Single(),
            VoltsPerCount = file.At(protocol + 110).Single() / file.At(protocol + 118).Int32(),
            Inputs = [.. Enumerable.Range(0, CheckInputs(inputs.Count, file))
                .Select(i => Input(inputs.Start + i * EntryBytes(1)))],
            Data = Section(10),
            Sweeps = Section(15),
            Tags = Section(11),
            Outputs = file.At(protocol).Int16() == Episodic ? AbfOutputs.Read2(file, protocol, Entries, strings) : [],
        };

        AbfSection Section(int index) =>
            new((long)BlockBytes * file.At(76 + 16 * index).UInt32(), file.At(84 + 16 * index).Int64());

        long EntryBytes(int index) => file.At(80 + 16 * index).UInt32();

        long[] Entries(int index) => Section(index) is { Start: > 0, Count: > 0 and <= MostEntries } section
            ? [.. Enumerable.Range(0, (int)section.Count).Select(i => section.Start + i * EntryBytes(index))]
            : [];

        AbfInput Input(long start)
        {
            double telegraph = file.At(start + 2).Int16() != 0 ? Entry(6) : 1;
            return new(new(Text(74), Text(78)), Entry(28) * Entry(40) * Entry(48) * telegraph, Entry(44) - Entry(52));

            double Entry(int offset) => file.At(start + offset).Single();

            string Text(int offset) => strings.ElementAtOrDefault(file.At(start + offset).Int32() - 1) ?? "";
        }
    }

    // Zero-ended strings follow a header of 44 bytes, and are numbered from 1.
    private static string[] ReadStrings(ByteCursor file, long start, long bytes)
    {
        List<string> strings = [];
        var all = start > 0 && bytes > 44 ? file.At(start + 44).Bytes(bytes - 44) : [];
        foreach (var range in all.Split((byte)0))
            strings.Add(ByteCursor.Decode(all[range]));
        return [.. strings];
    }

    private static int CheckInputs(long count, ByteCursor file) =>
        count is >= 1 and <= MostInputs ? (int)count : throw file.Damaged(Invariant($"it gives {count} inputs"));
}
