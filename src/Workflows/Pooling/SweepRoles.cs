using PhaseFit.Workflows.Picking;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Pooling;

/// <summary>Picks the channels of a recording whose segments are too short to show a rhythm each.</summary>
internal sealed class SweepRoles(AnalysisJob job, ChannelSource source, IReadOnlyList<Recording> segments, JobLog log)
{
    private const string Together = "Taken together, its sweeps show a rhythm.";

    /// <summary>Fills the open roles; null unless the segments are short sweeps of a rhythm.</summary>
    public Picked? Fill(Picked open)
    {
        var roles = open.Roles;
        string[] free = [.. roles.Free(source).Select(source.WordFor)], candidates = roles.Signal is { } given ? [given] : free;
        if (!AreShort(roles, candidates))
            return null;

        // An artefact may hide the rhythm until the stimulus is known, so each that could be one is tried.
        var guesses = roles.Stimulus is null ? free.Where(MayBeStimulus) : [];
        foreach (string? stimulus in guesses.Append(roles.Stimulus))
        {
            string[] signals = Array.FindAll(
                candidates, word => word != stimulus && HasRhythm(roles with { Signal = word, Stimulus = stimulus }));
            if (signals.Length == 0 || (stimulus is null && signals.Length > 1))
                continue;
            Explain(roles, signals, stimulus);
            return open with
            {
                Signals = [.. signals.Select(word => (word, (Phase?)null))],
                Roles = roles with { Signal = signals is [var only] ? only : null, Stimulus = stimulus },
                IsGuess = stimulus != roles.Stimulus,
            };
        }

        return null;
    }

    /// <summary>The first free channel with a rhythm; null unless the segments are short sweeps of one.</summary>
    public string? Oscillating(ChannelRoles roles)
    {
        string[] free = [.. roles.Free(source).Select(source.WordFor)];
        if (!AreShort(roles, free) || Array.Find(free, word => HasRhythm(roles with { Signal = word })) is not { } signal)
            return null;
        log.Pick("signal", signal, Together);
        return signal;
    }

    private void Explain(ChannelRoles given, string[] signals, string? stimulus)
    {
        if (given.Stimulus is null)
        {
            log.Pick("stimulus", stimulus, stimulus is null
                ? "Neither the names nor the data single out a stimulus, so no response is fitted."
                : "The names do not settle it, and this channel switches in the sweeps without a rhythm.");
        }

        if (stimulus != given.Stimulus)
            log.Warn([WarningKind.GuessedStimulus.Raise($"{stimulus} was taken for the stimulus only because of its data.")]);
        if (given.Signal is null)
            log.Pick("signal", Listed(signals), Together);
    }

    private bool MayBeStimulus(string word)
    {
        Signal[] sweeps = [.. segments.Select(segment => segment.Channels[source.IndexOf(word)])];
        var joined = new SweepClock([.. sweeps.Select(sweep => sweep.Time)]).Join(sweeps);
        return ChannelShape.Of(joined) is Shape.Pulses or Shape.Steps && !HasRhythm(new(word, null, null));
    }

    private bool AreShort(ChannelRoles roles, string[] signals) =>
        segments.Count >= ShortSweeps.Fewest && segments.All(each => each.Channels[0].Time.Count <= ShortSweeps.MostSamples)
        && signals.Select(word => roles with { Signal = word })
            .All(tried => ShortSweeps.Suit(TrialsOf(tried)[..ShortSweeps.Fewest], tried, job));

    private bool HasRhythm(ChannelRoles roles)
    {
        try
        {
            _ = ShortSweeps.Join(TrialsOf(roles), roles, job.Method, roles.Signal!);
            return true;
        }
        catch (UnanswerableException)
        {
            return false;
        }
    }

    private TrialInput[] TrialsOf(ChannelRoles roles)
    {
        int[] channels = [.. roles.Taken().Select(source.IndexOf)];
        return EventTrials.Of([.. segments.Select(each => Array.ConvertAll(channels, i => each.Channels[i]))], [], job.Reading);
    }
}
