using PhaseFit.PhaseEstimation;
using PhaseFit.Workflows.Pooling;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Picking;

/// <summary>What an analysis will work on.</summary>
/// <param name="Segments">The recording, with at least the channels below.</param>
/// <param name="Signals">The oscillators' channels, with their phases where the choice has found those already.</param>
/// <param name="Roles">With the signal only where there is just one.</param>
/// <param name="IsGuess">Whether only its data made a channel the stimulus.</param>
internal sealed record Picked(
    IReadOnlyList<Func<string, Signal>> Segments, IReadOnlyList<(string Word, Phase? Phase)> Signals,
    ChannelRoles Roles, bool IsGuess)
{
    /// <summary>Whether the stimulus is a protocol's command that nobody asked for, so that the phase alone will do.</summary>
    public bool IsUnaskedCommand { get; init; }

    /// <summary>Where the signals were left open: those that were picked, and the channels without a rhythm.</summary>
    public IReadOnlyList<OpenChannel> Surveyed { get; init; } = [];
}

/// <summary>
/// Fills the roles that the user left open, from the channels' names and else from their data, and logs each pick. Of several
/// segments it looks at the longest.
/// </summary>
internal sealed class ChannelPicker(AnalysisJob job, JobLog log)
{
    private readonly ChannelSource _source = new(job.Path, job.Reading, job.Held);

    public Picked Pick()
    {
        var picked = FillRoles();
        bool isCommand = picked.Roles.Stimulus is { } word && _source.IsCommand(_source.IndexOf(word));
        return picked with { IsUnaskedCommand = isCommand && job.Stimulus is null };
    }

    private Picked FillRoles()
    {
        var roles = WithNamedStimulus(ChannelRoles.Given(_source, job, job.Stimulus));
        if (roles.Signal is null && (roles.Second is not null || job.Method is ThresholdPhase { Level: not null }))
            throw new InputException("--second-signal and --threshold belong to one channel. Name it with --signal.");
        if (roles is { Signal: not null, Stimulus: not null })
        {
            return new(ByWord(_source.Read(roles.Taken(), log), roles.Taken().IndexOf), [(roles.Signal, null)], roles,
                IsGuess: false);
        }

        if (roles.Signal is null && roles.Free(_source).Length == 0)
            throw new InputException($"The only channel, {roles.Stimulus}, is the stimulus. Give events with 'prc --events'.");
        var segments = _source.Read(channels: null, log);
        var longest = segments.MaxBy(segment => segment.Channels[0].Time.Count)!;
        var open = new Picked(ByWord(segments, _source.IndexOf), [], roles, IsGuess: false);
        if (new SweepRoles(job, _source, segments, log).Fill(open) is { } inSweeps)
            return inSweeps;
        return roles.Signal is null ? WithOpenSignal(longest, open) : WithOpenStimulus(longest, open);
    }

    private static Func<string, Signal>[] ByWord(IReadOnlyList<Recording> segments, Func<string, int> indexOf) =>
        [.. segments.Select(segment => new Func<string, Signal>(word => segment.Channels[indexOf(word)]))];

    private ChannelRoles WithNamedStimulus(ChannelRoles roles)
    {
        // Beside several inputs, one of which may record the stimulus or a second cell, a command is taken only by name.
        if (_source.StatedStimulus is { } stated && (!_source.IsCommand(stated) || _source.Measured.Length == 1))
            roles = roles.WithStatedStimulus(_source, log);
        int[] free = roles.Free(_source), named = Array.FindAll(free, i => NameHints.IsStimulus(_source.Names[i]));
        if (roles.Stimulus is not null || named.Length != 1 || (roles.Signal is null && free.Length == 1))
            return roles;
        log.Pick("stimulus", _source.WordFor(named[0]), "Its name says so.");
        return roles with { Stimulus = _source.WordFor(named[0]) };
    }

    private Picked WithOpenStimulus(Recording recording, Picked open)
    {
        var roles = open.Roles;
        var second = roles.Second is null ? null : recording[roles.Second];
        var phase = Phasing.MethodFor(job, second, forResponse: false).Estimate(recording[roles.Signal!]);
        var stimulus = Guess(Survey(recording, roles, new AutomaticPhase()), phase);

        // Where a response is wanted after all, the automatic method may time the cycles in another way.
        return open with
        {
            Signals = [(roles.Signal!, stimulus is null ? phase : null)],
            Roles = roles with { Stimulus = stimulus?.Word },
            IsGuess = true,
        };
    }

    private Picked WithOpenSignal(Recording recording, Picked open)
    {
        var roles = open.Roles;
        var candidates = Survey(recording, roles, Phasing.MethodFor(job, second: null, forResponse: roles.Stimulus is not null));
        var guessed = roles.Stimulus is null ? Guess(candidates, known: null) : null;
        if (guessed is not null)
        {
            var method = Phasing.MethodFor(job, second: null, forResponse: true);
            roles = roles with { Stimulus = guessed.Word };
            candidates.Remove(guessed);
            candidates = OpenChannel.OfEach(candidates.ConvertAll(each => (each.Word, each.Signal)), method, guessed.Signal, log);
        }

        var (signals, reason) = SignalChoice.Among(candidates);
        log.Pick("signal", Listed([.. signals.Select(signal => signal.Word)]), reason);
        return open with
        {
            Signals = [.. signals.Select(signal => (signal.Word, signal.Phase))],
            Roles = roles with { Signal = signals is [var only] ? only.Word : null },
            IsGuess = guessed is not null,
            Surveyed = [.. candidates.Where(each => each.Phase is null || signals.Contains(each))],
        };
    }

    private List<OpenChannel> Survey(Recording recording, ChannelRoles roles, PhaseEstimator method)
    {
        int[] free = roles.Free(_source);
        var stimulus = roles.Stimulus is null ? null : recording.Channels[_source.IndexOf(roles.Stimulus)];
        return OpenChannel.OfEach([.. free.Select(i => (_source.WordFor(i), recording.Channels[i]))], method, stimulus, log);
    }

    private OpenChannel? Guess(List<OpenChannel> candidates, Phase? known)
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
