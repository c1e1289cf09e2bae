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

    private static EventTimes ReadEvents(string text, ReadOptions options = null) =>
        With(Encoding.UTF8.GetBytes(text), path => EventFile.Read(path, options));
}
