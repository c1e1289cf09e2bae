using static PhaseFit.Ingest.Tests.Writers.Bytes;

namespace PhaseFit.Ingest.Tests.Writers;

/// <summary>A signal of an EDF file. Its digital range is −100 to 100.</summary>
internal sealed record EdfColumn(string Label, int PerRecord, double Minimum = -100, double Maximum = 100);

/// <summary>Writes small WAV, EDF and ABF files.</summary>
internal static class Instruments
{
    /// <summary>What follows the code in the subformat of an extensible WAV header.</summary>
    public static byte[] GuidTail => Convert.FromHexString("000000001000800000AA00389B71");

    public static byte[] Chunk(string id, byte[] body) =>
        [.. Utf8(id), .. Of(body.Length), .. body, .. new byte[body.Length % 2]];

    public static byte[] WavFormat(short code, short channels, short bits, bool extensible = false) => Chunk("fmt ",
    [
        .. Of(extensible ? (short)-2 : code, channels), .. Of(1000, 0), .. Of((short)(channels * bits / 8), bits),
        .. extensible ? [.. Of<short>(22, bits, 0, 0, code), .. GuidTail] : Array.Empty<byte>(),
    ]);

    public static byte[] Riff(params byte[][] chunks) => Chunk("RIFF", [.. "WAVE"u8, .. Concat(chunks)]);

    /// <summary>Records of one second.</summary>
    public static byte[] Edf(string variant, EdfColumn[] columns, params byte[][] records)
    {
        string header = $"{"0",-168}01.02.2412.00.00{256 * (columns.Length + 1),-8}{variant,-44}{records.Length,-8}{1,-8}"
            + $"{columns.Length,-4}" + Each(16, column => column.Label) + Each(80, _ => "") + Each(8, _ => "uV")
            + Each(8, column => column.Minimum) + Each(8, column => column.Maximum) + Each(8, _ => -100) + Each(8, _ => 100)
            + Each(80, _ => "") + Each(8, column => column.PerRecord) + Each(32, _ => "");
        byte[] bytes = [.. Utf8(header), .. Concat(records)];
        return variant.StartsWith('E') ? bytes : bytes.Put(0, [0xFF, .. "BIOSEMI"u8]);

        string Each(int width, Func<EdfColumn, object> field) =>
            string.Concat(columns.Select(column => FormattableString.Invariant($"{field(column)}").PadRight(width)));
    }

    /// <summary>40 bytes of annotations, with | for the byte that ends a text and ; for the one that ends a list.</summary>
    public static byte[] Annotations(string lists) => new byte[40].Put(0, Utf8(lists.Replace('|', '\x14').Replace(';', '\0')));

    /// <summary>
    /// Two sweeps, 5 s apart, of two samples 2,480 µs apart on two inputs: Vm = 0.5 · stored + 1 and Im = 0.25 · stored.
    /// A tag lies at 5.001 s.
    /// </summary>
    public static byte[] Abf(int version)
    {
        byte[] file = new byte[15 * 512].Put(12 * 512, Of(0, 4, 500_000, 4)).Put(13 * 512, [.. Of(500_100), .. "drug"u8]);
        file = [.. file, .. Of<short>(2, 4, 4, 8, 6, 12, 8, 16)];
        return version == 1 ? Abf1(file) : Abf2(file);
    }

    // The inputs are sampled in the order 3, 1.
    private static byte[] Abf1(byte[] file) => file
        .Put(0, [.. "ABF "u8, .. Of(1.83f), .. Of<short>(5), .. Of(8)]).Put(40, Of(15, 13, 1)).Put(92, Of(12, 2))
        .Put(120, [.. Of<short>(2), .. Of(1240f, 0, 10)]).Put(138, Of(4)).Put(244, Of(8f)).Put(252, Of(16))
        .Put(410, Of<short>(3, 1)).Put(472, Utf8("Vm")).Put(452, Utf8("Im")).Put(626, Utf8("mV")).Put(610, Utf8("pA"))
        .Put(730, Of(1f, 1, 1, 1)).Put(922, Of(1f, 1, 1, 1)).Put(998, Of(1f)).Put(1050, Of(1f, 1, 1, 1))
        .Put(4514, Of<short>(1)).Put(4580, Of(2f));

    private static byte[] Abf2(byte[] file) => file
        .Put(0, Utf8("ABF2")).Put(76, Of(1, 512, 1, 0, 2, 128, 2, 0)).Put(220, Of(3, 60, 4, 0, 15, 2, 8, 0, 13, 64, 1, 0))
        .Put(316, Of(12, 8, 2, 0))
        .Put(512, [.. Of<short>(5), .. Of(2480f)]).Put(526, Of(10f)).Put(534, Of(4)).Put(622, Of(8f)).Put(630, Of(16))
        .Put(1024 + 28, Of(1f, 0, 0, 1, 1, 1)).Put(1024 + 74, Of(1, 2))
        .Put(1152 + 2, [.. Of<short>(1, 0), .. Of(2f)]).Put(1152 + 28, Of(1f, 0, 0, 1, 0, 1)).Put(1152 + 74, Of(3, 4))
        .Put(1536 + 44, Utf8("Vm\0mV\0Im\0pA"));
}
