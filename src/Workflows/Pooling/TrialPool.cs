using PhaseFit.Inference;
using PhaseFit.PhaseEstimation;
using PhaseFit.PhaseEstimation.Sweeps;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Figures;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Pooling;

/// <summary>One oscillator in one or more trials. Of each it keeps the phase and the stimuli, but not the signal.</summary>
internal sealed class TrialPool
{
    /// <summary>What warnings call an oscillator that is known only by its events, in several files.</summary>
    private const string Unnamed = "the oscillator";

    private readonly List<PhaseTrial> _phases = [];
    private readonly List<List<StimulusTrial>> _stimuli = [];
    private readonly SharedOrigin _origin = new();
    private readonly RecordingJob _job;
    private readonly ChannelRoles _roles;
    private readonly JobLog _log;
    private Traces? _traces;
    private Units? _units;

    /// <param name="job">Its options for the phase.</param>
    /// <param name="roles">The channels that each trial holds.</param>
    /// <param name="trials">Read one at a time, unless they are short.</param>
    /// <param name="log">Hears of the progress and the warnings.</param>
    /// <param name="mayJoin">False for trials that are not sweeps of one oscillator, and so share no frequency.</param>
    /// <exception cref="UnanswerableException">No trial gives a phase.</exception>
    public TrialPool(RecordingJob job, ChannelRoles roles, IEnumerable<TrialInput> trials, JobLog log, bool mayJoin = true)
    {
        (_job, _roles, _log) = (job, roles, log);
        using var rest = trials.GetEnumerator();
        List<TrialInput> held = [];
        while (mayJoin && held.Count < ShortSweeps.Fewest && held.TrueForAll(IsSmall) && rest.MoveNext())
            held.Add(rest.Current);
        if (held.Count == ShortSweeps.Fewest && ShortSweeps.Suit(held, roles, job))
            TakeSweeps([.. held, .. Remaining(rest)]);
        else
            TakeEach(held.Concat(Remaining(rest)));
        Oscillator = new(_phases[0].Phase.Name is not Unnamed and var name ? name : "events", _phases, _traces!);

        static bool IsSmall(TrialInput trial) => trial.Signals.All(signal => signal.Time.Count <= ShortSweeps.MostSamples);
    }

    public Oscillator Oscillator { get; }

    /// <summary>Under the first stimulus; empty without one.</summary>
    public IReadOnlyList<StimulusTrial> Trials => _stimuli.FirstOrDefault() ?? [];

    /// <summary>The oscillator, and its response to each stimulus.</summary>
    public Chapter[] Fit(ResponseEstimator estimator) =>
        [new PhaseChapter([Oscillator]), new ResponseChapter(Fitting.Together(Oscillator, _stimuli, estimator, _log))];

    private static IEnumerable<TrialInput> Remaining(IEnumerator<TrialInput> trials)
    {
        while (trials.MoveNext())
            yield return trials.Current;
    }

    private static string NameOf(TrialInput trial, Signal? signal) =>
        signal?.Name ?? (trial.Label is null || trial.Sweep is not null ? trial.Events[0].Name : Unnamed);

    private void TakeEach(IEnumerable<TrialInput> trials)
    {
        var trialLog = new TrialLog(_log);
        trialLog.TakeAll(trials, trial =>
        {
            if (trial.Label is null)
                _log.Step("Finding the phase");
            trialLog.Warn(trial, Take(trial).Warnings);
        });
    }

    private Phase Take(TrialInput trial)
    {
        var channels = _roles.Assign(trial.Signals);
        RequireSameUnits(trial);
        Signal[] stimuli = _roles.StimuliOf(trial);
        var first = stimuli.FirstOrDefault();
        var method = Phasing.MethodFor(_job, channels.Second, forResponse: first is not null);
        var phase = trial.Events is [var events]
            ? new EventPhase { IsPooled = trial.Label is not null }.Estimate(events.Renamed(NameOf(trial, channels.Signal)))
            : trial.Label is null
                ? method.Estimate(Cleaned(), first)
                : _origin.Estimate(method, Cleaned(), first);
        _phases.Add(PhaseTrial.Of(trial.Number, phase, trial.Signals.Concat(stimuli).FirstOrDefault()?.Time));
        AddStimuli(stimuli.Select(stimulus => new StimulusTrial(phase, stimulus)));
        _traces ??= Traces.Of(_phases[0], channels.Signal, first);
        return phase;

        // The method itself takes out the first stimulus's artefact.
        Signal Cleaned() => Phasing.WithoutArtefacts(channels.Signal!, stimuli.Skip(1), leastPeriod: 0);
    }

    // Trials that share no rhythm may still each have one.
    private void TakeSweeps(TrialInput[] trials)
    {
        ShortSweeps joined;
        _log.Step("Finding the phase");
        try
        {
            joined = ShortSweeps.Join(trials, _roles, _job.Method, NameOf(trials[0], _roles.Assign(trials[0].Signals).Signal));
        }
        catch (UnanswerableException together)
        {
            try
            {
                TakeEach(trials);
            }
            catch (UnanswerableException singly)
            {
                throw new UnanswerableException($"{together.Message} {singly.Message}");
            }

            // Among many sweeps of noise, a few show a rhythm by chance.
            if (_phases.Count <= trials.Length / 10)
                throw;
            _log.Warn([WarningKind.TrialLeftOut.Raise($"{together.Message} So each was taken by itself, and where those with few "
                + "cycles are left out, the period comes out too short.")]);
            return;
        }

        new TrialLog(_log).TakeAll(trials, RequireSameUnits);
        _log.Warn(joined.Phase.Warnings);
        AddStimuli(joined.Stimuli.Select(stimulus => new StimulusTrial(joined.Phase, stimulus) { Sweeps = joined.Clock }));
        foreach (var (sweep, phase) in SweepPhase.Split(joined.Phase, joined.Clock))
        {
            var trial = trials[sweep];
            _phases.Add(PhaseTrial.Of(trial.Number, phase, joined.Clock.Sweeps[sweep]));
            _traces ??= Traces.Of(_phases[0], _roles.Assign(trial.Signals).Signal, _roles.StimuliOf(trial).FirstOrDefault());
        }
    }

    private void AddStimuli(IEnumerable<StimulusTrial> trials)
    {
        foreach (var (j, trial) in trials.Index())
        {
            if (j == _stimuli.Count)
                _stimuli.Add([]);
            _stimuli[j].Add(trial);
        }
    }

    private void RequireSameUnits(TrialInput trial)
    {
        Signal[] channels = [.. _roles.StimuliOf(trial).Append(_roles.Assign(trial.Signals).Signal).OfType<Signal>()];
        _units ??= new(trial.Number, [.. channels.Select(channel => channel.Unit)]);
        foreach (var (channel, unit) in channels.Zip(_units.Each))
        {
            if (Plain(channel.Unit) != Plain(unit))
            {
                throw new InputException(Invariant(
                    $"{channel.Name} has {Named(channel.Unit)}, but {Named(unit)} in trial {_units.Trial}. Use one unit."));
            }
        }

        // Micro is written as the micro sign, as the Greek letter or as u.
        static string Plain(string unit) => unit.Replace('\u00B5', 'u').Replace('\u03BC', 'u');

        static string Named(string unit) => unit.Length == 0 ? "no unit" : $"the unit {unit}";
    }

    private sealed record Units(int Trial, string[] Each);
}
