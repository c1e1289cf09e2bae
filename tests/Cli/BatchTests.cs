using System.Globalization;
using PhaseFit.Reporting;
using PhaseFit.Workflows.Tests;

namespace PhaseFit.Cli.Tests;

public sealed class BatchTests : IDisposable
{
    private readonly StudyBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Subfolders_are_groups_whose_means_find_their_true_curves()
    {
        for (int i = 0; i < 3; i++)
        {
            _bench.Record($"control/cell{i}.csv", i);
            _bench.Record($"drug/cell{i}.csv", 10 + i, gain: 2);
        }

        Assert.Equal(0, _bench.Batch("--origin", "rise").Code);

        foreach (var (group, gain) in new[] { ("control", 1.0), ("drug", 2.0) })
        {
            var rows = _bench.Table("curves.csv").Where(row => row[0] == group && row[1] == "z").ToList();
            Assert.Equal(256, rows.Count);
            Assert.All(rows, row => Assert.Equal(gain * Math.Sin(Real(row[5])), Real(row[6]), 0.3 * gain));

            double[] values = [.. _bench.Table("summary.csv").Where(row => row[1] == group)
                .Select(row => Result.Read(Path.Combine(_bench.Out, row[12], "result.json")).Responses[0].Z.Value[64])];
            double mean = values.Average(), deviation = Math.Sqrt(values.Sum(value => Math.Pow(value - mean, 2)) / 2);
            Assert.Equal(mean, Real(rows[64][6]), 1e-7);
            Assert.Equal(deviation, Real(rows[64][7]), 1e-7);
            Assert.Equal(mean + 4.302653 * deviation / Math.Sqrt(3), Real(rows[64][9]), 1e-6);
        }

        Assert.Equal(6, Directory.GetDirectories(Path.Combine(_bench.Out, "results")).Length);
        Assert.Empty(Result.Read(Path.Combine(_bench.Out, "result.json")).Warnings);
    }

    [Fact]
    public void A_bad_file_is_listed_with_its_cause_and_stops_nothing()
    {
        _bench.Record("good.csv", 1);
        _bench.Folder.Write("data/flat.csv", Lab.Csv(("V", new Lab(1).Constant())));
        Assert.Equal(3, _bench.Batch().Code);

        _bench.Folder.Write("data/empty.csv", "");
        var call = _bench.Batch();

        Assert.Equal(2, call.Code);
        Assert.Contains("error: empty.csv: It is empty, or not a plain file.", call.Error);
        Assert.Contains("error: flat.csv: ", call.Error);
        Assert.Equal(["failed", "failed", "done"], _bench.Table("summary.csv").Select(row => row[2]));
        Assert.Contains("1 of 3 recordings analysed", _bench.Page);
    }

    [Fact]
    public void A_table_gives_each_recording_its_group_and_options_and_the_numbers_of_a_single_call()
    {
        string path = _bench.Record("a.csv", 1), alone = _bench.Folder.PathOf("alone");
        string table = _bench.Folder.Write("study.csv", "\uFEFFRecording;Group;Command;Harmonics;Animal\r\n"
            + "data\\a.csv;x;prc;2;7\r\ndata\\a.csv;y;phase;;7\r\ndata/gone.csv;y;;;8\r\n");

        var call = Call.Of("batch", table, "--out", _bench.Out, "--signal", "V", "--seed", "5");
        Call.Of("prc", path, "--signal", "V", "--harmonics", "2", "--seed", "5", "--out", alone);

        Assert.Equal(2, call.Code);
        Assert.Contains("are not read: animal", call.Error);
        string[][] rows = _bench.Table("summary.csv");
        Assert.Equal([@"data\a.csv x done z", @"data\a.csv (2) y done waveform", "data/gone.csv y failed "],
            rows.Select(row => string.Join(' ', row[..4])));
        Assert.Equal(StudyBench.Contents(alone), StudyBench.Contents(Path.Combine(_bench.Out, rows[0][12])));
    }

