using System.CommandLine;
using System.Runtime.InteropServices;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Reporting;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Commands;

/// <summary>A command that runs a job, writes its report and prints a summary.</summary>
internal abstract class JobCommand : ExplainedCommand
{
    private readonly ValueOption _out =
        new("--out", "DIR", "The folder for the results. [default: named after the input, ending in -phasefit]");
    private readonly ValueOption _grid = new("--grid", "N", "The number of phases at which curves are written. [default: 256]");
    private readonly Screen _screen;

    protected JobCommand(string name, string description, Screen screen)
        : base(name, description)
    {
        _screen = screen;
        SetAction(Run);
    }

    protected IEnumerable<Option> OutputOptions => [_out, _grid];

    public Job JobWithGrid(ParseResult call)
    {
        var job = JobFor(call);
        job = job with { Grid = _grid.Whole(call, Job.SmallestGrid, Job.LargestGrid) ?? job.Grid };
        return Options.OfType<WindowsOption>().FirstOrDefault()?.Around(call, job) ?? job;
    }

    /// <exception cref="InputException">The options do not go together.</exception>
    protected abstract Job JobFor(ParseResult call);

    /// <summary>Writing takes a moment, so an interruption waits for it and leaves nothing half-done.</summary>
    private static void WriteUninterrupted(Report report, string folder)
    {
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = true);
        report.Write(folder);
    }

    private int Run(ParseResult call)
    {
        var job = JobWithGrid(call);
        string folder = _out.Text(call) ?? job.Stem + "-phasefit";
        Report.CheckFolder(folder, job.Inputs);

        Report report;
        using (var progress = new ProgressLine(_screen))
        {
            report = job.Run(progress);
            progress.Report(new JobStep("Writing the report"));
            WriteUninterrupted(report, folder);
        }

        _screen.Warn(report.Result.Warnings);
        Summary.Print(report, folder, _screen);
        return App.Done;
    }
}
