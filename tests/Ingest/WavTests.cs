using PhaseFit.Ingest.Tests.Writers;
using static PhaseFit.Ingest.Tests.Files;
using static PhaseFit.Ingest.Tests.Writers.Bytes;
using static PhaseFit.Ingest.Tests.Writers.Instruments;

namespace PhaseFit.Ingest.Tests;

public sealed class WavTests
{
    private static readonly byte[] Stereo = WavFormat(1, 2, 16);

    [Theory]
    [InlineData(1, 8, false)]
    [InlineData(1, 16, false)]
    [InlineData(1, 24, true)]
    [InlineData(1, 32, false)]
    [InlineData(3, 32, true)]
    [InlineData(3, 64, false)]
    public void Each_coding_is_scaled_to_one(short code, short bits, bool extensible)
    {
        byte[] data = (code, bits) switch
        {
            (1, 8) => [0, 192],
            (1, 16) => Of<short>(short.MinValue, 1 << 14),
            (1, 24) => Int24(-1 << 23, 1 << 22),
            (1, 32) => Of(int.MinValue, 1 << 30),
            (3, 32) => Of(-1f, 0.5f),
            _ => Of(-1, 0.5),
        };
        var recording = Read(Riff(Chunk("JUNK", [1, 2, 3]), WavFormat(code, 1, bits, extensible), Chunk("data", data)));
        Assert.Equal([-1, 0.5], recording.Values());
        Assert.Equal(1000, recording.Time().RateHz);
    }

    [Fact]
    public void Rf64_takes_its_size_from_its_own_chunk()
    {
        byte[] file = Riff(Chunk("ds64", Of<long>(0, 4, 1)), Stereo, [.. "data"u8, .. Of(-1, 1 << 30)], Chunk("LIST", Of(0L)));
        var recording = Read(file.Put(0, Utf8("RF64")));
        Assert.Equal([0.5], recording.Values(1));
        Assert.Empty(recording.Warnings);
    }

    [Theory]
    [InlineData(int.MaxValue, "cut-off")]
    [InlineData(0, "size-assumed")]
    public void A_wrong_size_gives_the_whole_frames_that_are_there(int size, string warning)
    {
        var recording = Read(Riff(Stereo, [.. "data"u8, .. Of(size), .. Of<short>(1, 2, 3, 4, 5)]));
        Assert.Equal(2, recording.Time().Count);
        Assert.NotEmpty(recording.Warning(warning));
    }

    [Fact]
    public void Cues_are_events_under_their_labels()
    {
        byte[] file = Riff(Stereo, Chunk("data", new byte[40]), Chunk("cue ", Of(2, 7, 0, 0, 0, 0, 3, 8, 0, 0, 0, 0, 5)),
            Chunk("LIST", [.. "adtl"u8, .. Chunk("labl", [.. Of(8), .. "kick\0"u8])]));
        Assert.Equal(["cue: 0.003", "kick: 0.005"], Events(file));
        Assert.Equal([new("cue", 1), new("kick", 1)], Inspect(file).Events);
        Assert.Equal(["cue: 0.006", "kick: 0.01"], Events(file, new() { RateHz = 500 }));
    }

    [Fact]
    public void Room_for_more_cues_gives_no_events() => Assert.Equal(["cue: 0.003"],
        Events(Riff(Stereo, Chunk("cue ", [.. Of(1, 7, 0, 0, 0, 0, 3), .. new byte[48]]), Chunk("data", new byte[40]))));

    [Theory]
    [InlineData("")]
    [InlineData("\0")]
    [InlineData("x")]
    public void An_odd_chunk_may_have_any_padding_or_none(string padding)
    {
        byte[] odd = [.. Chunk("note", [1])[..^1], .. Utf8(padding)];
        var recording = Read(Riff(odd, Stereo, odd, Chunk("data", [0, 64, .. new byte[8000 + 62]])));
        Assert.Equal((0.5, 2016), (recording.Values()[0], recording.Time().Count));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1 << 16)]
    public void Rifx_is_big_endian_and_has_two_forms_of_subformat(int code)
    {
        byte[] format =
        [
            .. BigEndian<short>(-2, 1, 0, 1000, 0, 0, 2, 16, 22, 16, 0, 0), .. BigEndian(code), .. GuidTail[2..],
        ];
        byte[] file = [.. "RIFX\0\0\0\0WAVEfmt "u8, .. BigEndian(40), .. format, .. "data"u8, .. BigEndian(4, 0x4000_2000)];
        Assert.Equal([0.5, 0.25], Read(file).Values());
    }

    [Fact]
    public void Fewer_valid_bits_leave_the_scale_alone() => Assert.Equal([0.5, -1],
        Read(Riff(WavFormat(1, 1, 32, extensible: true).Put(26, [20]), Chunk("data", Of(1 << 30, int.MinValue)))).Values());

    [Fact]
    public void A_frame_size_of_zero_follows_from_the_bits() =>
        Assert.Equal([0.5], Read(Riff(WavFormat(1, 2, 12).Put(20, [0]), Chunk("data", Of(1 << 30)))).Values(1));

    [Fact]
    public void An_unclear_format_is_refused()
    {
        Refused(WavFormat(1, 1, 24).Put(20, [4]), "24 bits in 4 bytes");
        Refused(WavFormat(1, 1, 16, extensible: true).Put(47, [0]), "maker's own coding");
        Refused(Chunk("fmt ", WavFormat(1, 1, 16, extensible: true)[8..26]), "too short");

        static void Refused(byte[] format, string cause) => AssertRefused(() => Read(Riff(format, Chunk("data", Of(1)))), cause);
    }

    [Fact]
    public void Samples_beyond_the_given_size_are_reported_but_a_long_chunk_is_not()
    {
        byte[] more = Of([.. Enumerable.Range(1, 2000)]), data = Chunk("data", Of(1, 2));
        Assert.Contains("8,008", Read(Riff(Stereo, data, more)).Warning("extra-data"));
        Assert.Empty(Read(Riff(Stereo, data, Chunk("iXML", more))).Warnings);
    }

    [Fact]
    public void Channels_stay_apart_over_many_blocks()
    {
        short[] samples = [.. Enumerable.Range(0, 90_000).Select(i => (short)(i % 3 * (i / 3 % 10_000)))];
        var recording = Read(Riff(WavFormat(1, 3, 16), Chunk("data", Of(samples))), new() { Channels = ["3", "2"] });
        Assert.Equal(Enumerable.Range(0, 30_000).Select(i => 2 * (i % 10_000) / 32768.0), recording.Values());
    }

    [Fact]
    public void An_infinite_sample_is_missing()
    {
        byte[] data = Of(1, float.NegativeInfinity, 3, 4, 5, 6, 7, 8, float.NaN);
        var recording = Read(Riff(WavFormat(3, 1, 32), Chunk("data", data)));
        Assert.Equal([1, double.NaN, 3], recording.Values()[..3]);
        Assert.Contains("2 in 'Channel 1'", recording.Warning("missing-samples"));
    }

    [Fact]
    public void Compression_is_named() => AssertRefused(() => Read(Riff(WavFormat(7, 1, 8), Chunk("data", [1]))), "µ-law", "PCM");
}
