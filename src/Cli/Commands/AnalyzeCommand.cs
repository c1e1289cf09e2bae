using System.CommandLine;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Workflows;
using PhaseFit.Workflows.Pooling;

namespace PhaseFit.Cli.Commands;

internal sealed class AnalyzeCommand : JobCommand
{
    private readonly FileArgument _file =
        new("The recording: a file, or a folder of one-channel files. It may be left out with --events.", isOptional: true);
    private readonly PhaseOptions _phase = new();
    private readonly FitOptions _fit = new();
    private readonly ReadingOptions _reading = new();

    public AnalyzeCommand(Screen screen)
        : base("analyze", "Pick the channels and the analyses, run them, and say what was picked. Start here.", screen)
    {
        Arguments.Add(_file);
        Add([_phase.Signal, _fit.Stimulus, _phase.Events, _fit.StimulusTimes, _fit.Replicates, .. OutputOptions,
            .. _phase.Tuning, .. _fit.Tuning, .. _reading.WithEvents]);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("From a recording to a report, with no settings", "analyze recording.csv"),
        new("Override one pick and leave the rest", "analyze recording.csv --signal V2"),
        new("A file without times, sampled at 5 kHz", "analyze scope.txt --rate 5000 --out results"),
        new("From two lists of times", "analyze --events spikes.txt --stimulus-times pulses.txt"),
    ];

    protected override Job JobFor(ParseResult call)
    {
        string? events = _phase.EventsFrom(call);
        if (events is not null && _file.Optional(call) is null)
            return WithoutRecording(call, events);
        return _phase.Apply(call, new AnalysisJob(_file.Required(call))
        {
            Reading = _reading.From(call),
            Stimulus = _fit.Stimulus.Text(call),
            Events = events,
            StimulusTimes = _fit.PulseListFrom(call)?.StimulusTimes,
            Replicates = _fit.ReplicatesFrom(call),
            Estimator = _fit.EstimatorFrom(call),
        });
    }

    // Lists alone leave nothing to pick.
    private Job WithoutRecording(ParseResult call, string events)
    {
        foreach (var channel in (ValueOption[])[_phase.Signal, _fit.Stimulus, _fit.Replicates])
            channel.Refuse(call, "needs a recording. Give its file too");
        var reading = _reading.From(call);
        if (_fit.PulseListFrom(call) is { } pulsed)
            return pulsed with { Events = events, Reading = reading };
        string[] files = File.Exists(events) ? [events] : _phase.Events.List(call)!;
        return Train.Several([.. files.Select(path => new Train(path))], isAlone: true, reading).Length > 1
            ? new CouplingJob(null) { Events = files, Reading = reading }
            : new EventPhaseJob(events) { Reading = reading };
    }
}
