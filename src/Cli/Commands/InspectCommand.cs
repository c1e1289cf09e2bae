using System.CommandLine;
using System.Text;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Ingest;
using PhaseFit.Reporting.Json;

namespace PhaseFit.Cli.Commands;

internal sealed class InspectCommand : ExplainedCommand
{
    private readonly FileArgument _file = new("The recording: a file, or a folder of one-channel files.");
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON, for programs." };
    private readonly ReadingOptions _reading = new();
    private readonly Screen _screen;

    public InspectCommand(Screen screen)
        : base("inspect", "List a file's channels, and say how it was read.")
    {
        _screen = screen;
        Arguments.Add(_file);
        Add([_json, .. _reading.WithoutWindow]);
        SetAction(Run);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("See the channels' names, units and ranges", "inspect recording.csv"),
        new("Settle what the file leaves open, and print JSON", "inspect export.txt --decimal comma --json"),
    ];

    private static string[] Row(ChannelSummary channel, int number) =>
    [
        Invariant($"{number}"), channel.Name, channel.Unit, Invariant($"{channel.Samples:N0}"),
        Invariant($"{channel.Missing:N0}"), Cell(channel.SampleRateHz), Cell(channel.Mean),
        Cell(channel.Minimum), Cell(channel.Maximum),
    ];

    private static string Cell(double? value) => value is { } number ? Number(number, 5) : "-";

    private int Run(ParseResult call)
    {
        string path = _file.Required(call);
        FileSummary summary;
        using (var progress = new ProgressLine(_screen))
            summary = RecordingFile.Inspect(path, _reading.From(call), progress.Of($"Reading {Path.GetFileName(path)}"));

        _screen.Warn(summary.Warnings);
        if (call.GetValue(_json))
            PrintJson(summary);
        else
            Print(summary, Path.GetFileName(path));
        return App.Done;
    }

    private void PrintJson(FileSummary summary)
    {
        using var bytes = new MemoryStream();
        SummaryWriter.Write(summary, bytes);
        Array.ForEach(Encoding.UTF8.GetString(bytes.ToArray()).TrimEnd().Split('\n'), _screen.Line);
    }

    private void Print(FileSummary summary, string name)
    {
        string segments = summary.Segments == 1 ? "" : $" in {Counted(summary.Segments, "segment")}";
        _screen.Paragraph($"{name}: {summary.Format}, {Counted(summary.Channels.Count, "channel")}{segments}.");
        _screen.Line("");
        string[] header = ["#", "Channel", "Unit", "Samples", "Missing", "Rate (Hz)", "Mean", "Minimum", "Maximum"];
        _screen.Table([header, .. summary.Channels.Zip(summary.Numbers, Row)], textColumns: 3);
        if (summary.Events.Count > 0)
        {
            _screen.Line("");
            string[] kinds = [.. summary.Events.Select(events => Invariant($"{events.Name} ({events.Count:N0})"))];
            _screen.Paragraph($"{Listed(kinds, most: 20)}.", "Events: ");
        }

        if (summary.Findings.Count > 0)
            _screen.Line("");
        foreach (string finding in summary.Findings)
            _screen.Paragraph(finding);
    }
}
