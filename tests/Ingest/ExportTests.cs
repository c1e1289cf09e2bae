using static PhaseFit.Ingest.Tests.Files;
using static PhaseFit.Ingest.Tests.Writers.Bytes;

namespace PhaseFit.Ingest.Tests;

/// <summary>Text as instruments export it: settings, blocks, sweeps and logs.</summary>
public sealed class ExportTests
{
    internal const string Sweeps = "ATF\t1.0\n2\t3\n\"SweepStartTimesMS=0.000,3000.000\"\n\"Signals=\"\t\"IN 0\"\t\"IN 0\"\n"
        + "\"Time (s)\"\t\"Trace #1 (pA)\"\t\"Trace #2 (pA)\"\n0\t5\t7\n0.5\t4\t8\n";

    internal static readonly string Blocks = Block("45000.5", "mV", "0\t5\n0.5\t4\t#* drug #1 wash\n")
        + Block("45000.75", "V", "0\t2\t#* drug\n0.5\t1\n");

    [Theory]
    [InlineData("X,CH1,Start,Increment,\nSequence,Volt,-1e-2,4e-3,\n2,5,\n3,4,\n4,6,\n", -0.002)]
    [InlineData("X,CH1,Start,Increment,\nFolge,Volt,-1e-2,4e-3,\n2,5,\n3,4,\n4,6,\n", -0.002)]
    [InlineData("CH1(V),t0 = -0.5s,tInc = 4e-03,\n5,,\n4,,\n6,,\n", -0.5)]
    [InlineData("Start:,0\nXInc:,4e-3\nXOrg:,-2\nData:,\n5.0\n4.0\n6.0\n", -2)]
    [InlineData("# Sample rate: 0.25 kHz\n# Baud rate: 9600\n5\n4\n6\n", 0)]
    [InlineData("Sampling interval (ms);4,0\nindex;U\n1;5,0\n2;4,0\n3;6,0\n", 0)]
    [InlineData("X0\t1,5\t\nDelta_X\t0,004\t\nX_Value\tU\tComment\n\t5,0\n\t4,0\n\t6,0\n", 1.5)]
    [InlineData("Sample Interval,4e-3\ntime,U\n7.0,5\n7.0,4\n7.0,6\n", 7)]
    public void Settings_give_the_rate_and_the_start(string text, double start)
    {
        var recording = Read(text);
        Assert.Equal([5, 4, 6], Assert.Single(recording.Channels).Values.ToArray());
        Assert.Equal(250, recording.Time().RateHz);
        Assert.Equal(start, recording.Time().Start, 1e-12);
    }

    [Theory]
    [InlineData("Baud rate 9600\n5 1\n4 1\n6 1\n")]
    [InlineData("Frequency: 40 Hz\nPeriod: 25 ms\n5\n4\n6\n")]
    [InlineData("Sample rate: 3 ticks\n5\n4\n6\n")]
    [InlineData("Delta_X\t0.1\t0.2\nX_Value\ta\tb\n\t5\t1\n\t4\t2\n\t6\t1\n")]
    public void Other_settings_give_no_rate(string text) => AssertRefused(text, "--rate");

    [Theory]
    [InlineData("Delta_X: 0.000977", "rounded")]
    [InlineData("Sample interval: 10", "seconds")]
    [InlineData("Sample rate: 1,000 Hz", "thousands")]
    public void A_rate_in_doubt_is_reported(string setting, string doubt) =>
        Assert.Contains(doubt, Read(setting + "\n5.0\n4.0\n6.0\n").Warning("rate-assumed"));

    [Fact]
    public void Coarse_times_take_the_rate_in_the_settings()
    {
        var recording = Read("Sample rate,403.2258\ntime,a\n" + Rows(500, i => $"{i / 403.2258:F1},{i % 7}"));
        Assert.Equal((500, 403.2258), (recording.Time().Count, recording.Time().RateHz));
        Assert.Contains("settings", recording.Warning("coarse-time"));
    }

    [Fact]
    public void Settings_beside_the_samples_name_them_and_lose_none()
    {
        var recording = Read("Source,CH2,,0,5,\nVertical Units,A,,1,4,\nProbe,10,,2,6,\n" + Rows(9, i => $",,,{i + 3},1,"));
        Assert.Equal(("CH2", "A", 12), (recording.Names()[0], recording.Units()[0], recording.Time().Count));
    }

