using static PhaseFit.Ingest.Tests.Files;

namespace PhaseFit.Ingest.Tests;

/// <summary>Tables that do not have one column for each channel.</summary>
public sealed class SeriesLayoutTests
{
    [Theory]
    [InlineData("well", "A1 A2 B1", true, 20)]
    [InlineData("strain", "WT short slow", false, 20)]
    [InlineData("strain", "WT short slow", false, 1200)]
    [InlineData("subject_id", "7 3 12", true, 20)]
    [InlineData("cell", "1 2 3", false, 20)]
    [InlineData("dose", "0.1 0.5 2.5", true, 20)]
    [InlineData("group", "1 2 3", false, 1200)]
    public void A_long_table_gives_a_channel_for_each_series(string key, string labels, bool byTime, int times)
    {
        string[] names = labels.Split(' ');
        var recording = Read($"time (h),{key},glow (cps)\n" + Rows(3 * times, i =>
        {
            var (series, time) = byTime ? (i % 3, i / 3) : (i / times, i % times);
            return $"{time / 2.0},{names[series]},{10 * series + time % 4}.5";
        }));
        Assert.Equal(names.Select(name => char.IsDigit(name[0]) ? $"{key} {name}" : name), recording.Names());
        Assert.Equal([20.5, 21.5, 22.5], recording.Values(2)[..3]);
        Assert.All(recording.Channels,
            signal => Assert.Equal(("cps", times, 1800), (signal.Unit, signal.Time.Count, Math.Round(signal.Time[1]))));
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void Trials_are_segments_and_may_hold_several_series()
    {
        var trials = Segments("trial,time,site,v,i\n" + Rows(24, i => $"{i / 12 + 1},{i % 12 / 2},{"LR"[i % 2]},{i}.5,-{i}.5"));
        Assert.Equal(["L/v", "L/i", "R/v", "R/i"], trials[1].Names());
        Assert.Equal([1.5, 13.5], trials.Select(trial => trial["R/v"].Values[0]));
        Assert.Equal([0, 0], trials.Starts());
    }

    [Fact]
    public void Series_by_the_clock_each_start_on_the_first_day() => Assert.All(
        Read("mouse,time,v\n" + Rows(48, i => $"m{i / 24},{i % 24:00}:00:00,{i % 5}.5")).Channels,
        signal => Assert.Equal((0, 23 * 3600), (signal.Time.Start, Math.Round(signal.Time.End))));

    [Theory]
    [InlineData("LedState")]
    [InlineData("Wavelength")]
    public void Interleaved_rows_keep_their_own_times(string key)
    {
        var recording =
            Read($"Timestamp,{key},G\n" + Rows(200, i => $"{i / 40.0:F3},{415 + 55 * (i % 2)},{i % 2 * 5 + i / 100.0:F2}"));
        Assert.Equal([$"{key} 415", $"{key} 470"], recording.Names());
        Assert.Equal((20, 0.025, 5.01),
            (recording.Channels[1].Time.RateHz, recording.Channels[1].Time.Start, recording.Values(1)[0]));
    }

    [Fact]
    public void Series_of_different_rates_may_share_the_rows()
    {
        var recording = Read("time,sensor,v\n" + Rows(90, i => $"{i},{(i % 3 == 0 ? "slow" : "fast")},{i}.5"));
        Assert.Equal([("slow", 30), ("fast", 60)], recording.Channels.Select(signal => (signal.Name, signal.Time.Count)));
    }

    [Fact]
    public void A_label_of_the_stimulus_parts_nothing() => Assert.Equal(["v", "i"], Read("time,light,v,i\n"
        + Rows(200, i => $"{i},{(i * i % 7 < 2 ? "on" : "off")},{Math.Sin(i / 9.0):F3},{(i * i % 7 < 2 ? 1.5 : 0)}")).Names());

    [Fact]
    public void A_hum_in_one_channel_is_no_interleaving() =>
        Assert.Empty(Read("time,emg,v\n" + Rows(200, i => $"{i},{i % 2 * 5 + i / 100.0:F2},{Math.Sin(i / 9.0):F3}")).Warnings);

    [Fact]
    public void Interleaved_rows_without_a_key_are_named() => Assert.Contains(
        "2 series", Read("time,G\n" + Rows(200, i => $"{i},{i % 2 * 5 + i / 100.0:F2}")).Warning("layout-assumed"));

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_label_that_only_changes_along_the_way_parts_nothing(int rowsPerTime) => Assert.Equal(200,
        Assert.Single(Read("time,state,v\n" + Rows(200, i => $"{i / rowsPerTime},{(i < 101 ? "rest" : "drug")},{i % 9}.5"))
            .Channels).Time.Count);

    [Theory]
    [InlineData("Time [h]", "{0}")]
    [InlineData("gene", "ZT{0}")]
    [InlineData("Well", "{0}h")]
    [InlineData("", "{0} h 0 min")]
    [InlineData("Time", "{0}:00:00")]
    public void Series_in_rows_are_transposed(string corner, string time)
    {
        var recording = Read($"Plate 4\n{Line(corner, i => string.Format(null, time, 2 * i))}{Line("A1", i => $"{i % 3}.5")}"
            + Line("A2", i => i == 1 ? "OVER" : "7") + "\nEnd of run\n");
        Assert.Equal(["A1", "A2"], recording.Names());
        Assert.Equal(7200, recording.Time()[1], 1e-6);
        Assert.Equal([[0.5, 1.5, 2.5], [7, double.NaN, 7]], [recording.Values()[..3], recording.Values(1)[..3]]);
    }

    [Theory, InlineData("\"Time\n[s]\""), InlineData("Time; elapsed [s]")]
    public void Rows_that_sum_up_the_others_are_no_series(string corner)
    {
        var recording = Read(Line(corner, i => $"{60 * i}") + Line("A1", i => $"{i % 3}.5") + Line("Total protein", _ => "7")
            + Line("Total", i => $"{7 + i % 3}.5") + Line("SD", _ => "1"));
        Assert.Equal(["A1", "Total protein"], recording.Names());
        Assert.Contains("'Total' and 'SD'", recording.Warning("skipped-lines"));
    }

    [Fact]
    public void A_row_of_times_follows_the_rules_for_numbers()
    {
        string series = Line("A1", i => $"{i % 3}.5");
        Assert.Equal(900, Read(Line("Time [s]", i => FormattableString.Invariant($"\"{900 * i:N0}\"")) + series).Time()[1], 1e-9);
        AssertRefused(Line("Time [s]", i => i == 1 ? "" : $"{i}") + series, "Line 1, column 3", "no time");
    }

    [Fact]
    public void Each_block_of_rows_has_its_own_times()
    {
        string Block(string title, int start) =>
            $"{title}\n{Line("Cycle Nr.", i => $"{i + 1}")}{Line("Time [s]", i => $"{start + 60 * i}")}"
            + $"{Line("A1", _ => $"{start}")}\n";
        var recording = Read(Block("OD", 0) + Block("Lum", 9));
        Assert.Equal(["OD", "Lum"], recording.Names());
        Assert.Equal((9, 9), (recording["Lum"].Time.Start, recording["Lum"].Values[0]));
    }

    [Fact]
    public void Series_in_rows_may_have_numbers_for_names_or_none()
    {
        string rows = Line("ID", i => $"{i / 2}.{i % 2 * 5}")
            + string.Concat("4789".Select(name => Line($"{name}", i => $"{i % 3}.5")));
        Assert.Equal(["4", "7", "8", "9"], Read(rows).Names());
        var bare = Read(string.Concat(rows.Split('\n').Select(line => line[(line.IndexOf(',') + 1)..] + "\n")));
        Assert.Equal((4, 12, 2), (bare.Channels.Count, bare.Time().Count, bare.Time().RateHz));
    }

    [Fact]
    public void Blocks_with_other_titles_are_trials_with_a_warning() =>
        Assert.Contains("'ECG' and 'Flow'",
            Segments("ECG\ntime,v\n0,1\n1,2\nFlow\ntime,v\n0,3\n1,4\n")[0].Warning("layout-assumed"));

    [Fact]
    public void A_wide_table_or_a_long_remark_is_not_transposed()
    {
        string many = string.Join(',', Enumerable.Repeat("1.5", 200));
        Assert.Equal(200, Read(Rows(4, i => $"{i}.5,{many}")).Channels.Count);
        Assert.Equal(["v"], Read($"Calibration,{many}\ntime,v\n" + Rows(90, i => $"{i},{i % 3}.5")).Names());
    }

    [Fact]
    public void The_unit_above_a_table_holds_after_it_is_rearranged()
    {
        Assert.Equal(60, Read("Time unit: min\n" + Line("Time", i => $"{i}") + Line("A1", _ => "1.5")).Time()[1], 1e-9);
        Assert.Equal(60, Read("Time unit: min\nTime,A1,A2\n0,1,2\n1,2,1\n2,1,2\n\nEnd of run\n").Time()[1], 1e-9);
    }

    [Fact]
    public void One_long_row_is_a_series()
    {
        var recording =
            Read(string.Join(',', Enumerable.Range(0, 12_000).Select(i => $"{i % 7}.5")) + "\n", new() { RateHz = 1 });
        Assert.Equal(12_000, Assert.Single(recording.Channels).Time.Count);
        Assert.Contains("along the rows", recording.Warning("layout-assumed"));
    }

    [Theory]
    [InlineData("#CHANNEL:{0}\n#CLOCK=0.5S\n#UNITS:V\n\n{1}.5\n1.0\n2.0\n\n")]
    [InlineData("Channel,{0}\ntime,U (V)\n0,{1}.5\n0.5,1\n1,2\n")]
    [InlineData("time,{0} (V)\r\n0,{1}.5\r\n0.5,1\r\n1,2\r\n")]
    public void Blocks_of_different_channels_are_channels(string block)
    {
        var recording = Read(string.Format(null, block, "CH1", 3) + string.Format(null, block, "CH2", 8));
        Assert.Equal([("CH1", "V", 3.5, 2.0), ("CH2", "V", 8.5, 2.0)],
            recording.Channels.Select(signal => (signal.Name, signal.Unit, signal.Values[0], signal.Time.RateHz)));
    }

    [Fact]
    public void An_error_in_a_later_block_cites_the_line_of_the_file() =>
        AssertRefused("time,a\n0,1\n1,2\ntime,b\n0,1\n1,2x2\n2,3\n", "Line 6, column 2");

    [Theory]
    [InlineData("Time (s) Run #1;Angle (rad) Run #1;Time (s) Run #2;Angle (rad) Run #2")]
    [InlineData("Run 1: Time (s);Run 1: Angle (rad);Latest: Time (s);Latest: Angle (rad)")]
    [InlineData("Run #1;;Run #2;\nTime (s);Angle (rad);Time (s);Angle (rad)")]
    public void Runs_side_by_side_are_segments_of_their_own_lengths(string header)
    {
        var runs = Segments(header + "\n0;5,5;0;7\n0,5;4;0,25;8\n;;0,5;9\n");
        Assert.Equal([[5.5, 4], [7, 8, 9]], runs.Select(run => run["Angle"].Values.ToArray()));
        Assert.Equal([("rad", 2.0), ("rad", 4.0)], runs.Select(run => (run.Units()[0], run.Time().RateHz)));
    }

    [Fact]
    public void A_runs_own_heading_selects_it() => Assert.Equal(
        [7, 8], Read("time,v Trial 1,v Trial 2\n0,5,7\n1,4,8\n", new() { Channels = ["v Trial 2"] }).Values());

    [Fact]
    public void Each_column_of_a_run_keeps_its_own_name_and_number()
    {
        const string Text = "time,x Trial 1,x Trial 2,y Trial 1,y Trial 2\n0,1,3,5,7\n1,2,4,6,8\n";

        Assert.Equal(["x Trial 1", "x Trial 2", "y Trial 1", "y Trial 2"], Read(Text).Names());
        Assert.Equal([3, 4], Read(Text)["2"].Values.ToArray());
        Assert.Equal([7, 8], Read(Text, new() { Channels = ["x Trial 1", "4"] })["y Trial 2"].Values.ToArray());
        Assert.Equal([7, 8], Segments(Text)[1]["y Trial 2"].Values.ToArray());
        Assert.Equal([5, 6], Inspect(Text).Numbers);
        Assert.Equal([7, 8], Read(Text, new() { Channels = ["6"], Segment = 2 }).Values());
    }

    [Theory]
    [InlineData("time,a,time,b\n0,1,0,1\n1,2,4,2\n")]
    [InlineData("a,t1,b,t2\n1,0,1,0\n2,1,2,4\n")]
    public void Channels_keep_the_times_beside_them(string text) =>
        Assert.Equal([("a", 1.0), ("b", 0.25)], Read(text).Channels.Select(signal => (signal.Name, signal.Time.RateHz)));

    private static string Line(string name, Func<int, string> cell) =>
        $"{name},{string.Join(',', Enumerable.Range(0, 12).Select(cell))}\n";
}
