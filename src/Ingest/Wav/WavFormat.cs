using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Wav;

/// <summary>A WAV file's format chunk. Valid bits fill a sample from the top, so only its size sets the scale.</summary>
internal sealed record WavFormat(int Channels, double RateHz, NumberType Type)
{
    private const int Pcm = 1;
    private const int Float = 3;
    private const int Extensible = 0xFFFE;

    public static WavFormat Read(ByteCursor cursor, long chunkBytes, ReadLog log)
    {
        long start = cursor.Position;
        int code = cursor.UInt16(), channels = cursor.UInt16();
        if (chunkBytes < (code == Extensible ? 40 : 16))
            throw cursor.Damaged("its format chunk is too short");
        double rate = cursor.UInt32();
        int frameBytes = cursor.Skip(4).UInt16(), bits = cursor.UInt16();
        code = code == Extensible ? ReadSubformat(cursor.At(start + 24), log) : code;
        if (code is not (Pcm or Float))
        {
            string name = code switch
            {
                6 => "A-law",
                7 => "µ-law",
                2 or 0x11 => "ADPCM",
                0x55 => "MP3",
                _ => Invariant($"code {code}"),
            };
            throw log.Error($"This WAV file is compressed ({name}), which is not read. Save it as PCM or floating-point WAV.");
        }

        // Writers use this header for integers at either end of the four bytes, and for floats.
        if (bits == 24 && channels > 0 && frameBytes == 4 * channels)
            throw log.Error("This WAV file keeps 24 bits in 4 bytes and does not say how. Record or save it with 32 bits.");
        int size = (bits + 7) / 8;
        var kind = code == Float ? NumberKind.Float : size == 1 ? NumberKind.Unsigned : NumberKind.Signed;
        var type = new NumberType(kind, size, cursor.BigEndian);
        return channels is > 0 and <= Limits.Columns && (frameBytes == 0 || frameBytes == channels * size) && type.IsKnown
            ? new(channels, rate, type)
            : throw cursor.Damaged(Invariant($"{channels} channels of {bits} bits do not make frames of {frameBytes} bytes"));
    }

    // The standard and the Ambisonic GUIDs start with the code. In RIFX, SoX puts it in the other half of that field.
    private static int ReadSubformat(ByteCursor guid, ReadLog log)
    {
        int code = guid.UInt16() | guid.UInt16();
        return guid.Skip(4).Bytes(8) is [0x80, 0, 0, 0xAA, 0, 0x38, 0x9B, 0x71] or [0x86, 0x44, 0xC8, 0xC1, 0xCA, 0, 0, 0]
            ? code
            : throw log.Error("This WAV file has a maker's own coding, which is not read. Save it as PCM or floating-point WAV.");
    }
}
