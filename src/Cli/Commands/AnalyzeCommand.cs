using System.CommandLine;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Commands;

internal sealed class AnalyzeCommand : JobCommand
{
    private readonly FileArgument _file = new("The recording: a file, or a folder of one-channel files.");
    private readonly PhaseOptions _phase = new();
    private readonly FitOptions _fit = new();
    private readonly ReadingOptions _reading = new();

    public AnalyzeCommand(Screen screen)
        : base("analyze", "Pick the channels and the analyses, run them, and say what was picked. Start here.", screen)
    {
        Arguments.Add(_file);
        Add([_phase.Signal, _fit.Stimulus, _fit.Replicates, .. OutputOptions, .. _phase.Tuning, .. _fit.Tuning,
            .. _reading.All]);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("From a recording to a report, with no settings", "analyze recording.csv"),
        new("Override one pick and leave the rest", "analyze recording.csv --signal V2"),
        new("A file without times, sampled at 5 kHz", "analyze scope.txt --rate 5000 --out results"),
    ];

    protected override Job JobFor(ParseResult call) => _phase.Apply(call, new AnalysisJob(_file.Required(call))
    {
        Reading = _reading.From(call),
        Stimulus = _fit.Stimulus.Text(call),
        Replicates = _fit.ReplicatesFrom(call),
        Estimator = _fit.EstimatorFrom(call),
    });
}
