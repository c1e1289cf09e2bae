using PhaseFit.Ingest.Sources;
using static PhaseFit.Ingest.Tests.Files;
using static PhaseFit.Ingest.Tests.Writers.Bytes;
using static PhaseFit.Ingest.Tests.Writers.Containers;

namespace PhaseFit.Ingest.Tests;

/// <summary>Files that say more than one thing about time, and clocks that do not simply run on.</summary>
public sealed class TimeClaimTests
{
    [Theory]
    [InlineData(0.004, false)]
    [InlineData(4, true)]
    [InlineData(4000, true)]
    [InlineData(1, true)]
    public void A_stated_rate_gives_the_unit_of_times_in_text_and_in_containers(double step, bool warns)
    {
        double[] times = [.. Enumerable.Range(10, 40).Select(i => i * step)];
        Recording[] both =
        [
            Read("Sample rate: 250 Hz\ntime,v\n" + Rows(40, i => $"{times[i]:G9},{i % 5}.5")),
            Read(Mat(MatVector("times", times), MatVector("v", new double[40]), MatVector("srate", 250))),
        ];
        Assert.All(both, recording =>
        {
            Assert.Equal(250, recording.Time().RateHz, 1e-9);
            Assert.Equal(0.04, recording.Time().Start, 1e-12);
            Assert.Equal(warns ? ["time-unit"] : [], recording.Warnings.Select(warning => warning.Code));
        });
    }

