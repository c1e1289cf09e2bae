using PhaseFit.PhaseEstimation;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Picking;

/// <summary>A recording's oscillators and its stimulus, if any; whether that is a guess from the data; and their roles.</summary>
internal sealed record Picked(IReadOnlyList<Oscillator> Oscillators, Signal? Stimulus, bool IsGuess, ChannelRoles Roles);

/// <summary>
/// Fills the roles that the user left open, from the channels' names and else from their data, and logs each pick.
/// </summary>
internal sealed class ChannelPicker(AnalysisJob job, JobLog log)
{
    private readonly ChannelSource _source = new(job.Path, job.Reading);

    public Picked Pick()
    {
        var roles = WithNamedStimulus(ChannelRoles.Given(_source, job, job.Stimulus));
        if (roles.Signal is null && (roles.Second is not null || job.Method is ThresholdPhase { Level: not null }))
            throw new InputException("--second-signal and --threshold belong to one channel. Name it with --signal.");
        if (roles is { Signal: not null, Stimulus: not null })
        {
            var channels = _source.Read(roles, log);
            var phase = Phasing.Of(job, channels, events: null, log);
            return new([Oscillator.Of(phase, channels.Signal, channels.Stimulus)], channels.Stimulus, IsGuess: false, roles);
        }

        if (roles.Signal is null && roles.Free(_source).Length == 0)
            throw new InputException($"The only channel, {roles.Stimulus}, is the stimulus. Give events with 'prc --events'.");
        var recording = _source.Read(channels: null, log);
        return roles.Signal is null ? WithOpenSignal(recording, roles) : WithOpenStimulus(recording, roles);
    }

    private ChannelRoles WithNamedStimulus(ChannelRoles roles)
    {
        int[] free = roles.Free(_source), named = Array.FindAll(free, i => NameHints.IsStimulus(_source.Names[i]));
        if (roles.Stimulus is not null || named.Length != 1 || (roles.Signal is null && free.Length == 1))
            return roles;
        log.Pick("stimulus", _source.WordFor(named[0]), "Its name says so.");
        return roles with { Stimulus = _source.WordFor(named[0]) };
    }

    private Picked WithOpenStimulus(Recording recording, ChannelRoles roles)
    {
        var channels = new Channels(recording[roles.Signal!], roles.Second is null ? null : recording[roles.Second], null, []);
        var phase = Phasing.MethodFor(job, channels.Second, forResponse: false).Estimate(channels.Signal!);
        var stimulus = Guess(Survey(recording, roles, new AutomaticPhase()), phase);
        if (stimulus is null)
            log.Warn(phase.Warnings);
        else
            phase = Phasing.Of(job, channels with { Stimulus = stimulus.Signal }, events: null, log);
        var oscillator = Oscillator.Of(phase, channels.Signal, stimulus?.Signal);
        return new([oscillator], stimulus?.Signal, IsGuess: true, roles with { Stimulus = stimulus?.Word });
    }

    private Picked WithOpenSignal(Recording recording, ChannelRoles roles)
    {
        var candidates = Survey(recording, roles, Phasing.MethodFor(job, second: null, forResponse: roles.Stimulus is not null));
        var guessed = roles.Stimulus is null ? Guess(candidates, known: null) : null;
        if (guessed is not null)
        {
            // Now that a response is wanted, the automatic method may time the cycles in another way.
            var method = Phasing.MethodFor(job, second: null, forResponse: true);
            roles = roles with { Stimulus = guessed.Word };
            candidates.Remove(guessed);
            candidates = candidates.ConvertAll(each => each.Phase is null ? each : Candidate.Of(each.Word, each.Signal, method));
        }

        var stimulus = roles.Stimulus is null ? null : recording[roles.Stimulus];
        var (signals, reason) = SignalChoice.Among(candidates);
        log.Pick("signal", Listed([.. signals.Select(signal => signal.Word)]), reason);
        foreach (var signal in signals)
            log.Warn(signal.Phase!.Warnings, signal.Signal.Name);
        Oscillator[] oscillators = [.. signals.Select(signal => Oscillator.Of(signal.Phase!, signal.Signal, stimulus))];
        return new(oscillators, stimulus, guessed is not null, roles with { Signal = signals is [var only] ? only.Word : null });
    }

    private List<Candidate> Survey(Recording recording, ChannelRoles roles, PhaseEstimator method)
    {
        int[] free = roles.Free(_source);
        List<Candidate> candidates = [];
        foreach (int index in free)
        {
            log.Step("Looking at the channels", (double)candidates.Count / free.Length);
            candidates.Add(Candidate.Of(_source.WordFor(index), recording.Channels[index], method));
        }

        return candidates;
    }

    private Candidate? Guess(List<Candidate> candidates, Phase? known)
    {
        var guess = StimulusGuess.Among(candidates, known);
        if (guess is null)
        {
            log.Pick("stimulus", null, "Neither the names nor the data single out a stimulus, so no response is fitted.");
            return null;
        }

        log.Pick("stimulus", guess.Channel.Word, $"The names do not settle it, and this channel {guess.Looks}.");
        log.Warn([guess.Warning]);
        return guess.Channel;
    }
}