    [Fact]
    public void Each_table_beside_another_has_its_own_times_and_settings()
    {
        const string Start = "Source,CH1,,0,5,,Source,CH2,,0,7\nVertical Units,V,,1,4,,Vertical Units,A,,1,3\n";
        var recording = Read(Start + Rows(9, i => $",,,{i + 2},1,,,,,{i + 2},2"));
        Assert.Equal(["CH1", "CH2"], recording.Names());
        Assert.Equal([7, 3, 2], recording.Values(1)[..3]);
        AssertRefused(Start + Rows(9, i => $",,,{i + 2},1,,,,,{i + 5},2"), "different times");
    }

    [Fact]
    public void Titles_alone_mark_a_block()
    {
        const string Block = "ChannelTitle=\tPulse\n0\t5\n0.5\t4\n1\t6\n";
        Assert.Equal([["Pulse"], ["Pulse"]], Segments(Block + Block).Select(segment => segment.Names()));
    }

    [Fact]
    public void Blocks_are_segments_on_one_clock_and_in_one_unit()
    {
        var segments = Segments(Blocks);
        Assert.Equal([0, 21600], segments.Starts());
        Assert.Equal([[5, 4], [2000, 1000]], segments.Select(segment => segment["Flow"].Values.ToArray()));
        Assert.Equal(["drug: 0.5 21600", "wash: 0.5"], Events(Utf8(Blocks)));
        AssertRefused(Blocks.Replace("10 V", "10 Pa"), "line 7", "other channels or units");
    }

    [Theory]
    [InlineData("time,a\n0,5\n1,4\ntime,a\n2,6\n3,1\n", new[] { 0.0 })]
    [InlineData("time,a\n0,5\n1,4\ntime,a\n9,6\n10,1\n", new[] { 0.0, 9 })]
    [InlineData("time,a\n0,5\n1,4\n5,3\ntime,a\n1,6\n2,1\n9,1\n", new[] { 0.0, 1 })]
    [InlineData("time\ta\nStep R=1\n0\t5\n1\t4\nStep R=2\n0\t6\n1\t1\n", new[] { 0.0, 0 })]
    [InlineData("Segments,2,SegmentSize,2\n#1,today,0\n#2,today,7.5\nTime,Ampl\n-1,5\n0,4\n-1,6\n0,1\n", new[] { -1, 6.5 })]
    [InlineData("X0\t0\nDelta_X\t0.5\nX_Value\ta\n\t5\n\t4\n\t\nX0\t1\nDelta_X\t0.5\nX_Value\ta\n\t6\n\t1\n", new[] { 0.0 })]
    [InlineData("X0\t0\nDelta_X\t0.5\nX_Value\ta\n\t5\n\t4\n\t\nX0\t4\nDelta_X\t0.5\nX_Value\ta\n\t6\n\t1\n", new[] { 0.0, 4 })]
    public void Time_that_jumps_where_the_file_marks_a_block_starts_a_segment(string text, double[] starts)
    {
        Assert.Equal(starts, Segments(text).Starts());
        Assert.DoesNotContain(double.NaN, Segments(text).SelectMany(segment => segment.Values()));
    }

    [Fact]
    public void Sweeps_side_by_side_are_segments()
    {
        var sweeps = Segments(Sweeps);
        Assert.Equal([0, 3], sweeps.Starts());
        Assert.Equal([[5, 4], [7, 8]], sweeps.Select(sweep => sweep["IN 0"].Values.ToArray()));
        Assert.Empty(sweeps[0].Warnings);
        Assert.Equal(2, Read("time,Trace 1,Trace 2\n0,5,7\n1,4,8\n").Channels.Count);
    }

    [Theory]
    [InlineData("ms:{0}000,x:{1},y:2", "x")]
    [InlineData("t = {0} s  x = {1} V  y = 2", "x")]
    [InlineData("12:00:0{0}.250 -> x: {1} y: 2", "x")]
    [InlineData("[2024-03-01 12:00:0{0}] {1},2", "Channel 1")]
    public void A_serial_log_is_a_table(string format, string name)
    {
        string[] lines = [.. Enumerable.Range(1, 8).Select(i => string.Format(null, format, i, i % 3) + "\n")];
        var recording = Read(string.Concat([.. lines[..4], "sensor reset\n", .. lines[4..]]));
        Assert.Equal([1, 2, 0, 1, 2, 0, 1, 2], recording[name].Values.ToArray());
        Assert.Equal((2, 1), (recording.Channels.Count, recording.Time().RateHz));
        Assert.Contains("line 5", recording.Warning("skipped-lines"));
    }

    private static string Block(string day, string unit, string rows) =>
        $"Interval=\t0.5 s\nExcelDateTime=\t{day}\tnoon\nChannelTitle=\tFlow\nRange=\t10 {unit}\n{rows}";
}
