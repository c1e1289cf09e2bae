using PhaseFit.Workflows.Pooling;

namespace PhaseFit.Workflows.Steps;

/// <summary>Which channel plays which role, each by the word that selects it.</summary>
internal sealed record ChannelRoles(string? Signal, string? Second, string? Stimulus)
{
    /// <summary>The channels of further stimuli, which are fitted together with the first.</summary>
    public IReadOnlyList<string> OtherStimuli { get; init; } = [];

    /// <summary>The roles that the user gave. The stimulus may be a list.</summary>
    public static ChannelRoles Given(ChannelSource source, RecordingJob job, string? stimulus)
    {
        string[] stimuli = source.ResolveList(stimulus);
        var roles = new ChannelRoles(source.Resolve(job.Signal), source.Resolve(job.SecondSignal), stimuli.FirstOrDefault())
        {
            OtherStimuli = [.. stimuli.Skip(1)],
        };
        if (roles.Taken().GroupBy(word => word).FirstOrDefault(uses => uses.Count() > 1) is { } twice)
        {
            throw new InputException(
                $"The channel '{twice.Key}' is given for two roles. Change one of them: {ChannelNames.List(source.Names)}.");
        }

        return roles;
    }

    public static ChannelRoles ForPhase(ChannelSource source, RecordingJob job, JobLog log)
    {
        var roles = Given(source, job, stimulus: null);
        return roles with { Signal = roles.Signal ?? roles.OnlyOneLeft(source, "signal", log) };
    }

    public static ChannelRoles ForResponse(ChannelSource source, RecordingJob job, string? stimulus, bool needsSignal, JobLog log)
    {
        var roles = Given(source, job, stimulus);
        // A recorded input that is left over comes before a command.
        int forSignal = needsSignal && roles.Signal is null ? 1 : 0;
        if (source.StatedStimulus is { } stated && !(source.IsCommand(stated) && roles.Free(source).Length == forSignal + 1))
            roles = roles.WithStatedStimulus(source, log);
        roles = roles with { Stimulus = roles.Stimulus ?? roles.OnlyOneLeft(source, "stimulus", log) };
        return needsSignal ? roles with { Signal = roles.Signal ?? roles.OnlyOneLeft(source, "signal", log) } : roles;
    }

    /// <summary>Fills an open stimulus with the channel that the format marks as one.</summary>
    public ChannelRoles WithStatedStimulus(ChannelSource source, JobLog log)
    {
        if (Stimulus is not null || source.StatedStimulus is not { } stated || Taken().Contains(source.WordFor(stated)))
            return this;
        log.Pick("stimulus", source.WordFor(stated), "The file gives it as the stimulus.");
        return this with { Stimulus = source.WordFor(stated) };
    }

    /// <summary>The indices of the measured channels without a role.</summary>
    public int[] Free(ChannelSource source) => [.. source.Measured.Except(Taken().Select(source.IndexOf))];

    /// <summary>The words of the roles that are filled.</summary>
    public List<string> Taken() => [.. new[] { Signal, Second, Stimulus }.OfType<string>(), .. OtherStimuli];

    /// <summary>Gives each role its channel, of those that were read in the order of <see cref="Taken"/>.</summary>
    public Channels Assign(IReadOnlyList<Signal> signals)
    {
        return new(Of(Signal), Of(Second), Of(Stimulus));

        Signal? Of(string? word) => word is null ? null : signals[Taken().IndexOf(word)];
    }

    /// <summary>All of a trial's stimuli: its channels in that role, and then its lists of pulses.</summary>
    public Signal[] StimuliOf(TrialInput trial) =>
        [.. trial.Signals.Take(Taken().Count).Skip(new[] { Signal, Second }.Count(word => word is not null)), .. trial.Pulses];

    private string OnlyOneLeft(ChannelSource source, string role, JobLog log)
    {
        int[] free = Free(source);
        if (free.Length != 1)
        {
            throw new InputException(free.Length == 0
                ? $"No channel is left for the {role}: the recording has only {ChannelNames.List(source.Names)}. "
                    + "A response needs a stimulus and either a signal or --events."
                : $"Name the {role} with --{role}: {ChannelNames.List(source.Names)}. Or let 'phasefit analyze' pick.");
        }

        if (source.Names.Count > 1)
            log.Pick(role, source.WordFor(free[0]), "It is the only other channel.");
        return source.WordFor(free[0]);
    }
}
