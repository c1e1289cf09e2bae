using System.Globalization;
using System.Text;
using static PhaseFit.Ingest.Tests.Files;

namespace PhaseFit.Ingest.Tests;

public class EventFileTests
{
    [Theory]
    [InlineData("0.25\n1.5\n2.75", "data")]
    [InlineData("0,25\r\n1,5\r\n\r\n2,75\r\n", "data")]
    [InlineData("# cell: 4\n2.5e-01\n# a remark\n1.5e+00\n2.75e+00\n", "data")]
    [InlineData("time_ms\n250\n1500\n2750\n", "data")]
    [InlineData("250 ms\n1500 ms\n2750 ms\n", "data")]
    [InlineData("beat (ms)\n250\n1500\n2750\n", "beat")]
    [InlineData(",spikes\n0,0.25\n1,1.5\n2,2.75\n", "spikes")]
    [InlineData("onset\tduration\ttrial_type\tsample\n0.25\tn/a\tgo\t25\n1.5\t0\tgo\t150\n2.75\t0\tgo\t275\n", "data")]
    [InlineData("0.250000\t0.300000\ta beat\n\\\t10.0\t90.0\n1.500000\t1.500000\ta beat\n2.750000\t2.750000\ta beat\n", "data")]
    [InlineData("time,stage\n0.25,rest\n1.5,drug\n2.75,drug\n", "data")]
    [InlineData("# fs = 4 Hz\nsample\n1\n6\n11\n", "data")]
    public void Each_form_gives_the_same_times(string text, string name)
    {
        var events = ReadEvents(text);
        Assert.Equal([0.25, 1.5, 2.75], events.Times.ToArray());
        Assert.Equal(name, events.Name);
    }

    [Fact]
    public void The_time_column_is_taken_from_among_others() =>
        Assert.Equal([0.2, 1.1, 2.3], ReadEvents("height,time\n7.5,0.2\n6.5,1.1\n7.1,2.3\n").Times.ToArray());

    [Fact]
    public void A_given_unit_is_used() =>
        Assert.Equal([60, 180], ReadEvents("1\n3\n", new() { TimeUnit = TimeUnits.Find("min") }).Times.ToArray());

    [Theory]
    [InlineData("0.5\n0.7\n0.6\n", "Line 3, column 1", "Sort")]
    [InlineData("0.5\n0.5\n", "Line 2, column 1", "not later")]
    [InlineData("0.5\nNaN\n0.9\n", "Line 2, column 1", "not a time")]
    [InlineData("0.5\nlost\n0.9\n", "Line 2, column 1", "not a time")]
    [InlineData("spike (ms)\nabout 5\n9\n12\n", "Line 2, column 1", "not a time")]
    [InlineData("1,250\n2,500\n", "Line 1, column 1", "--decimal")]
    [InlineData("0.5 0.7 0.9\n", "3 columns", "one time a line")]
    [InlineData("12:00:01\n12:00:02\n", "clock stamps", "seconds")]
    [InlineData("time,v\n0,1.5\n1,0.5\n2,1.5\n", "like a recording", "events alone")]
    public void A_line_in_doubt_is_refused(string text, string cause, string remedy) =>
        AssertRefused(() => ReadEvents(text), cause, remedy);

    [Theory]
    [InlineData("sample\n100\n600\n1100\n", 0.25)]
    [InlineData("100\n600\n1100\n", 0.25)]
    [InlineData("time (ms)\n250\n1500\n2750\n", 0.25)]
    [InlineData("RR (ms)\n1250\n1250\n", 0)]
    [InlineData("ISI (samples)\n500\n500\n", 0)]
    public void A_rate_times_sample_numbers_and_intervals_are_summed(string text, double first) =>
        Assert.Equal([first, first + 1.25, first + 2.5], ReadEvents(text, new() { RateHz = 400 }).Times.ToArray());

    [Fact]
    public void What_is_assumed_or_not_used_is_said()
    {
        Assert.Equal("rate-unused", Assert.Single(ReadEvents("0.5\n1.5\n", new() { RateHz = 400 }).Warnings).Code);
        var beats = ReadEvents("RR\n800\n700\n");
        Assert.Equal((1.5, "events-assumed"), (beats.Times[^1], Assert.Single(beats.Warnings).Code));
        AssertRefused(() => ReadEvents("sample\n100\n600\n"), "sample numbers", "--rate");
        AssertRefused(() => ReadEvents("812\n790\n805\n"), "Line 2", "intervals");
    }

    [Theory]
    [InlineData("time,state\n", "{0},on\n{1},off\n", "off")]
    [InlineData("unit,spike_time\n", "3,{0}\n7,{1}\n", "7")]
    [InlineData("", "3 {0}\n7 {1}\n", "7")]
    [InlineData("left,right\n", "{0},{1}\n", "right")]
    public void Trains_of_their_own_need_a_name(string header, string rows, string second)
    {
        double[] firsts = [1, 2.01, 2.98, 4, 5.02];
        string text = header + string.Concat(firsts.Select(time =>
            string.Format(CultureInfo.InvariantCulture, rows, time, time + 0.25)));
        AssertRefused(() => ReadEvents(text), "--event-name", second);
        Assert.Equal(firsts.Select(time => time + 0.25), ReadEvents(text, new() { EventName = second }).Times.ToArray());
        Assert.Equal(10, ReadEvents(text, new() { EventName = "1+2" }).Times.Length);
    }

    [Fact]
    public void Classes_of_one_train_stay_together()
    {
        var beats = ReadEvents("time,label\n" + Rows(30, i => $"{i + 0.01 * (i % 3)},{(i % 7 == 3 ? 'V' : 'N')}"));
        Assert.Equal((30, "events-assumed"), (beats.Times.Length, Assert.Single(beats.Warnings).Code));
    }

    [Theory]
    [InlineData("sample\n50\n450\n", "")]
    [InlineData("R_Peaks\n50\n450\n", "events-assumed")]
    [InlineData("11\n19\n25\n", "events-outside")]
    public void Events_are_put_on_their_recordings_clock(string text, string warning)
    {
        var events = ReadBeside(text);
        Assert.Equal([11, 19], events.Times[..2].ToArray());
        Assert.Equal(warning, string.Concat(events.Warnings.Select(each => each.Code)));
    }

    [Fact]
    public void Events_that_miss_their_recording_are_refused_with_both_ranges() =>
        AssertRefused(() => ReadBeside("30.5\n40.5\n"), "30.5 s to 40.5 s", "10 s to 19.98 s");

    private static EventTimes ReadBeside(string text) =>
        With(Encoding.UTF8.GetBytes(text), path => EventFile.ReadBeside(path, new(), [TimeBase.Uniform(500, 50, start: 10)]));

    private static EventTimes ReadEvents(string text, ReadOptions options = null) =>
        With(Encoding.UTF8.GetBytes(text), path => EventFile.Read(path, options));
}
