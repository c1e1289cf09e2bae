using PhaseFit.Ingest.Tests.Writers;
using PhaseFit.Support;
using static PhaseFit.Ingest.Tests.Files;
using static PhaseFit.Ingest.Tests.Writers.Bytes;
using static PhaseFit.Ingest.Tests.Writers.Instruments;

namespace PhaseFit.Ingest.Tests;

public sealed class EdfTests
{
    internal static readonly byte[] WithGap = Instruments.Edf("EDF+D", [new("a", 2), new("EDF Annotations", 20)],
        [.. Of<short>(1, 2), .. Annotations("+0.5||;+1.25\u00152|light|tone|;")],
        [.. Of<short>(3, 4), .. Annotations("+1.5||;")],
        [.. Of<short>(5, 6), .. Annotations("+10||light|;")]);

    private static readonly byte[] TwoRates = Instruments.Edf("EDF", [new("a", 2, 0, 400), new("b", 1, 50, -50)],
        Of<short>(-100, 100, 10), Of<short>(0, 50, -100));

    [Fact]
    public void Each_signal_has_its_own_rate_and_scale()
    {
        var recording = Read(TwoRates);
        Assert.Equal([0, 400, 200, 300], recording.Values());
        Assert.Equal([2, 1], recording.Channels.Select(signal => signal.Time.RateHz));
        Assert.Equal(["uV", "uV"], recording.Units());
        AssertRefused(() => Read(TwoRates, new() { RateHz = 2 }), "own rates", "--rate");
    }

    [Fact]
    public void A_physical_minimum_above_the_maximum_is_a_negative_gain() => Assert.Equal([-5, 50], Read(TwoRates).Values(1));

    [Fact]
    public void A_gap_starts_a_segment()
    {
        var segments = Segments(WithGap);
        Assert.Equal([0.5, 10], segments.Starts());
        Assert.Equal([[1, 2, 3, 4], [5, 6]], segments.Select(segment => segment.Values()));
        Assert.Equal((2, 6), (Inspect(WithGap).Segments, Assert.Single(Inspect(WithGap).Channels).Samples));
    }

    [Fact]
    public void A_gap_counts_in_a_file_that_is_marked_continuous() =>
        Assert.Equal([0.5, 10], Segments(WithGap.ToArray().Put(192, Utf8("EDF+C"))).Starts());

    [Theory]
    [InlineData("+1.25", "+2.25")]
    [InlineData("+1", "+2.6")]
    [InlineData("+0.25", "+0.25")]
    public void A_continuous_file_starts_at_its_first_onset_however_rough_the_others(string second, string third) =>
        Assert.Equal([0.25], Segments(Timed("EDF+C", "+0.25", second, third)).Starts());

    [Fact]
    public void Records_without_duration_are_samples_at_their_own_times()
    {
        var time = Read(Timed("EDF+D", "+0.5", "+1.25", "+2.5").Put(244, Utf8("0"))).Time();
        Assert.Equal([0.5, 1.25, 2.5], Enumerable.Range(0, time.Count).Select(i => time[i]));
        AssertRefused(() => Read(Timed("EDF+D", "+1", "+1").Put(244, Utf8("0"))), "does not advance at data record 2");
    }

    [Theory]
    [InlineData("31.12.9923.59.59", "01.01.0000.00.00")]
    [InlineData("31.12.4923.59.59", "01.01.5000.00.00")]
    [InlineData("01/02/2412:00:00", " 1. 2.2412. 0. 1")]
    public void Files_are_aligned_by_their_start(string early, string late)
    {
        using var folder = new ScratchFolder();
        folder.Write("a.edf", Timed("EDF+C", "+0", "+1", "+2").Put(168, Utf8(early)));
        folder.Write("b.edf", Timed("EDF+C", "+0.5", "+1.5").Put(168, Utf8(late)));
        Assert.Equal([0, 1.5], RecordingFile.Read(folder.PathOf("")).Channels.Select(signal => signal.Time.Start));
    }

    [Fact]
    public void An_unknown_number_of_records_follows_from_the_length()
    {
        var recording = Read(TwoRates.ToArray().Put(236, Utf8("-1")));
        Assert.Equal(4, recording.Time().Count);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void A_pause_in_the_status_channel_starts_a_segment()
    {
        const int Epoch = 1 << 16;
        byte[] file = Instruments.Edf("24BIT", [new("a", 4), new("Status", 4)],
            Int24(1, 2, 3, 4, Epoch, Epoch, 0, 0), Int24(5, 6, 7, 8, 0, Epoch, Epoch + 3, 0));
        Assert.Equal([[1, 2, 3, 4, 5], [6, 7, 8]], Segments(file).Select(segment => segment.Values()));
        Assert.Equal([0, 1.25], Segments(file).Starts());
        Assert.Equal(["Status 3: 1.5"], Events(file));
    }

    [Fact]
    public void One_of_several_segments_must_be_picked()
    {
        AssertRefused(() => Read(WithGap), "2 segments", "--segment N", "ReadOptions.Segment");
        AssertRefused(() => Read(WithGap, new() { Segment = 3 }), "from 1 to 2");
        Assert.Equal([5, 6], Read(WithGap, new() { Segment = 2 }).Values());
    }

    [Fact]
    public void Annotations_are_events_by_their_text()
    {
        Assert.Equal(["light: 1.25 10", "tone: 1.25"], Events(WithGap));
        Assert.Equal([1.25], With(WithGap, path => EventFile.Read(path, new() { EventName = "tone" })).Times.ToArray());
        AssertRefused(() => With(WithGap, path => EventFile.Read(path)), "--event-name", "light (1), tone (2)");
    }

    [Fact]
    public void Status_codes_are_events_whatever_the_upper_bits()
    {
        byte[] file = Instruments.Edf("24BIT", [new("a", 1), new("Status", 4)],
            Int24(-70, 0, 0x100005, 0x200005, 0x100000), Int24(7, 5, 9, 0, 0));
        Assert.Equal([-70, 7], Read(file).Values());
        Assert.Equal(["Status 5: 0.25 1", "Status 9: 1.25"], Events(file));
    }

    [Fact]
    public void A_cut_file_gives_its_whole_records_and_warns_once()
    {
        Assert.Equal([0, 400], Read(TwoRates[..^1]).Values());
        Assert.Contains("2 data records", Read(TwoRates[..^1]).Warning("cut-off"));
        Assert.Equal([1, 0], Segments(WithGap.ToArray().Put(236, Utf8("9"))).Select(segment => segment.Warnings.Count));
    }

    [Fact]
    public void An_empty_range_stops_only_its_own_channel()
    {
        byte[] file = Instruments.Edf("EDF", [new("a", 1), new("flat", 1, 5, 5)], Of<short>(1, 2));
        AssertRefused(() => Read(file, new() { Channels = ["flat"] }), "scaling of 'flat'");
        Assert.Empty(Read(file, new() { Channels = ["a"] }).Warnings);
        Assert.Equal([[1], [double.NaN]], [Read(file).Values(), Read(file).Values(1)]);
        Assert.Contains("scaling of 'flat'", Read(file).Warning("skipped-channel"));
    }

    private static byte[] Timed(string variant, params string[] onsets) => Instruments.Edf(variant,
        [new("a", 1), new("EDF Annotations", 20)], [.. onsets.Select(onset => Concat([[1, 0], Annotations($"{onset}||;")]))]);
}
