using PhaseFit.Inference;
using PhaseFit.PhaseEstimation;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Figures;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Pooling;

/// <summary>One oscillator in one or more trials. Of each it keeps the phase and the stimulus, but not the signal.</summary>
internal sealed class TrialPool
{
    /// <summary>What warnings call an oscillator that is known only by its events, in several files.</summary>
    private const string Unnamed = "the oscillator";

    private readonly List<PhaseTrial> _phases = [];
    private readonly List<StimulusTrial> _trials = [];
    private readonly SharedOrigin _origin = new();
    private Traces? _traces;
    private Units? _units;

    /// <param name="job">Its options for the phase.</param>
    /// <param name="roles">The channels that each trial holds.</param>
    /// <param name="trials">Read one at a time.</param>
    /// <param name="log">Hears of the progress and the warnings.</param>
    /// <exception cref="UnanswerableException">No trial gives a phase.</exception>
    public TrialPool(RecordingJob job, ChannelRoles roles, IEnumerable<TrialInput> trials, JobLog log)
    {
        var trialLog = new TrialLog(log);
        trialLog.TakeAll(trials, trial =>
        {
            if (trial.Label is null)
                log.Step("Finding the phase");
            trialLog.Warn(trial, Take(job, roles.Assign(trial.Signals), trial).Warnings);
        });
        Oscillator = new(_phases[0].Phase.Name is not Unnamed and var name ? name : "events", _phases, _traces!);
    }

    public Oscillator Oscillator { get; }

    /// <summary>Empty without a stimulus.</summary>
    public IReadOnlyList<StimulusTrial> Trials => _trials;

    private Phase Take(RecordingJob job, Channels channels, TrialInput trial)
    {
        RequireSameUnits(channels, trial);
        var method = Phasing.MethodFor(job, channels.Second, forResponse: channels.Stimulus is not null);
        var phase = trial.Events is [var events]
            ? new EventPhase { IsPooled = trial.Label is not null }
                .Estimate(events.Renamed(channels.Signal?.Name ?? (trial.Label is null ? events.Name : Unnamed)))
            : trial.Label is null
                ? method.Estimate(channels.Signal!, channels.Stimulus)
                : _origin.Estimate(method, channels.Signal!, channels.Stimulus);
        _phases.Add(PhaseTrial.Of(trial.Number, phase, trial.Signals[0].Time));
        if (channels.Stimulus is not null)
            _trials.Add(new(phase, channels.Stimulus));
        _traces ??= Traces.Of(_phases[0], channels.Signal, channels.Stimulus);
        return phase;
    }

    private void RequireSameUnits(Channels channels, TrialInput trial)
    {
        _units ??= new(trial.Number, channels.Signal?.Unit, channels.Stimulus?.Unit);
        Require(channels.Stimulus, _units.Stimulus);
        Require(channels.Signal, _units.Signal);

        void Require(Signal? channel, string? unit)
        {
            if (channel is not null && Plain(channel.Unit) != Plain(unit!))
            {
                throw new InputException(
                    Invariant(
                        $"{channel.Name} has {Named(channel.Unit)}, but {Named(unit!)} in trial {_units.Trial}. Use one unit."));
            }
        }

        // Micro is written as the micro sign, as the Greek letter or as u.
        static string Plain(string unit) => unit.Replace('\u00B5', 'u').Replace('\u03BC', 'u');

        static string Named(string unit) => unit.Length == 0 ? "no unit" : $"the unit {unit}";
    }

    private sealed record Units(int Trial, string? Signal, string? Stimulus);
}
