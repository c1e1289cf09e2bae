using System.Text;
using static PhaseFit.Ingest.Tests.Files;

namespace PhaseFit.Ingest.Tests;

public class LayoutTests
{
    [Theory]
    [InlineData("Time (ms),U (V)\n0,1.5\n2,-2.25\n4,3\n")]
    [InlineData("Time (ms);U (V)\r\n0;1,5\r\n2;-2,25\r\n4;3")]
    [InlineData("Time (ms);U (V)\r0;1.5\r2;-2.25\r4;3\r")]
    [InlineData("Time [ms]\tU [V]\t\n0\t1,5\t\n2\t−2,25\t\n4\t3\t\n\t\t\n")]
    [InlineData("t/ms|U/V\n0|1.5\n2|-2.25\n4|3\n")]
    [InlineData("  Time (ms)  U (V)\n   0   1,5\n   2 \t-2,25\n   4   3\n")]
    [InlineData("# made by a script\n# time_ms U(V)\n0 1.5\n# half way\n2 -2.25\n4 3\n")]
    [InlineData("# time_ms,U(V)\n0 1.5\n2 -2.25\n4 3\n")]
    [InlineData("\"Time\n(ms)\",\"U (V)\"\n\"0\",\"1,5\"\n\"2\",\"-2,25\"\n\"4\",\"3\"\n")]
    [InlineData("sep=;\nRun 7, cell 2;\nGain;100\n\nZeit;U\n(ms);(V)\n\n0;1,5\n;\n2;-2,25\n4;3\n")]
    [InlineData("X,U\nms,V\n0,1.5\n2,-2.25\n4,3\n")]
    [InlineData("Time U\nms V\n---- ----\n0 1.5\n2 -2.25\n4 3\n")]
    [InlineData("U in V, Zeit in ms\n1.5, 0\n-2.25, 2\n3, 4\n")]
    [InlineData(",millis,U (V)\n0,0,1.5\n1,2,-2.25\n2,4,3\n")]
    [InlineData("Sample,Time (ms),State,U (V),Comment\n1,0,on,1.5\n2,2,off,-2.25\n3,4,on,3\n")]
    [InlineData("時間（ms）,U（V）\n0,15e-1\n2,-.225D+1\n4,+3.\n")]
    public void Each_form_gives_the_same_recording(string text)
    {
        var recording = Read(text);
        var signal = Assert.Single(recording.Channels);
        Assert.Equal(("U", "V", 500, "ms"), (signal.Name, signal.Unit, signal.Time.RateHz, signal.Time.Unit.Symbol));
        Assert.Equal([1.5, -2.25, 3], recording.Values());
        Assert.Empty(recording.Warnings);
    }

    [Theory]
    [InlineData("V1 (V)", "V1", "V")]
    [InlineData("algae (10^6 cells/ml)", "algae", "10^6 cells/ml")]
    [InlineData("V(N001,N002)", "V(N001,N002)", "")]
    [InlineData("V(vin)", "V(vin)", "")]
    [InlineData("I(L)", "I(L)", "")]
    [InlineData("V(mV)", "V", "mV")]
    [InlineData("Temp(C)", "Temp", "C")]
    [InlineData("x[0]", "x[0]", "")]
    [InlineData("v / m/s", "v", "m/s")]
    [InlineData("dV/dt", "dV/dt", "")]
    [InlineData("ch_A", "ch_A", "")]
    [InlineData("<script>", "<script>", "")]
    [InlineData("=1+1", "=1+1", "")]
    [InlineData("7", "7", "")]
    [InlineData("Na", "Na", "")]
    public void A_heading_is_parted_into_name_and_unit(string heading, string name, string unit)
    {
        var signal = Assert.Single(Read($"time,{heading}\n0,1.5\n1,0.5\n").Channels);
        Assert.Equal((name, unit), (signal.Name, signal.Unit));
    }

    [Fact]
    public void Empty_and_repeated_names_are_made_distinct() => Assert.Equal(
        ["V_1", "Channel 2", "V_2", "Flow (left)", "Flow (right)"],
        Read("time,V,,V,Flow (left),Flow (right)\n0,1,2,3,4,5\n1,1,2,3,4,5\n").Names());

