using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Wav;

/// <summary>RIFF WAVE, its big-endian twin RIFX, and RF64. Integers are scaled to ±1.</summary>
internal sealed class WavFile
{
    /// <summary>Tags and padding of this size may follow the samples without a chunk of their own.</summary>
    private const int TrailerBytes = 4096;

    private readonly InputFile _file;
    private readonly ReadLog _log;
    private readonly ByteCursor _cursor;
    private readonly List<(uint Id, long Frame)> _cues = [];
    private readonly Dictionary<uint, string> _cueLabels = [];
    private WavFormat? _format;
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
            _cursor.Position = After(start, size);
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
        bool isUnwritten = claimed <= 0 && there > 0 && !StartsChunk(_cursor.Position);
        if (isUnwritten || (_longSize is null && there - claimed > uint.MaxValue))
        {
            _log.Warn(WarningKind.SizeAssumed,
                "The header does not give the size of the data, so they are read to the end of the file.");
            return there;
        }

        if (claimed > there)
            _log.CutOff(Invariant($"The header gives {claimed:N0} bytes of samples, but the file has {there:N0}"));
        else if (there - claimed > TrailerBytes && MayBeSamples(After(_cursor.Position, claimed)))
            WarnOfSurplus(claimed, there);
        return Math.Clamp(claimed, 0, there);
    }

    private void WarnOfSurplus(long claimed, long there) => _log.Warn(WarningKind.ExtraData,
        Invariant($"The header gives {claimed:N0} bytes of samples, and the file has {there:N0}. ")
        + "The surplus is not read; if the recording was interrupted, mend it with sox --ignore-length.");

    private bool MayBeSamples(long position)
    {
        ReadOnlySpan<byte> bytes = _file.Take(position, TrailerBytes);
        return !StartsChunk(position) && !bytes.StartsWith("ID3"u8) && bytes.ContainsAnyExcept((byte)0);
    }

    /// <summary>A body of odd size is followed by a byte of padding, which some writers leave out.</summary>
    private long After(long start, long size)
    {
        long end = start + size;
        bool isPadded = size % 2 == 1
            && (!StartsChunk(end) || (StartsChunk(end + 1) && ByteCursor.Decode(_file.Take(end, 4)) != "data"));
        return isPadded ? end + 1 : end;
    }

    /// <summary>Four printable characters, and a size that fits in the file.</summary>
    private bool StartsChunk(long position)
    {
        ReadOnlySpan<byte> head = _file.Take(position, 8);
        if (head.Length < 8 || head[0] == ' ' || head[..4].ContainsAnyExceptInRange((byte)' ', (byte)'~'))
            return false;
        double size = new NumberType(NumberKind.Unsigned, 4, _cursor.BigEndian).Decode(head[4..]);
        return head.StartsWith("data"u8) || position + 8 + size <= _file.Length;
    }

    private void ReadChunk(string id, long end)
    {
        long start = _cursor.Position;
        if (id == "fmt")
            _format ??= WavFormat.Read(_cursor, end - start, _log);
        else if (id == "ds64")
            _longSize = _cursor.At(start + 8).Int64();
        else if (id == "cue" && end - start >= 4)
            ReadCues(start, end);
        else if (id == "LIST" && end - start >= 4 && _cursor.Text(4) == "adtl")
            ReadLabels(start, end);
    }

    // A recorder may reserve room for more cues than it sets.
    private void ReadCues(long start, long end)
    {
        for (long left = _cursor.UInt32(), at = start + 4; left > 0 && at + 24 <= end; left--, at += 24)
            _cues.Add((_cursor.At(at).UInt32(), _cursor.At(at + 20).UInt32()));
    }

    private void ReadLabels(long start, long end)
    {
        for (long at = start + 4, size; at + 12 <= end; at = After(at + 8, size))
        {
            bool isLabel = _cursor.At(at).Text(4) == "labl";
            size = _cursor.UInt32();
            if (isLabel && size > 4 && at + 8 + size <= end)
                _cueLabels[_cursor.UInt32()] = _cursor.Text(size - 4);
        }
    }
}
