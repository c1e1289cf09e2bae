using PhaseFit.PhaseEstimation;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Picking;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Pooling;

/// <summary>An analysis with a list of times, or with several stimuli. It picks the channel for the role that is left.</summary>
internal sealed class ListedAnalysis(AnalysisJob job, JobLog log)
{
    private readonly ChannelSource _source = new(job.Path, job.Reading, job.Held);

    private IReadOnlyList<Recording> Segments => field ??= _source.Read(channels: null, log);

    public static bool Suits(AnalysisJob job) => (job.Events ?? job.StimulusTimes) is not null
        || (job.Replicates is null && job.Stimulus?.Contains(',') == true);

    public static string[] InputsOf(AnalysisJob job) =>
        [.. new[] { job.Path, job.Events }.OfType<string>(), .. PulseLists.FilesOf(job.StimulusTimes)];

    public IReadOnlyList<Chapter> Run()
    {
        if (job is { Replicates: not null, Events: not null })
            throw new InputException("--events gives one oscillator, and --replicates several. Leave one of them out.");
        var roles = ChannelRoles.Given(_source, job, job.Stimulus);
        if (job.StimulusTimes is { } pulses)
        {
            var listed = new PulseListJob(pulses) { Path = job.Path, Events = job.Events, Estimator = job.Estimator };
            listed = listed with { Stimulus = job.Stimulus, Replicates = job.Replicates };
            return job.Replicates is null
                ? Run(listed, job.Signal ?? (job.Events is null ? Oscillating(roles) : Drawn(roles)))
                : Run(listed, job.Signal);
        }

        if (job.Events is null)
        {
            var together = new ResponseJob(job.Path) { Stimulus = job.Stimulus, Estimator = job.Estimator };
            return Run(together, job.Signal ?? Oscillating(roles));
        }

        return (job.Stimulus ?? StimulusBesideEvents(roles)) is { } stimulus
            ? Run(new ResponseJob(job.Path) { Stimulus = stimulus, Events = job.Events, Estimator = job.Estimator }, job.Signal)
            : Run(new PhaseJob(job.Path) { Events = job.Events }, job.Signal ?? Drawn(roles));
    }

    private IReadOnlyList<Chapter> Run(RecordingJob chosen, string? signal) =>
        (chosen with
        {
            Held = job.Held,
            Reading = job.Reading,
            Signal = signal,
            SecondSignal = job.SecondSignal,
            Method = job.Method,
        }).ComputeFor(log);

    // Null where the job will take the only channel that is left.
    private string? Oscillating(ChannelRoles roles)
    {
        if (roles.Free(_source).Length <= 1)
            return null;
        if (new SweepRoles(job, _source, Segments, log).Oscillating(roles) is { } inSweeps)
            return inSweeps;
        var (signals, reason) = SignalChoice.Among(Survey(roles));
        log.Pick("signal", signals[0].Word, signals.Count == 1 ? reason : $"It is the first of several that oscillate. {reason}");
        return signals[0].Word;
    }

    // Beside events a signal is only drawn, so any will do.
    private string? Drawn(ChannelRoles roles) => roles.Free(_source) is [int first, ..] ? _source.WordFor(first) : null;

    private string? StimulusBesideEvents(ChannelRoles roles)
    {
        if (roles.WithStatedStimulus(_source, log).Stimulus is { } stated)
            return stated;
        if (Array.FindAll(roles.Free(_source), i => NameHints.IsStimulus(_source.Names[i])) is [int named])
        {
            log.Pick("stimulus", _source.WordFor(named), "Its name says so.");
            return _source.WordFor(named);
        }

        var trials = TrialInput.OfSegments([.. Segments.Select(segment => segment.Channels)], [job.Events!], _source.Options);
        var fullest = trials.MaxBy(trial => trial.Events[0].Times.Length)!;
        var phase = new EventPhase { IsPooled = fullest.Label is not null }.Estimate(fullest.Events[0]);
        if (StimulusGuess.Among(Survey(roles, fullest.Signals), phase) is not { } guess)
        {
            log.Pick("stimulus", null, "Neither the names nor the data single out a stimulus, so no response is fitted.");
            return null;
        }

        log.Pick("stimulus", guess.Channel.Word, $"The names do not settle it, and this channel {guess.Looks}.");
        log.Warn([guess.Warning]);
        return guess.Channel.Word;
    }

    private List<OpenChannel> Survey(ChannelRoles roles, IReadOnlyList<Signal>? channels = null)
    {
        channels ??= Segments.MaxBy(segment => segment.Channels[0].Time.Count)!.Channels;
        return [.. roles.Free(_source).Select(i => OpenChannel.Of(_source.WordFor(i), channels[i], job.Method, stimulus: null))];
    }
}
