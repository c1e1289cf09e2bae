using System.CommandLine;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Commands;

internal sealed class PhaseCommand : JobCommand
{
    private readonly FileArgument _file = new("The recording. It may be left out with --events.", isOptional: true);
    private readonly PhaseOptions _phase = new();
    private readonly ReadingOptions _reading = new();

    public PhaseCommand(Screen screen)
        : base("phase", "Find one oscillator's phase, period and mean waveform.", screen)
    {
        Arguments.Add(_file);
        Add([_phase.Signal, _phase.Events, .. OutputOptions, .. _phase.Tuning, .. _reading.WithEvents]);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("The phase of one channel", "phase recording.csv --signal V2"),
        new("Choose the method, and put phase 0 at the peak", "phase recording.csv --signal 1 --method hilbert --origin maximum"),
        new("The angle in the plane of two channels", "phase recording.csv --signal x --second-signal y"),
        new("From spike times alone", "phase --events spikes.txt"),
    ];

    protected override Job JobFor(ParseResult call)
    {
        string? events = _phase.EventsFrom(call);
        if (events is null || _file.Optional(call) is not null)
            return _phase.Apply(call, new PhaseJob(_file.Required(call)) { Reading = _reading.From(call), Events = events });
        _phase.Signal.Refuse(call, "needs a recording. Give its file too");
        return new EventPhaseJob(events) { Reading = _reading.From(call) };
    }
}