    [Theory]
    [InlineData("Time unit: ms\ntime,v\n")]
    [InlineData("Horizontal Units,ms\ntime,v\n")]
    [InlineData("dt = 2\ntime (ms),v\n")]
    public void A_stated_unit_serves_times_and_intervals(string top)
    {
        var recording = Read(top + "0,1.5\n2,0.5\n4,1.0\n");
        Assert.Equal(500, recording.Time().RateHz);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void Claims_that_disagree_are_both_named()
    {
        string rows = Rows(40, i => $"{7 * i},{i % 5}.5");
        AssertRefused("Sample rate: 300 Hz\ntime,v\n" + rows, "0.142857 Hz", "300 Hz", "--time-unit");
        AssertRefused(() => Read(Mat(MatVector("t", 0, 7, 14), MatVector("v", 1, 0, 1), MatVector("fs", 300))), "0.142857",
            "300");
        var stated = Read("Sample rate: 300 Hz\ntime (s),v\n" + rows);
        Assert.Equal(1 / 7.0, stated.Time().RateHz, 1e-12);
        Assert.Contains("300 Hz", stated.Warning("rate-conflict"));
        Assert.Equal(10, Read("Sample rate: 50 Hz\ntime,v\n0.0,1\n0.1,0\n0.2,1\n").Time().RateHz);
    }

    [Theory]
    [InlineData("A1,D10\n")]
    [InlineData("H11,A1\n")]
    [InlineData("Sample rate: 5 Hz\nVolume,v\n")]
    [InlineData("Interval=\t0.2 s\nChannelTitle=\tVolume\tFlow\n")]
    [InlineData("Sample rate: 5 Hz\n")]
    public void A_channel_that_only_rises_is_not_time(string top)
    {
        string rows = Rows(60, i => $"{0.03 * i + (top is [.., 'z', _] ? 0.01 * Math.Sin(i) : 0):F4},{0.01 * i * i:F3}");
        var summary = Inspect(top + (top.Contains('\t') ? rows.Replace(',', '\t') : rows));
        Assert.Equal(2, summary.Channels.Count);
        Assert.Equal(top.Length > 9 ? 5 : null, summary.Channels[0].SampleRateHz);
    }

    [Theory]
    [InlineData("# fs = 200 Hz\n", 200)]
    [InlineData("# fs = 200 Hz\n", 196)]
    [InlineData("", 200)]
    public void Stamps_of_packets_give_an_even_rate(string top, double rate)
    {
        var recording =
            Read(top + "v,Timestamp\n" + Rows(3000, i => $"{i % 9}.5,{1.7e9 + (i / 20 + 1) * 20 / rate + i % 20 * 1e-5:F6}"));
        Assert.True(recording.Time().IsUniform);
        Assert.Equal(rate, recording.Time().RateHz, 0.01);
        Assert.Contains("packets", recording.Warning("packet-stamps"));
    }

    [Fact]
    public void Lost_packets_are_not_closed_up() => AssertRefused(
        "# fs = 200 Hz\nv,Timestamp\n" + Rows(3000, i => $"1.5,{1.7e9 + i / 20 * 0.1 + i % 20 * 1e-5 + (i < 1500 ? 0 : 9):F6}"),
        "200 Hz", "packets were lost");

    [Theory]
    [InlineData("Sample Index,v\n", 256, 0)]
    [InlineData("index,v\n", 16, 1)]
    [InlineData("index,v\n", 201, 0)]
    [InlineData("", 64, 0)]
    public void A_counter_that_rolls_over_still_shows_lost_rows(string header, int states, int least)
    {
        var recording = Read("# fs = 100 Hz\n" + header + Rows(700, i => $"{(i < 600 ? i : i + 3) % states + least},{i % 5}.5"));
        Assert.Equal(7.02, recording.Time().End, 1e-12);
        Assert.NotEmpty(recording.Warning("lost-rows"));
    }

    [Theory]
    [InlineData(1L << 16, 50)]
    [InlineData(1L << 32, 70_000)]
    public void A_timer_that_rolls_over_counts_on(long states, int rows)
    {
        var time = Read("micros,v\n" + Rows(rows, i => $"{(states - 170L * rows + 250 * i + i % 3 * 20) % states},1.2345678"))
            .Time();
        Assert.Equal((250 * (rows - 1) + (rows - 1) % 3 * 20) * 1e-6, time.End - time.Start, 1e-9);
    }

    [Theory]
    [InlineData("time (s)", 1L << 32, 1e6, 1e-6)]
    [InlineData("time (s)", 1L << 16, 1e3, 1e-3)]
    [InlineData("time (ms)", 1L << 32, 1e3, 1e-6)]
    public void So_does_one_that_is_written_in_a_larger_unit(string heading, long states, double ticks, double secondsPerTick)
    {
        var recording = Read($"{heading},v\n" + Rows(90, i => $"{(states - 1001 + 25 * i) % states / ticks:0.######},{i % 5}.5"));
        Assert.Equal(25 * secondsPerTick, 1 / recording.Time().RateHz, 1e-10);
        Assert.True(recording.Time().IsUniform);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void A_sweep_that_starts_again_is_no_roll_over() =>
        AssertRefused("millis,v\n" + Rows(130, i => $"{i % 65 * 1000},1.5"), "runs backwards");

    [Fact]
    public void Sample_numbers_that_start_again_under_a_header_start_a_segment()
    {
        string block = "# fs = 100 Hz\n# X0 = 0\nindex,v\n" + Rows(32, i => $"{i},{i % 5}.5");
        Assert.Equal([0, 0], Segments(block + block).Starts());
    }

    [Fact]
    public void A_counter_beside_coarse_stamps_names_no_series()
    {
        var recording = Read("# fs = 250 Hz\nSample Index,v,Timestamp\n"
            + Rows(2400, i => $"{i % 256},{i % 9}.5,{1.7e9 + i / 120 * 0.48 + i % 120 * 2e-5:F3}"));
        Assert.Equal(("v", 250), (Assert.Single(recording.Names()), recording.Time().RateHz));
    }

    [Fact]
    public void A_counter_is_marked_and_keeps_its_place()
    {
        var kinds = With(Utf8("time,packet,v\n" + Rows(300, i => $"{i}.5,{i % 200},{i % 3}.5")),
            path => RecordingFile.ChannelsOf(path, null));
        Assert.Equal([ChannelKind.Counter, ChannelKind.Measured], kinds.Select(label => label.Kind));
    }

    [Theory]
    [InlineData("2025-03-09 02:00", 60, 10)]
    [InlineData("2025-11-02 02:00", -60, 10)]
    [InlineData("2025-10-26 03:00", -60, 60)]
    [InlineData("2025-03-30 02:00", 60, 120)]
    public void Daylight_saving_is_taken_out(string change, int shift, int step)
    {
        var moment = DateTime.Parse(change, System.Globalization.CultureInfo.InvariantCulture);
        var recording =
            Read("time,v\n" + Rows(60, i => $"{moment.AddMinutes((i - 30) * step + (i < 30 ? 0 : shift)):yyyy-MM-dd HH:mm},1"));
        Assert.True(recording.Time().IsUniform);
        Assert.Equal(59 * 60 * step, recording.Time().End, 1e-6);
        Assert.Contains("line 32", recording.Warning("clock-change"));
    }

    [Theory]
    [InlineData("2025-03-11 02:00", "")]
    [InlineData("2025-03-09 14:00", "")]
    [InlineData("2025-03-09 02:00", "Z")]
    public void Another_gap_of_an_hour_stays(string gap, string offset)
    {
        var moment = DateTime.Parse(gap, System.Globalization.CultureInfo.InvariantCulture);
        var recording =
            Read("time,v\n" + Rows(60, i => $"{moment.AddMinutes(i - 30 + (i < 30 ? 0 : 60)):yyyy-MM-dd HH:mm}{offset},1"));
        Assert.Equal(119 * 60, recording.Time().End, 1e-6);
    }

    [Theory]
    [InlineData("23:00:00|1.00:00:00|1.01:00:00", 3600)]
    [InlineData("0 days 23:00:00|1 days 00:00:00|1 days 01:00:00", 3600)]
    [InlineData("23:00:00|1 day, 0:00:00|1 day, 1:00:00", 3600)]
    [InlineData("1-23:00:00|2-00:00:00|2-01:00:00", 3600)]
    [InlineData("0:23:00:00|1:00:00:00|1:01:00:00", 3600)]
    [InlineData("0 h|0 h 30 min|1 h", 1800)]
    [InlineData("23h 30m|1d|1d 0h 30m", 1800)]
    [InlineData("59:20|59:40|1:00:00", 20)]
    [InlineData("23:00|23:30|24:00:00", 1800)]
    public void Durations_may_gain_hours_and_days(string times, double step)
    {
        var time = Read("time\tv\n" + string.Concat(times.Split('|').Select(cell => $"{cell}\t1\n"))).Time();
        Assert.Equal(2 * step, time.End - time.Start, 1e-9);
    }

    [Theory]
    [InlineData("{0}:00:00\t1\t2", "0:00:00")]
    [InlineData("{0}:00:00\t1\t2", "0:00:00\t\t")]
    [InlineData("{0}\t1\t2", "0\t0\t0")]
    public void Rows_of_padding_are_no_samples(string row, string padding)
    {
        var recording = Read("time\ta\tb\n" + Rows(23, i => $"{string.Format(null, row, i)}") + Rows(40, _ => $"{padding}"));
        Assert.Equal(23, recording.Time().Count);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void An_array_that_was_never_filled_ends_with_its_times() =>
        Assert.Equal([5, 4, 6], Read(Mat(MatVector("time", 0, 1, 2, 0, 0), MatVector("v", 5, 4, 6, 0, 0))).Values());
}
