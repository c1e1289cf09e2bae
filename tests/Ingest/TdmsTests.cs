using PhaseFit.Ingest.Tests.Writers;
using static PhaseFit.Ingest.Tests.Files;
using static PhaseFit.Ingest.Tests.Writers.Bytes;
using static PhaseFit.Ingest.Tests.Writers.TdmsWriter;

namespace PhaseFit.Ingest.Tests;

public sealed class TdmsTests
{
    private static readonly TdmsWriter Little = new();
    private static readonly (string, object) Step = ("wf_increment", 0.5);

    internal static byte[] Incremental(TdmsWriter w) =>
    [
        .. w.Segment(NewList, w.Numbers<short>(1, 2, 10, 3, 4, 20),
            w.Channel("a", w.Shorts(2), Step, ("unit_string", "V")), w.Channel("b", w.Shorts(1), ("wf_increment", 2.0))),
        .. w.Segment(0, w.Numbers<short>(5, 6, 30)),
        .. w.Segment(0, w.Numbers<short>(40), w.Channel("a", w.NoData)),
        .. w.Segment(NewList | Interleaved, w.Numbers<short>(50, 7, 60, 8),
            w.Channel("b", w.Shorts(2)), w.Channel("a", w.SameIndex)),
    ];

    internal static byte[] Scaled(string lastType) => Little.Segment(NewList, Of<short>(0, 1, 0, 2, 7, 8, 0, 3, 0, 4, 9, 10),
        Little.Channel("a", Little.Daqmx(2, 0, 2, 4, 2), Step, ("NI_Number_Of_Scales", 3.0),
            ("NI_Scale[1]_Scale_Type", "Polynomial"), ("NI_Scale[1]_Polynomial_Input_Source", 0.0),
            ("NI_Scale[1]_Polynomial_Coefficients[0]", 1.0), ("NI_Scale[1]_Polynomial_Coefficients[1]", 0.0),
            ("NI_Scale[1]_Polynomial_Coefficients[2]", 1.0),
            ("NI_Scale[2]_Scale_Type", lastType), ("NI_Scale[2]_Linear_Input_Source", 1.0),
            ("NI_Scale[2]_Linear_Slope", 10.0), ("NI_Scale[2]_Linear_Y_Intercept", 1.0)),
        Little.Channel("b", Little.Daqmx(2, 1, 0, 4, 2), Step));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Later_segments_take_over_what_they_do_not_say(bool bigEndian)
    {
        var recording = Read(Incremental(new(bigEndian)));
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8], recording.Values());
        Assert.Equal([10, 20, 30, 40, 50, 60], recording.Values(1));
        Assert.Equal([2, 0.5], recording.Channels.Select(signal => signal.Time.RateHz));
        Assert.Equal(["V", ""], recording.Units());
    }

    [Fact]
    public void Daqmx_buffers_pass_through_the_chain_of_scales()
    {
        Assert.Equal([21, 51, 101, 171], Read(Scaled("Linear")).Values());
        Assert.Equal([7, 8, 9, 10], Read(Scaled("Linear")).Values(1));
    }

    [Fact]
    public void An_unknown_scale_is_refused_only_for_its_own_channel()
    {
        AssertRefused(() => Read(Scaled("Thermocouple"), new() { Channels = ["a"] }), "'a'", "'Thermocouple'");
        Assert.Contains("'Thermocouple'", Read(Scaled("Thermocouple")).Warning("skipped-channel"));
    }

    [Fact]
    public void A_table_is_interpolated()
    {
        const string Table = "NI_Scale[0]_Table_";
        byte[] file = Little.Segment(NewList, Of<short>(1, 3), Little.Channel("a", Little.Shorts(2), Step,
            ("NI_Scale[0]_Scale_Type", "Table"), (Table + "Scaled_Values[0]", 4.0), (Table + "Scaled_Values[1]", 0.0),
            (Table + "Pre_Scaled_Values[0]", 40.0), (Table + "Pre_Scaled_Values[1]", 0.0)));
        Assert.Equal([10, 30], Read(file).Values());
    }

    [Fact]
    public void A_start_time_after_a_gap_starts_a_segment()
    {
        Assert.Equal([0, 60], Segments([.. Write(1000), .. Write(1001), .. Write(1060)]).Starts());

        static byte[] Write(long start) =>
            Little.Segment(NewList, Of<short>(1, 2), Little.Channel("a", Little.Shorts(2), Step, ("wf_start_time", start)));
    }

    [Fact]
    public void A_channel_of_times_serves_its_group()
    {
        var recording = Read(Little.Segment(NewList, Of<short>(0, 4, 8, 5, 6, 7),
            Little.Channel("Time", Little.Shorts(3), ("unit_string", "ms")), Little.Channel("a", Little.Shorts(3))));
        Assert.Equal(["a"], recording.Names());
        Assert.Equal(250, recording.Time().RateHz);
    }

    [Fact]
    public void A_segment_left_by_a_crash_gives_what_is_there()
    {
        byte[] file = Little.Segment(NewList, Of<short>(1, 2, 3), Little.Channel("a", Little.Shorts(1000), Step));
        var recording = Read(file.Put(12, Of(-1L)));
        Assert.Equal([1, 2, 3], recording.Values());
        Assert.NotEmpty(recording.Warning("cut-off"));
    }

    [Fact]
    public void A_short_last_chunk_of_a_whole_segment_is_shared_among_the_channels()
    {
        var recording = Read(Little.Segment(NewList, Of<short>(1, 2, 3, 4, 11, 12, 5, 6, 13),
            Little.Channel("a", Little.Shorts(4), Step), Little.Channel("b", Little.Shorts(2), Step)));
        Assert.Equal([[1, 2, 3, 4, 5, 6], [11, 12, 13]], [recording.Values(), recording.Values(1)]);
    }
}