    [Fact]
    public void A_header_that_is_one_short_leaves_the_rising_first_column_unnamed()
    {
        var recording = Read("a,b\n0.1,5,6\n0.2,4,7\n0.3,6,5\n");
        Assert.Equal(["a", "b"], recording.Names());
        Assert.Equal([5, 4, 6], recording.Values());
    }

    [Theory]
    [InlineData(",0,1\n0,0.5,7.5\n1,0.25,6.5\n")]
    [InlineData("0,1,2\n0.5,7.5,1.5\n0.25,6.5,2.5\n")]
    public void Numbered_columns_from_pandas_are_no_sample(string text) =>
        Assert.Equal([0.5, 0.25], Read(text, new() { RateHz = 1 }).Values());

    [Fact]
    public void Settings_beside_the_first_rows_cost_no_sample()
    {
        var recording = Read("Length,6,,0.0,5\nInterval,0.1,,0.1,4\n,,,0.2,6\n,,,0.3,5\n,,,0.4,4\n,,,0.5,6\n");
        Assert.Equal([5, 4, 6, 5, 4, 6], Assert.Single(recording.Channels).Values.ToArray());
        Assert.Equal(10, recording.Time().RateHz);
    }

    [Fact]
    public void A_setting_that_says_time_is_not_the_header()
    {
        var summary = Inspect("Axis\tTime\tTime\nStep\t0.1\t0.1\nX\ta\tb\n\t0.5\t2.5\n\t0.7\t1.5\n\t0.2\t3.5\n");
        Assert.Contains(summary.Channels, channel => channel is { Name: "a", Samples: 3, Maximum: 0.7 });
    }

    [Fact]
    public void Units_after_the_numbers_are_read_and_must_not_change()
    {
        var signal = Assert.Single(Read("0 ms 1.5 V\n2 ms 0.5 V\n4 ms 1.0 V\n").Channels);
        Assert.Equal(("V", 500), (signal.Unit, signal.Time.RateHz));
        AssertRefused("0 ms 1.5 V\n2 ms 500 mV\n4 ms 1.0 V\n", "Line 2, column 4", "one unit");
    }

    [Fact]
    public void A_column_of_numbers_with_words_is_left_out_with_a_warning() =>
        Assert.Contains("Line 2, column 3", Read("time,a,b\n0,1,1.5 V\n1,2,2.5 V\n").Warning("text-column"));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Unicode_is_recognised(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        var recording = Read([.. marked ? encoding.Preamble : [], .. encoding.GetBytes("Time (µs),Té (°C)\n0,1\n1,2\n")]);
        Assert.Equal(("Té", "°C", 1e6), (recording.Channels[0].Name, recording.Channels[0].Unit, recording.Time().RateHz));
        Assert.Empty(recording.Warnings);
    }

    [Theory]
    [InlineData(1252, "Temps (ms)", "Débit")]
    [InlineData(1251, "Время (мс)", "Ток")]
    [InlineData(932, "時間 (ms)", "電圧")]
    [InlineData(936, "时间 (ms)", "电压")]
    public void A_code_page_is_guessed_with_a_warning(int page, string time, string name)
    {
        var recording = Read(CodePagesEncodingProvider.Instance.GetEncoding(page).GetBytes($"{time};{name}\n0;1\n1;2\n"));
        Assert.Equal((name, 1000), (recording.Channels[0].Name, recording.Time().RateHz));
        Assert.Contains("--encoding", recording.Warning("encoding-assumed"));
    }

    [Fact]
    public void A_stray_byte_does_not_turn_UTF8_into_a_code_page() =>
        Assert.Equal(["Débit élevé"], Read([.. "# "u8, 0xFF, .. "\ntime (µs),Débit élevé\n0,1\n1,2\n"u8]).Names());

    [Fact]
    public void A_named_encoding_is_used_and_an_unknown_one_refused()
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(1250).GetBytes("time,Prąd\n0,1\n1,2\n");
        Assert.Equal(["Prąd"], Read(bytes, new() { Encoding = "windows-1250" }).Names());
        AssertRefused(() => Read(bytes, new() { Encoding = "runes" }), "'runes'", "--encoding");
    }
}
