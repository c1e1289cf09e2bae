using static PhaseFit.Ingest.Tests.Files;
using static PhaseFit.Ingest.Tests.Writers.Bytes;

namespace PhaseFit.Ingest.Tests;

/// <summary>Tables of events in which each sweep has a clock of its own.</summary>
public sealed class EventSweepTests
{
    [Theory]
    [InlineData("sweep,time (ms)\n1,100\n1,350\n2,\n3,50\n3,300\n")]
    [InlineData("time;Trial no\n0,05;2\n0,1;0\nNaN;1\n0,3;2\n0,35;0\n")]
    public void Sweeps_come_in_the_order_of_their_numbers_and_may_be_silent(string text) =>
        Assert.Equal(["0.1 0.35", "", "0.05 0.3"], Times(text));

    [Fact]
    public void They_may_stand_side_by_side() => Assert.Equal(["0.1 0.35 0.5 0.8", "0.05 0.3 0.7"],
        Times("Sweep 1,Sweep 2\n0.1,0.05\n0.35,0.3\n0.5,0.7\n0.8,\n"));

    [Fact]
    public void Each_goes_to_the_segment_of_its_number_and_counts_from_that_ones_start()
    {
        TimeBase[] segments = [.. Enumerable.Range(0, 3).Select(i => TimeBase.Uniform(100, 100, start: 10 * i))];

        Assert.Equal(["0.1 0.35", "20.05 20.3"], Times("sweep,time\n1,0.1\n1,0.35\n3,0.05\n3,0.3\n", segments));
        AssertRefused(() => Times("sweep,time\n1,0.1\n1,0.35\n7,0.05\n7,0.3\n", segments), "'1' to '7'", "3 segments");
    }

    [Fact]
    public void Sweeps_on_one_clock_are_one_train() => Assert.Null(Times("sweep,time\n1,0.1\n1,0.35\n2,10.05\n2,10.3\n"));

    [Theory]
    [InlineData("sweep,time\n1,NaN\n1,0.35\n2,0.05\n2,0.3\n", "Line 2, column 2")]
    [InlineData("sweep,time\n1,0.4\n1,0.35\n2,0.05\n2,0.3\n", "not later")]
    public void A_lost_or_misplaced_time_is_refused(string text, string cause) => AssertRefused(() => Times(text), cause);

    private static string[] Times(string text, params TimeBase[] segments) =>
        With(Utf8(text), path => EventSweeps.Read(path, new(), segments))?
            .Select(sweep => string.Join(' ', sweep.Events.Times.ToArray().Select(time => Prose.Number(time, 6)))).ToArray();
}
