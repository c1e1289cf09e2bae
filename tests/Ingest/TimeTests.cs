using static System.Globalization.CultureInfo;
using static PhaseFit.Ingest.Tests.Files;

namespace PhaseFit.Ingest.Tests;

public class TimeTests
{
    [Theory]
    [InlineData("Time", 1)]
    [InlineData("t", 1)]
    [InlineData("Seconds", 1)]
    [InlineData("time_us", 1e-6)]
    [InlineData("elapsedMillis", 1e-3)]
    [InlineData("Tiempo (min)", 60)]
    [InlineData("Zeit [Stunden]", 3600)]
    [InlineData("time (days)", 86400)]
    public void The_heading_gives_the_unit(string heading, double seconds)
    {
        var time = Read($"a,{heading}\n5,1\n4,2\n6,3\n").Time();
        Assert.Equal(1, time.Start / seconds, 12);
        Assert.Equal(1, time.RateHz * seconds, 12);
    }

    [Fact]
    public void A_given_unit_serves_only_where_the_file_names_none()
    {
        var options = new ReadOptions { TimeUnit = TimeUnits.Find("ms") };
        Assert.Equal(1000, Read("time,a\n0,1\n1,2\n", options).Time().RateHz);
        var named = Read("time (s),a\n0,1\n1,2\n", options);
        Assert.Equal(1, named.Time().RateHz);
        Assert.Contains("--time-unit ms", named.Warning("time-unit"));
    }

    [Fact]
    public void A_temperature_called_T_is_a_channel() =>
        Assert.Equal(["T", "a"], Read("T (K),a\n290,1\n291,2\n292,3\n", new() { RateHz = 1 }).Names());

