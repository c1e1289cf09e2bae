using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Wav;

/// <summary>RIFF WAVE, its big-endian twin RIFX, and RF64. Integers are scaled to ±1.</summary>
internal sealed class WavFile
{
    private const int Pcm = 1;
    private const int Float = 3;
    private const int Extensible = 0xFFFE;

    private readonly InputFile _file;
    private readonly ReadLog _log;
    private readonly ByteCursor _cursor;
    private readonly List<(uint Id, long Frame)> _cues = [];
    private readonly Dictionary<uint, string> _cueLabels = [];
    private (int Channels, double RateHz, NumberType Type)? _format;
    private (long Start, long Bytes)? _data;

    /// <summary>RF64 keeps the size of the data in a chunk of its own.</summary>
    private long? _longSize;

    private WavFile(InputFile file, ReadLog log)
    {
        (_file, _log) = (file, log);
        _cursor = new(file, "WAV header", log) { BigEndian = file.Start[3] == 'X' };
        if (_cursor.At(8).Text(4) != "WAVE")
            throw log.Error("This is a RIFF file but not WAV audio, such as a video. Export its sound as WAV.");
        for (int chunks = 0; _cursor.Remaining >= 8 && chunks < Limits.Objects; chunks++)
        {
            string id = _cursor.Text(4);
            long size = _cursor.UInt32(), start = _cursor.Position;
            if (id == "data" && _data is null)
                _data = (start, size = DataBytes(size));
            else if (size <= _cursor.Remaining)
                ReadChunk(id, start + size);
            _cursor.Position = start + size + size % 2;
        }
    }

    public static Contents Open(InputFile file, ReadLog log) => new WavFile(file, log).Describe();

    private Contents Describe()
    {
        var (channels, rate, type) = _format ?? throw _cursor.Damaged("it has no format chunk");
        var (start, bytes) = _data ?? throw _cursor.Damaged("it has no data chunk");
        double gain = Math.ScaleB(1, 1 - 8 * type.Size);
        var scale = type.Kind == NumberKind.Float ? null : Conversions.Linear(gain, type.Kind == NumberKind.Unsigned ? -1 : 0);
        var frames = new Frames(start, channels * type.Size, bytes / (channels * type.Size),
            [.. Enumerable.Range(0, channels).Select(i => new Field(i, i * type.Size, 1, type, scale))]);
        var store = new Store(channels, _file, frames);
        _log.Note(Invariant($"The samples are {8 * type.Size}-bit ") + (scale is null ? "floats." : "integers, scaled to ±1."));
        Timing[] timing = [Timing.Uniform(frames.Count, rate)];
        return new("WAV", [.. Enumerable.Range(0, channels).Select(i => new StoredChannel(new("", ""), timing, store, i))])
        {
            ReadMarks = () => _cues.Select(cue => new Mark(_cueLabels.GetValueOrDefault(cue.Id, "cue"), cue.Frame / rate)),
        };
    }

    private long DataBytes(long claimed)
    {
        long there = _cursor.Remaining;
        claimed = claimed == uint.MaxValue ? _longSize ?? 0 : claimed;

        // A recorder that stops short leaves the size unwritten. One that passes 4 GiB lets it wrap round.
        if ((claimed <= 0 && there > 0 && !StartsChunk()) || (_longSize is null && there - claimed > uint.MaxValue))
        {
            _log.Warn("size-assumed", "The header does not give the size of the data, so they are read to the end of the file.");
            return there;
        }

        if (claimed > there)
            _log.CutOff(Invariant($"The header gives {claimed:N0} bytes of samples, but the file has {there:N0}"));
        return Math.Clamp(claimed, 0, there);
    }

    private bool StartsChunk() => ByteCursor.Decode(_file.Take(_cursor.Position, 4)) is "LIST" or "cue" or "JUNK" or "id3";

    private void ReadChunk(string id, long end)
    {
        long start = _cursor.Position;
        if (id == "fmt")
            ReadFormat();
        else if (id == "ds64")
            _longSize = _cursor.At(start + 8).Int64();
        for (long at = start + 4; id == "cue" && at + 24 <= end; at += 24)
            _cues.Add((_cursor.At(at).UInt32(), _cursor.At(at + 20).UInt32()));
        if (id != "LIST" || end - start < 4 || _cursor.Text(4) != "adtl")
            return;
        for (long at = start + 4, size; at + 12 <= end; at += 8 + size + size % 2)
        {
            bool isLabel = _cursor.At(at).Text(4) == "labl";
            size = _cursor.UInt32();
            if (isLabel && size > 4 && at + 8 + size <= end)
                _cueLabels[_cursor.UInt32()] = _cursor.Text(size - 4);
        }
    }

    private void ReadFormat()
    {
        long start = _cursor.Position;
        int code = _cursor.UInt16(), channels = _cursor.UInt16();
        double rate = _cursor.UInt32();
        int frameBytes = _cursor.At(start + 12).UInt16(), bits = _cursor.UInt16();
        code = code == Extensible ? (int)(_cursor.At(start + 24).UInt32() & 0xFFFF) : code;
        if (code is not (Pcm or Float))
        {
            string name = code switch { 6 => "A-law", 7 => "µ-law", 2 or 0x11 => "ADPCM", _ => Invariant($"code {code}") };
            throw _log.Error($"This WAV file is compressed ({name}), which is not read. Save it as PCM or floating-point WAV.");
        }

        int size = (bits + 7) / 8;
        var kind = code == Float ? NumberKind.Float : size == 1 ? NumberKind.Unsigned : NumberKind.Signed;
        var type = new NumberType(kind, size, _cursor.BigEndian);
        if (channels is 0 or > Limits.Columns || frameBytes != channels * size || !type.IsKnown)
            throw _cursor.Damaged(Invariant($"{channels} channels of {bits} bits do not make frames of {frameBytes} bytes"));
        _format = (channels, rate, type);
    }
}
