using System.CommandLine;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Commands;

internal sealed class PrcCommand : JobCommand
{
    private readonly FileArgument _file =
        new("The recording. Leave it out with --trials, or with two lists of times.", isOptional: true);
    private readonly ValueOption _trials =
        new("--trials", "LIST", "Pool the trials in a CSV list: columns recording and, optionally, events.");
    private readonly PhaseOptions _phase = new();
    private readonly FitOptions _fit = new();
    private readonly ReadingOptions _reading = new();

    public PrcCommand(Screen screen)
        : base("prc", "Fit and check the phase sensitivity Z(θ) to a stimulus.", screen)
    {
        Arguments.Add(_file);
        Add([_phase.Signal, _fit.Stimulus, _phase.Events, _fit.StimulusTimes, _trials, _fit.Replicates, .. OutputOptions,
            .. _phase.Tuning, .. _fit.Tuning, .. _reading.WithEvents]);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("How the channel V2 responds to the channel Stimulus", "prc recording.csv --signal V2 --stimulus Stimulus"),
        new("The phase from spike times", "prc drive.csv --events spikes.txt --stimulus current"),
        new("From two lists of times", "prc --events spikes.txt --stimulus-times pulses.txt"),
        new("One Z from many trials", "prc --trials trials.csv --stimulus current"),
        new("Two stimuli, fitted together", "prc recording.csv --signal V --stimulus light,heat"),
        new("Pulse by pulse", "prc recording.csv --signal V2 --stimulus Stimulus --estimator direct"),
    ];

    protected override Job JobFor(ParseResult call)
    {
        var (reading, stimulus, estimator) = (_reading.From(call), _fit.Stimulus.Text(call), _fit.EstimatorFrom(call));
        if (_trials.Text(call) is null && _fit.PulseListFrom(call) is { } job)
        {
            if (_file.Optional(call) is null)
                _phase.Signal.Refuse(call, "needs a recording. Give its file too");
            job = job with { Path = _file.Optional(call), Events = _phase.EventsFrom(call), Reading = reading };
            return _phase.Apply(call, job);
        }

        if (_trials.Text(call) is not { } list)
        {
            return _phase.Apply(call, new ResponseJob(_file.Required(call))
            {
                Reading = reading,
                Stimulus = stimulus,
                Estimator = estimator,
                Replicates = _fit.ReplicatesFrom(call),
                Events = _phase.EventsFrom(call),
            });
        }

        if (_file.Optional(call) is not null)
            throw new InputException("Give either a recording or --trials, not both.");
        _fit.Replicates.Refuse(call, "does not go with --trials. List each replicate as a trial of its own");
        _phase.Events.Refuse(call, "does not go with --trials. Put the files in the list's column 'events'");
        return _phase.Apply(call, new PooledResponseJob(list)
        {
            Reading = reading,
            Stimulus = stimulus,
            StimulusTimes = _fit.StimulusTimes.Text(call),
            Estimator = estimator,
        });
    }
}
