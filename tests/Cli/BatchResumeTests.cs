using System.Diagnostics;

namespace PhaseFit.Cli.Tests;

public sealed class BatchResumeTests : IDisposable
{
    private readonly StudyBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void A_second_run_does_only_what_changed_in_content_or_options()
    {
        string a = _bench.Record("a.csv", 1), b = _bench.Record("b.csv", 2);
        Assert.Contains("2 analysed, 0 up to date", _bench.Batch().Output);

        File.SetLastWriteTimeUtc(a, new(2001, 1, 1, 0, 0, 0, DateTimeKind.Utc));
        Assert.Contains("0 analysed, 2 up to date", _bench.Batch("--jobs", "1").Output);

        var written = File.GetLastWriteTimeUtc(b);
        File.SetLastWriteTimeUtc(_bench.Record("b.csv", 3), written);
        Assert.Contains("1 analysed, 1 up to date", _bench.Batch().Output);

        File.WriteAllText(Path.Combine(_bench.Out, _bench.Table("summary.csv")[0][12], "report.html"), "<!DOC");
        Assert.Contains("1 analysed, 1 up to date", _bench.Batch().Output);

        Assert.Contains("2 analysed, 0 up to date", _bench.Batch("--seed", "2").Output);

        string moved = _bench.Folder.PathOf("moved");
        Directory.Move(_bench.Data, moved);
        Assert.Contains("0 analysed, 2 up to date", Call.Of("batch", moved, "--out", _bench.Out, "--seed", "2").Output);
    }

    [Fact]
    public void A_recording_that_breaks_leaves_the_summary_but_keeps_its_result()
    {
        string path = _bench.Record("a.csv", 1);
        _bench.Batch();

        File.WriteAllText(path, "");
        Assert.Equal(2, _bench.Batch().Code);
        Assert.Empty(_bench.Table("curves.csv"));

        _bench.Record("a.csv", 1);
        Assert.Contains("0 analysed, 1 up to date", _bench.Batch().Output);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("{\"formatVer")]
    public void A_result_whose_JSON_is_lost_or_cut_is_made_again_and_the_users_note_stays(string json)
    {
        _bench.Record("a.csv", 1);
        _bench.Batch();
        string folder = Path.Combine(_bench.Out, _bench.Table("summary.csv")[0][12]);
        File.WriteAllText(Path.Combine(folder, "note.txt"), "mine");
        var whole = StudyBench.Contents(_bench.Out);
        File.Delete(Path.Combine(folder, "result.json"));
        if (json is not null)
            File.WriteAllText(Path.Combine(folder, "result.json"), json);

        Assert.Contains("1 analysed, 0 up to date, 0 failed", _bench.Batch().Output);
        Assert.Equal(whole, StudyBench.Contents(_bench.Out));
    }

    [Fact]
    public void Output_among_the_recordings_hides_none_and_is_not_taken_for_one()
    {
        _bench.Record("x/a.csv", 1);
        _bench.Record("y/b.csv", 2);
        string inside = Path.Combine(_bench.Data, "x"), beside = Path.Combine(_bench.Data, "out");

        Assert.Contains("2 recordings: 2 analysed", Call.Of("batch", _bench.Data, "--out", inside).Output);
        Assert.Contains("2 recordings: 2 analysed", AllFolders());
        Assert.Contains("2 recordings: 0 analysed, 2 up to date", AllFolders());

        string AllFolders() => Call.Of(["batch", .. Directory.GetDirectories(_bench.Data), "--out", beside]).Output;
    }

    [Fact]
    public void A_killed_run_is_finished_by_the_next_with_the_results_of_an_unbroken_one()
    {
        const int Count = 6;
        for (int i = 0; i < Count; i++)
            _bench.Record($"{i}.csv", i);
        using (var process = Process.Start(Call.AsProcess("batch", _bench.Data, "--out", _bench.Out, "--jobs", "2")))
        {
            while (Finished() < 2 && !process.HasExited)
                Thread.Sleep(10);
            process.Kill();
            process.WaitForExit();
        }

        int finished = Finished();
        string unbroken = _bench.Folder.PathOf("unbroken/out");

        Assert.InRange(finished, 2, Count);
        Assert.Contains($"{Count - finished} analysed, {finished} up to date, 0 failed", _bench.Batch().Output);
        Assert.Equal(0, Call.Of("batch", _bench.Data, "--out", unbroken, "--jobs", "1").Code);
        Assert.Equal(StudyBench.Contents(unbroken), StudyBench.Contents(_bench.Out));

        int Finished() => Directory.Exists(Path.Combine(_bench.Out, "results"))
            ? Directory.GetDirectories(Path.Combine(_bench.Out, "results"))
                .Count(folder => File.Exists(Path.Combine(folder, ".phasefit-done")))
            : 0;
    }

    [Fact]
    public void A_full_disk_is_named_and_leaves_nothing_that_looks_finished()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs /dev/full.");
        _bench.Record("a.csv", 1);
        _bench.Batch();
        string draft = Path.Combine(_bench.Out, _bench.Table("summary.csv")[0][12], ".phasefit-done.part");
        _bench.Record("a.csv", 2);
        File.CreateSymbolicLink(draft, "/dev/full");

        var call = _bench.Batch();

        Assert.Equal(2, call.Code);
        Assert.Contains("No space left on device", call.Error);
        Assert.Equal("failed", _bench.Table("summary.csv")[0][2]);
        File.Delete(draft);
        Assert.Contains("1 analysed, 0 up to date, 0 failed", _bench.Batch().Output);
    }

    [Fact]
    public void A_file_of_the_users_is_not_replaced()
    {
        _bench.Record("a.csv", 1);
        string own = _bench.Folder.Write("out/summary.csv", "mine");

        var call = _bench.Batch();

        Assert.Equal(2, call.Code);
        Assert.Contains("is in the way", call.Error);
        Assert.Equal("mine", File.ReadAllText(own));
    }
}
