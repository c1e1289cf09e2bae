using System.Globalization;
using PhaseFit.Ingest.Sources;
using PhaseFit.Support;
using static PhaseFit.Ingest.Tests.Files;

namespace PhaseFit.Ingest.Tests;

public class RecordingFileTests
{
    private const string ThreeChannels = "time,a,b,c\n0,1,2,3\n1,4,5,6\n";

    [Fact]
    public void The_sample_is_read_as_a_plain_split_reads_it()
    {
        string path = Repository.Sample("led-pulses.csv");
        var progress = new ProgressLog();
        var recording = RecordingFile.Read(path, progress: progress);
        Assert.Equal(["V1", "V2", "Stimulus"], RecordingFile.ChannelsOf(path, null).Select(label => label.Name));
        Assert.Equal((500, true), (recording.Time().RateHz, recording.Time().IsUniform));
        Assert.Equal(
            File.ReadLines(path).Skip(1).Select(line => double.Parse(line.Split(',')[2], CultureInfo.InvariantCulture)),
            recording.Values(1));
        Assert.Empty(recording.Warnings);
        Assert.Equal(progress.Order(), progress);
        Assert.True(progress is [< 0.5, .., 1]);
    }

    [Fact]
    public void Channels_come_once_each_in_the_order_asked_for()
    {
        var recording = Read(ThreeChannels, new() { Channels = ["C", "1", "c"] });
        Assert.Equal(["c", "a"], recording.Names());
        Assert.Equal([3, 6], recording.Values());
    }

    [Fact]
    public void An_unknown_channel_is_refused_with_those_that_exist() =>
        AssertRefused(() => Read(ThreeChannels, new() { Channels = ["d"] }), "'d'", "a (1), b (2), c (3)");

    [Fact]
    public void A_fault_in_a_channel_not_asked_for_does_no_harm() =>
        Assert.Equal([1, 2, 3], Read("time,a,b\n0,1,1\n1,2,oops\n2,3,1\n", new() { Channels = ["a"] }).Values());

    [Fact]
    public void Rows_far_shorter_than_the_first_ones_all_fit()
    {
        var recording = Read("time,a\n" + Rows(50_000, i => $"{i},{i % 7}{(i < 1000 ? ".00000000000000000000000000000" : "")}"));
        Assert.Equal(Enumerable.Range(0, 50_000).Select(i => i % 7.0), recording.Values());
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("\n \n", "empty lines")]
    [InlineData("time,a\n", "No row of numbers")]
    [InlineData("<html><body>Not found</body></html>", "No row of numbers")]
    [InlineData("PK\x03\x04 rest", "zip")]
    [InlineData("RIFF....WAVEfmt ", "WAV")]
    [InlineData("MATLAB 5.0 MAT-file", "MAT file")]
    public void A_file_without_a_table_is_refused(string text, string cause) => AssertRefused(text, "data.csv", cause);

    [Fact]
    public void Binary_data_are_refused()
    {
        byte[] bytes = new byte[5000];
        new Random(1).NextBytes(bytes);
        AssertRefused(() => Read(bytes), "binary", "CSV");
    }

    [Fact]
    public void A_path_that_is_no_file_is_refused()
    {
        using var folder = new ScratchFolder();
        AssertRefused(() => RecordingFile.Read(folder.PathOf("absent.csv")), "no file", "absent.csv");
        AssertRefused(() => RecordingFile.Read(folder.Root), "folder");
        AssertRefused(() => RecordingFile.Read(""), "name is empty");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    public void A_rate_must_be_above_zero(double rate) =>
        AssertRefused(() => Read(ThreeChannels, new() { RateHz = rate }), "--rate");

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        AssertRefused(ThreeChannels + new string('1', 3 * Limits.LineBytes), "Line 4", "1 MiB");
        string wide = string.Join(',', Enumerable.Repeat("1.5", Limits.Columns + 1));
        AssertRefused($"{wide.Replace("1.5", "v")}\n{wide}", "Line 1", "10,000");
        AssertRefused(() => SampleBuffer.Allocate([Limits.Samples, 2L * Limits.Samples], new ReadLog("huge.csv")), "500,000,000");
    }

    private sealed class ProgressLog : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