    [Fact]
    public void Cells_are_read_as_spreadsheets_write_them()
    {
        _bench.Record("a.csv", 1);
        string table = _bench.Folder.Write("study.csv", "recording;period;seed;trees\ndata/a.csv;1,05;3.0;FALSE\n");

        Assert.Equal(0, Call.Of("batch", table, "--out", _bench.Out).Code);

        var used = Result.Read(Path.Combine(_bench.Out, _bench.Table("summary.csv")[0][12], "result.json")).Provenance;
        Assert.Equal(("1.05", 3), (used.Options["period"], used.Seed));
    }

    [Theory]
    [InlineData("recording,period\na.csv,1\nb.csv,fast", "Line 3: --period needs a number")]
    [InlineData("recording\na.csv\n./a.csv", "Line 3: It repeats line 2")]
    [InlineData("recording;rate\na.csv;2,500", "--rate needs a number")]
    [InlineData("recording,trees\na.csv,maybe", "--trees needs true or false")]
    [InlineData("recording,command\na.csv,reduce", "Line 2: The command must be one of")]
    [InlineData("recording,signals\na.csv,A", "Add --command coupling")]
    [InlineData("recording,group\n,x", "no recording is named")]
    [InlineData("file,group\na.csv,x", "no column 'recording'")]
    public void A_wrong_table_is_refused_before_any_work(string text, string message)
    {
        var call = Call.Of("batch", _bench.Folder.Write("study.csv", text), "--out", _bench.Out);

        Assert.Equal(2, call.Code);
        Assert.Contains(message, call.Error);
        Assert.False(Directory.Exists(_bench.Out));
    }

    [Theory]
    [InlineData("*.csv", "a.csv")]
    [InlineData("*/?.csv", "x/b.csv")]
    [InlineData("**/*.csv", "a.csv x/b.csv x/y/c.csv")]
    [InlineData("", "a.csv d.txt x/b.csv x/y/c.csv")]
    public void A_pattern_picks_its_files_and_never_earlier_results(string pattern, string names)
    {
        foreach (string name in "a.csv d.txt x/b.csv x/y/c.csv photo.png .hidden/e.csv old/phase.csv".Split(' '))
            _bench.Folder.Write("data/" + name, "");
        _bench.Folder.Write("data/old/result.json", """{"formatVersion": 1, "files": ["phase.csv"]}""");

        Call.Of("batch", Path.Combine(_bench.Data, pattern), "--out", _bench.Out);

        Assert.Equal(names.Split(' '), _bench.Table("summary.csv").Select(row => row[0]));
    }

    [Fact]
    public void Awkward_names_stay_text()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows allows no such names.");
        _bench.Record("=cmd|x/<b>$(touch it) 'a'\n\"b\".csv", 1);

        Assert.Equal(0, _bench.Batch().Code);

        Assert.StartsWith("\"'=cmd|x/<b>$(touch it) 'a' \"\"b\"\".csv\",'=cmd|x,done,",
            string.Join(',', Assert.Single(_bench.Table("summary.csv"))));
        Assert.Contains("&lt;b&gt;$(touch it)", _bench.Page);
        Assert.DoesNotContain("<b>$(", _bench.Page);
        Assert.Matches("^[A-Za-z0-9-]+$", Path.GetFileName(Directory.GetDirectories(Path.Combine(_bench.Out, "results"))[0]));
    }

    [Fact]
    public void Origins_that_differ_within_a_group_raise_a_warning()
    {
        _bench.Record("a.csv", 1);
        _bench.Record("b.csv", 2);
        string table = _bench.Folder.Write("study.csv", "recording,origin\ndata/a.csv,rise\ndata/b.csv,fall\n");

        var call = Call.Of("batch", table, "--command", "phase", "--signal", "V", "--out", _bench.Out);

        Assert.Contains("warning: The mean waveform of data/b.csv lies", call.Error);
        Assert.Contains("origins-differ", _bench.Page);
    }

    private static double Real(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
}
