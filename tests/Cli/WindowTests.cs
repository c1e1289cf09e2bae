using PhaseFit.Reporting;
using PhaseFit.Support;

namespace PhaseFit.Cli.Tests;

/// <summary>A simulated dish, read hourly, whose period goes from 24 h to 27 h after twelve days.</summary>
public sealed class WindowTests : IDisposable
{
    private static readonly double[] Turns =
        [.. Enumerable.Range(0, 600).Select(hour => hour < 288 ? hour / 24.0 : 12 + (hour - 288) / 27.0)];

    private readonly ScratchFolder _folder = new();

    private string Dish => _folder.Write("dish.csv", Lines("glow", Turns.Select(turns => Math.Cos(Math.Tau * turns))));

    public void Dispose() => _folder.Dispose();

    [Theory, InlineData("--to", "12d", 24), InlineData("--from", "288 h", 27), InlineData("--from", "1036800", 27)]
    public void Each_window_has_its_own_period(string option, string time, double hours) =>
        Assert.Equal(hours, Hours("phase", Dish, "--interval", "1h", option, time), 0.1);

    [Fact]
    public void A_study_keeps_each_named_window_as_a_group()
    {
        string[] options = ["--command", "phase", "--interval", "1h", "--windows", "before=..12d,drug=12d.."];

        Assert.Equal(0, Call.Of(["batch", Dish + "*", "--out", _folder.PathOf("out"), .. options]).Code);

        string[][] rows = [.. File.ReadLines(_folder.PathOf("out/summary.csv")).Skip(1).Select(line => line.Split(','))];
        Assert.Equal(["before", "drug"], rows.Select(row => row[1]));
        var windows = Result.Read(_folder.PathOf($"out/{rows[0][^2]}/result.json")).Windows;
        Assert.Equal(3, windows[1].PeriodChanges[0].Difference.Value / 3600, 0.1);
    }

    [Fact]
    public void Sample_numbers_of_events_still_count_from_the_start_of_the_recording()
    {
        var peaks = Enumerable.Range(0, Turns.Length).Where(hour => Turns[hour] % 1 == 0);
        string events = _folder.Write("peaks.csv", Lines("sample", peaks.Select(hour => (double)hour)));

        Assert.Equal(27, Hours("phase", Dish, "--events", events, "--interval", "60min", "--from", "12d"), 1e-6);
        Assert.Equal(24, Hours("phase", "--events", events, "--interval", "60min", "--to", "12d"), 1e-6);
    }

    [Theory]
    [InlineData("--from 30d", "from 2592000 s holds nothing of it: it runs from 0 s to 2156400 s")]
    [InlineData("--from 2d --to 1d", "is empty")]
    [InlineData("--to soon", "a number with a unit")]
    [InlineData("--windows a=1d,b=2d", "needs windows such as")]
    [InlineData("--windows a=..9d,b=9d.. --to 20d", "Leave out --from and --to")]
    [InlineData("--rate 1", "Leave one of them out")]
    public void A_window_that_holds_nothing_is_refused(string options, string complaint)
    {
        var call = Call.Of(["phase", Dish, "--interval", "1h", "--out", _folder.PathOf("out"), .. options.Split(' ')]);

        Assert.Equal(2, call.Code);
        Assert.Contains(complaint, call.Error);
    }

    private static string Lines(string header, IEnumerable<double> values) =>
        string.Join('\n', values.Select(value => FormattableString.Invariant($"{value:0.####}")).Prepend(header)) + '\n';

    private double Hours(params string[] arguments)
    {
        Assert.Equal(0, Call.Of([.. arguments, "--out", _folder.PathOf("out")]).Code);
        return Result.Read(_folder.PathOf("out/result.json")).Oscillators[0].Period!.Value.Value / 3600;
    }
}
