using static PhaseFit.Ingest.Tests.Files;

namespace PhaseFit.Ingest.Tests;

public class NumberTests
{
    private static readonly ReadOptions AtOneHertz = new() { RateHz = 1 };

    [Theory]
    [InlineData("")]
    [InlineData("NaN")]
    [InlineData("NA")]
    [InlineData("-Inf")]
    [InlineData("∞")]
    [InlineData("-∞")]
    [InlineData("#N/A")]
    [InlineData("#DIV/0!")]
    [InlineData("1e999")]
    [InlineData("9.9E+37")]
    public void A_missing_sample_keeps_its_row_and_is_counted(string cell)
    {
        string text = $"a,time\n{cell},0\n2,1\n{cell},2\n4,3\n";
        var recording = Read(text);
        Assert.Equal([double.NaN, 2, double.NaN, 4], recording.Values());
        Assert.Contains("2 in 'a', from line 2", recording.Warning("missing-samples"));
        Assert.True(Inspect(text).Channels is [{ Samples: 4, Missing: 2, Mean: 3, Minimum: 2, Maximum: 4 }]);
    }

    [Theory]
    [InlineData("time;a\n0;1.234\n1;2.345\n", 1.234)]
    [InlineData("time;a\n0;1,234\n1;0,345\n", 1.234)]
    [InlineData("time;a\n0;1,234\n0,5;2,345\n", 1.234)]
    [InlineData("time;a\n0;1.234,5\n1;2.345,5\n", 1234.5)]
    [InlineData("time,a\n0,\"1,234.5\"\n1,\"2,345.5\"\n", 1234.5)]
    [InlineData("time,a\n0,\"1,234\"\n0.5,987\n", 1234)]
    [InlineData("time;a\n0;1'234.5\n1;2\n", 1234.5)]
    [InlineData("time,a\n0,TRUE\n1,false\n", 1)]
    public void The_file_settles_its_decimal_mark(string text, double first) => Assert.Equal(first, Read(text).Values()[0]);

    [Fact]
    public void Evidence_far_below_the_head_settles_the_mark()
    {
        var recording = Read("time;a\n" + Rows(3000, i => $"{i};{(i == 2999 ? "0,5" : i == 2000 ? "1,250" : "7")}"));
        Assert.Equal((1.25, 0.5), (recording.Values()[2000], recording.Values()[2999]));
    }

    [Fact]
    public void A_comma_that_nothing_settles_needs_a_choice()
    {
        const string Text = "time;a\n0;1,234\n1;2,345\n";
        AssertRefused(Text, "Line 2, column 2", "'1,234'", "--decimal comma");
        Assert.Equal("ambiguous", Assert.Single(Inspect(Text).Warnings).Code);
        Assert.Equal(1.234, Read(Text, new() { DecimalMark = DecimalMark.Comma }).Values()[0]);
        Assert.Equal(1234, Read(Text, new() { DecimalMark = DecimalMark.Point }).Values()[0]);
    }

    [Theory]
    [InlineData("time;a\n0;1.5\n1;2,5\n2;3.5\n", "Line 3, column 2", "one mark")]
    [InlineData("time;a\n0;1,5\n1;2.500\n2;3,5\n", "Line 3, column 2", "two ways")]
    [InlineData("time,a\n0,1.5\n1,2,5\n2,3.5\n", "Line 3, column 3", "stray separator")]
    [InlineData("time,a\n0,0,1,5\n0,1,2,5\n0,2,3,5\n", "Line 1", "decimal mark")]
    [InlineData("0,00,1,5\n0,01,-0,5\n0,02,3,5\n", "-0,05", "semicolons")]
    [InlineData("time,a\n0,1.5\n1,1.2.3\n2,3.5\n", "Line 3, column 2", "not a number")]
    [InlineData("time,a\n0,about 1\n1,2\n2,3\n", "Line 2, column 2", "not a number")]
    [InlineData("time,a\n0,1.5-\n1,2.5-\n2,3\n", "Line 2, column 2", "not a number")]
    [InlineData("a\n1.5-\n2.5\n1.5\n", "Line 2, column 1", "not a number")]
    [InlineData("a\nabout 1.5\n2.5\n1.5\n", "Line 2, column 1", "not a number")]
    [InlineData("time a b\n0 1 2\n1 3\n2 4 5\n", "Line 3", "NaN")]
    [InlineData("time,a,note\n0,1,\"x\n1,2,y\n2,3,z\"\n3,4,w\n", "Line 2", "quote")]
    public void A_bad_cell_is_refused_with_its_place(string text, string place, string remedy) =>
        AssertRefused(text, place, remedy);

    [Theory]
    [InlineData("1,5\n0,05\n2,5\n", 1)]
    [InlineData("U\n1,5\n3,5\n2,5\n", 1)]
    [InlineData("U, V\n1,5\n3,5\n2,5\n", 1)]
    [InlineData("a,b\n1,5\n3,5\n2,5\n", 2)]
    public void Pairs_round_a_comma_are_one_column_or_two_by_the_evidence(string text, int channels)
    {
        var recording = Read(text, AtOneHertz);
        Assert.Equal((channels, channels == 1 ? 1.5 : 1), (recording.Channels.Count, recording.Values()[0]));
    }

    [Fact]
    public void Pairs_without_evidence_need_a_choice()
    {
        const string Text = "512,3\n498,7\n505,1\n";
        AssertRefused(() => Read(Text, AtOneHertz), "'512,3'", "--decimal");
        Assert.Equal(512.3, Read(Text, AtOneHertz with { DecimalMark = DecimalMark.Comma }).Values()[0]);
        Assert.Equal(512, Read(Text, AtOneHertz with { DecimalMark = DecimalMark.Point }).Values()[0]);
    }

    [Theory]
    [InlineData("a\n3\n1\n\n2\n5\n\n")]
    [InlineData("a,b\n3,1\n1,1\n,\n2,1\n5,1\n,\n")]
    public void Without_a_time_column_an_empty_row_keeps_its_place(string text) =>
        Assert.Equal([3, 1, double.NaN, 2, 5], Read(text, AtOneHertz).Values());

    [Fact]
    public void Double_spacing_adds_no_samples() => Assert.Equal([3, 1, 2], Read("3\r\r\n1\r\r\n2\r\r\n", AtOneHertz).Values());

    [Fact]
    public void A_status_line_is_reported()
    {
        var recording = Read("time,a\n0,1\nBUTTON PRESSED\n1,2\nZEROED\n2,3\n");
        Assert.Equal([1, 2, 3], recording.Values());
        Assert.Contains("2 lines without numbers, from line 3", recording.Warning("skipped-lines"));
    }

    [Fact]
    public void A_short_row_is_reported()
    {
        var recording = Read("time,a,b\n0,1,2\n1,3\n2,4,5\n");
        Assert.Equal([2, double.NaN, 5], recording.Values(1));
        Assert.Contains("line 3", recording.Warning("short-rows"));
    }

    [Theory]
    [InlineData("3")]
    [InlineData("30,1.2")]
    [InlineData("30,1.250,-")]
    [InlineData("30,1.250,2.5e")]
    [InlineData("30,1.250,2.5")]
    public void A_last_line_that_is_cut_off_is_left_out(string last)
    {
        var recording = Read("time,a,b\n" + Rows(30, i => $"{i},1.250,2.500") + last);
        Assert.Equal(30, recording.Time().Count);
        Assert.Contains("line 32", recording.Warning("cut-off"));
    }
}
