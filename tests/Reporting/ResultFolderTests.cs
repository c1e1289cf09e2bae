using PhaseFit.Reporting.Json;
using PhaseFit.Reporting.Output;
using PhaseFit.Support;

namespace PhaseFit.Reporting.Tests;

public sealed class ResultFolderTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string Out => _folder.PathOf("out");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Stale_files_go_and_the_users_own_stay()
    {
        new Example().Report().Write(Out);
        _folder.Write("out/notes.svg", "mine");

        new Example { HasResponse = false }.Report().Write(Out);

        Assert.Equal(ResultReader.FilesIn(Out).Append("notes.svg").Order(), Contents().Keys.Order());
        Assert.DoesNotContain("z.svg", Contents().Keys);
        Assert.Equal("mine", Contents()["notes.svg"]);
    }

    [Fact]
    public void A_failure_while_writing_leaves_the_earlier_result_whole()
    {
        var before = Earlier();
        OutputFile[] files = [OutputFile.Text("z.csv", text => text.Write("new")),
            new(Result.FileName, _ => throw new IOException("Full."))];

        Assert.Throws<InputException>(() => new ResultFolder(Out, []).Replace(files));

        Assert.Equal(before, Contents());
    }

    [Fact]
    public void A_failure_while_swapping_is_undone()
    {
        var before = Earlier();
        OutputFile[] files =
        [
            OutputFile.Text("z.csv", text => text.Write("new")),
            OutputFile.Text("late.csv", _ => _folder.Write("out/late.csv", "made meanwhile")),
            OutputFile.Text(Result.FileName, text => text.Write("""{"formatVersion": 1, "files": ["z.csv", "late.csv"]}""")),
        ];

        Assert.Throws<InputException>(() => new ResultFolder(Out, []).Replace(files));

        Assert.Equal(new(before) { ["late.csv"] = "made meanwhile" }, Contents());
    }

    [Fact]
    public void The_next_run_restores_a_result_whose_swap_was_killed()
    {
        var before = Earlier();
        string work = Path.Combine(Out, ResultFolder.WorkName);
        Directory.CreateDirectory(Path.Combine(work, "earlier"));
        foreach (string name in before.Keys)
            File.Move(Path.Combine(Out, name), Path.Combine(work, "earlier", name));
        _folder.Write(Path.Combine(work, "new", Result.FileName), """{"formatVersion": 1, "files": ["z.csv", "other.csv"]}""");
        _folder.Write("out/z.csv", "new");
        _folder.Write("out/other.csv", "new");

        Report.CheckFolder(Out, []);

        Assert.Equal(before, Contents());
    }

    [Theory]
    [InlineData("z.svg")]
    [InlineData("result.json")]
    public void A_users_file_under_one_of_our_names_is_not_replaced(string name)
    {
        _folder.Write($"out/{name}", "mine");

        Assert.Contains("is in the way", Assert.Throws<InputException>(() => new Example().Report().Write(Out)).Message);

        Assert.Equal(new() { [name] = "mine" }, Contents());
    }

    [Fact]
    public void An_input_is_not_replaced_even_where_an_earlier_result_wrote_it()
    {
        var before = Earlier();
        var report = new Example { Inputs = [Path.Combine(Out, "..", "out", "events.csv")] }.Report();

        Assert.Contains("its own input", Assert.Throws<InputException>(() => report.Write(Out)).Message);

        Assert.Equal(before, Contents());
    }

    [Fact]
    public void An_input_is_known_through_links()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need privileges on Windows.");
        Earlier();
        Directory.CreateSymbolicLink(_folder.PathOf("alias"), Out);
        File.CreateSymbolicLink(_folder.PathOf("spikes.txt"), _folder.PathOf("alias/events.csv"));

        Assert.Throws<InputException>(() => Report.CheckFolder(Out, [_folder.PathOf("spikes.txt")]));
    }

    [Fact]
    public void An_earlier_results_list_cannot_reach_outside_its_folder()
    {
        string outside = _folder.Write("data.csv", "mine");
        _folder.Write("out/result.json", """{"formatVersion": 1, "files": ["../data.csv", ".."]}""");

        new Example().Report().Write(Out);

        Assert.Equal("mine", File.ReadAllText(outside));
    }

    [Fact]
    public void A_check_leaves_no_folder_behind()
    {
        Report.CheckFolder(_folder.PathOf("a/b/c"), []);

        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public void A_folder_that_cannot_be_made_is_refused() =>
        Assert.Contains("--out",
            Assert.Throws<InputException>(() => Report.CheckFolder(_folder.Write("file", "") + "/out", [])).Message);

    private Dictionary<string, string> Earlier()
    {
        new Example().Report().Write(Out);
        return Contents();
    }

    private Dictionary<string, string> Contents() =>
        Directory.GetFileSystemEntries(Out)
            .ToDictionary(Path.GetFileName, path => File.Exists(path) ? File.ReadAllText(path) : "a folder");
}