    [Theory]
    [InlineData("F3")]
    [InlineData("F6")]
    [InlineData("G5")]
    [InlineData("E4")]
    [InlineData("R")]
    public void Rounded_times_are_an_even_grid_at_a_rate_that_is_not_rounded(string format)
    {
        const double Rate = 403.2258;
        var recording = Read("time,a\n" + Rows(20_000, i => $"{(i / Rate).ToString(format, InvariantCulture)},1"));
        Assert.True(recording.Time().IsUniform);
        Assert.Equal(Rate, recording.Time().RateHz, tolerance: 0.005);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void Times_too_coarse_to_rise_keep_every_row()
    {
        var recording = Read("time,a\n" + Rows(5001, i => $"{i / 1000.0:F2},{i}"));
        Assert.Equal((5001, 1000, true), (recording.Time().Count, recording.Time().RateHz, recording.Time().IsUniform));
        Assert.Contains("4,500 of 5,001", recording.Warning("coarse-time"));
    }

    [Fact]
    public void Repeated_uneven_times_are_spread_but_not_over_a_gap()
    {
        var time = Read("time,a\n" + Rows(400, i => $"{i / 4 + (i >= 200 ? 30 : 0)},1")).Time();
        Assert.Equal((0.25, 80), (time[1], time[200]));
        Assert.InRange(time[199], 49, 52);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(2, 500)]
    public void Lost_rows_give_listed_times(int stepMs, int lost)
    {
        string text = "time,a\n" + Rows(3000, i => $"{(i < 2000 ? i : i + lost) * stepMs / 1000.0:F3},1");
        var time = Read(text).Time();
        Assert.False(time.IsUniform);
        Assert.Equal((2000 + lost) * stepMs / 1000.0, time[2000]);
        Assert.Contains(Inspect(text).Findings, finding => finding.Contains(lost > 1 ? "ends at line 2002" : "uneven"));
    }

    [Theory]
    [InlineData("time,a\n0,1\n2,1\n1,1\n", "Line 4, column 1: time runs backwards", "--rate")]
    [InlineData("time,a\n0,1\n,1\n2,1\n", "Line 3, column 1: the row has no time", "--rate")]
    [InlineData("time,a\n0 s,1\n1 s,2\n", "Line 2, column 1", "bare numbers")]
    [InlineData("time (ticks),a\n0,1\n1,1\n", "'ticks'", "--time-unit")]
    [InlineData("Timestamp,a\n45352.25,1\n45352.5,1\n", "Line 2, column 1", "--time-unit d")]
    [InlineData("a,b\n3,1\n1,2\n", "No column is named as time", "--rate")]
    [InlineData("sample,a\n0,1\n1,2\n2,1\n", "count samples", "--rate")]
    [InlineData("0.1\n0.35\n0.5\n", "only column rises", "--events")]
    [InlineData("time\n0.1\n0.35\n", "no column of numbers", "--events")]
    [InlineData("time,a\n0,1\n", "One row", "--rate")]
    [InlineData("time,a\n12:30,1\n12:31,2\n", "Line 2, column 1", "--time-unit h")]
    [InlineData("date,a\n01/02/2024,1\n02/02/2024,2\n", "Line 3, column 1", "--date-order")]
    [InlineData("time,a\n2024-02-28,1\n2024-02-30,2\n", "Line 3, column 1", "no date")]
    [InlineData("time,a\n12:00:05,1\n12:00:04,2\n", "Line 3, column 1", "backwards")]
    public void Time_in_doubt_is_refused(string text, string cause, string remedy) => AssertRefused(text, cause, remedy);

    [Fact]
    public void Inspect_needs_no_time() => Assert.Null(Assert.Single(Inspect("3\n1\n2\n").Channels).SampleRateHz);

    [Theory]
    [InlineData("0.5,1\n0.6,2\n0.7,3\n", 10, null)]
    [InlineData("0.5,1\n0.6,2\n0.7,3\n", 20, "give 10 Hz")]
    [InlineData("0.5,1\n0.6,2\n0.1,3\n", 20, "Line 4")]
    [InlineData("0.5,1\n0.6,2\n1.7,3\n", 20, "uneven")]
    public void A_given_rate_takes_the_place_of_the_times(string rows, double rate, string warning)
    {
        var recording = Read("time,a\n" + rows, new() { RateHz = rate });
        Assert.Equal((0.5, rate, 3), (recording.Time().Start, recording.Time().RateHz, recording.Time().Count));
        if (warning is null)
            Assert.Empty(recording.Warnings);
        else
            Assert.Contains(warning, recording.Warning("rate-overrides-time"));
    }

    [Fact]
    public void Sample_numbers_that_skip_time_their_rows()
    {
        var recording = Read("index,a\n1,5\n2,6\n3,5\n4,6\n9,5\n", new() { RateHz = 10 });
        Assert.Equal(["a"], recording.Names());
        Assert.Equal(0.8, recording.Time().End, 12);
        Assert.Contains("line 6", recording.Warning("lost-rows"));
    }

    [Fact]
    public void Without_a_header_the_first_column_is_time_only_if_it_always_rises()
    {
        Assert.Equal(["Channel 1"], Read(Rows(2000, i => $"{i + 0.3 * Math.Sin(i):F3},1.5")).Names());
        Assert.Equal(2, Inspect(Rows(4000, i => $"{Math.Sin(i / 2000.0):F6},1.5")).Channels.Count);
        Assert.Contains("--rate", Read("0,7\n1,5\n2,6\n").Warning("time-assumed"));
    }

    [Theory]
    [InlineData("time", "2024-02-29T23:59:59.9999Z", "2024-03-01T00:00:00.0001Z", 0.0002)]
    [InlineData("time", "2024-10-27 02:59:59+02:00", "2024-10-27 02:00:00+01:00", 1)]
    [InlineData("time", "12:00:00.000000100", "12:00:00.000000350", 250e-9)]
    [InlineData("time", "23:59:59,5", "00:00:00,25", 0.75)]
    [InlineData("time", "59:59.5", "00:00.5", 1)]
    [InlineData("time (mm:ss)", "01:30", "02:00", 30)]
    [InlineData("time (hh:mm)", "01:30", "02:00", 1800)]
    [InlineData("when", "12/31/2023 11:59:58 PM", "1/1/2024 12:00:01 AM", 3)]
    [InlineData("when", "01/02/2024 10:00", "01/02/2024 10:01", 60)]
    [InlineData("Datum", "01.02.2024", "02.02.2024", 86400)]
    [InlineData("when", "30-Jun-2015 23:00:00", "01-Jul-2015 00:00:00", 3600)]
    [InlineData("Date;Time", "13/02/2024;23:59:59.5", "14/02/2024;00:00:01.0", 1.5)]
    public void Clock_stamps_count_from_the_first_row(string heading, string first, string second, double step)
    {
        var recording = Read($"{heading};a\n{first};1\n{second};2\n");
        Assert.Equal(["a"], recording.Names());
        Assert.Equal(0, recording.Time().Start);
        Assert.Equal(1, recording.Time().End / step, 9);
    }

    [Fact]
    public void Uneven_stamps_wrap_at_midnight()
    {
        var time = Read("23:59:58.0 1\n23:59:59.5 2\n00:00:07.0 3\n").Time();
        Assert.Equal((1.5, 9), (time[1], time[2]));
    }

    [Theory]
    [InlineData(DateOrder.DayFirst, 1)]
    [InlineData(DateOrder.MonthFirst, 31)]
    public void The_given_date_order_is_used(DateOrder order, int days) =>
        Assert.Equal(days, Read("date,a\n01/02/2024,1\n02/02/2024,2\n", new() { DateOrder = order }).Time().End / 86400, 9);

    [Fact]
    public void Rows_that_run_on_into_the_next_day_show_the_date_order()
    {
        var recording = Read("time,a\n02/01/2024 22:00,1\n02/01/2024 23:00,1\n02/02/2024 00:00,1\n");
        Assert.Equal(7200, recording.Time().End, 6);
        Assert.Contains("month first", recording.Warning("date-order"));
    }

    [Theory]
    [InlineData("1700000000.{0:D4}")]
    [InlineData("1700000000{0:D4}00")]
    [InlineData("1700000000{0:D4}00000")]
    public void Unix_time_keeps_its_origin_and_its_fine_steps(string format)
    {
        var time = Read("timestamp,a\n" + Rows(5000, i => $"{string.Format(InvariantCulture, format, i)},1")).Time();
        Assert.True(time.IsUniform);
        Assert.Equal(1.7e9, time.Start, tolerance: 1e-6);
        Assert.Equal(1e4, time.RateHz, tolerance: 0.01);
    }
}
