using System.Diagnostics;
using PhaseFit.Cli.Terminal;
using PhaseFit.Support;

namespace PhaseFit.Cli.Tests;

public class TerminalTests
{
    [Theory]
    [InlineData("analyze")]
    [InlineData("inspect")]
    [InlineData("phase")]
    [InlineData("prc")]
    public void Each_command_has_help_with_examples(string command)
    {
        var call = Call.Of(command, "--help");

        Assert.Equal((0, ""), (call.Code, call.Error));
        Assert.Contains($"\n  phasefit {command} ", call.Output.Split("Examples:")[1]);
        Assert.Contains($"\n  phasefit {command} ", Call.Of().Output.Split("Examples:")[1]);
    }

    [Fact]
    public void The_version_is_three_numbers() => Assert.Matches(@"^\d+\.\d+\.\d+\n$", Call.Of("--version").Output);

    [Fact]
    public void A_fault_of_ours_is_exit_1_and_asks_for_a_report()
    {
        var call = Call.Of(screen => App.Guarded(screen, () => throw new InvalidOperationException("Oops.")));

        Assert.Equal(1, call.Code);
        Assert.Contains("Please report it", call.Error);
        Assert.Contains("Oops.", call.Error);
    }

    [Fact]
    public void A_refusal_from_parallel_work_keeps_its_exit_code() => Assert.Equal(
        new(3, "", "error: Too few.\n"),
        Call.Of(screen => App.Guarded(screen, () => throw new AggregateException(new UnanswerableException("Too few.")))));

    [Fact]
    public void A_pipe_gets_one_line_for_each_step() => Assert.Equal("Reading…\nFitting…\n", Call.Of(ShowProgress).Error);

    [Fact]
    public void A_terminal_gets_one_line_that_is_wiped() =>
        Assert.Matches(@"^\rReading… 25% \(\d+ s\)\rReading… 50% \(\d+ s\)\rFitting… \(\d+ s\) +\r +\r$",
            Call.Of(ShowProgress, true).Error);

    private static int ShowProgress(Screen screen)
    {
        using var line = new ProgressLine(screen, patienceMs: Timeout.Infinite);
        foreach (var step in new Workflows.JobStep[] { new("Reading", 0.25), new("Reading", 0.5), new("Fitting") })
        {
            line.Report(step);
            line.Show();
        }

        return 0;
    }

    [Fact]
    public void A_full_standard_output_is_named()
    {
        using var full = new FullStream();
        using var output = StandardWriter.ForOutput(full);
        using var error = new StringWriter();

        Assert.Equal(App.BadInput, App.Run(["models"], new(output, error)));
        Assert.StartsWith("error: Cannot write to standard output: No space", error.ToString());
    }

    [Fact]
    public void A_temporary_folder_that_cannot_be_written_is_named()
    {
        using var folder = new ScratchFolder();
        var start = Call.AsProcess("inspect", folder.Write("runs.csv", "time,v Run 1,v Run 2\n0,5,7\n1,4,8\n"));
        start.Environment["TMPDIR"] = start.Environment["TMP"] = folder.PathOf("absent");
        using var process = Process.Start(start);

        Assert.Contains("error: Cannot write to the temporary folder", process.StandardError.ReadToEnd());
    }

    private sealed class FullStream : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) => throw new IOException("No space left on device");
    }
}
