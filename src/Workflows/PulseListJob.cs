using PhaseFit.Inference;
using PhaseFit.Ingest;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Pooling;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>
/// Fits and checks Z(θ) for a stimulus that is a list of pulses. Z is in radians a pulse, or for each unit of size.
/// </summary>
/// <param name="StimulusTimes">
/// The list, on the oscillator's clock: see <see cref="PulseFile"/>. Several, parted by commas, are fitted together.
/// </param>
public sealed record PulseListJob(string StimulusTimes) : RecordingJob
{
    /// <summary>The recording; null where <see cref="Events"/> give the oscillator.</summary>
    public string? Path { get; init; }

    /// <inheritdoc cref="ResponseJob.Events"/>
    public string? Events { get; init; }

    /// <summary>Channels of further stimuli, parted by commas, which are fitted together with the list.</summary>
    public string? Stimulus { get; init; }

    /// <inheritdoc cref="ResponseJob.Replicates"/>
    public IReadOnlyList<string>? Replicates { get; init; }

    public ResponseEstimator Estimator { get; init; } = new BayesianResponse();

    internal override string Command => "prc";

    internal override IReadOnlyList<string> Inputs => (Path ?? Events) is null
        ? throw new InputException("--stimulus-times needs an oscillator. Give a recording, or its events with --events.")
        : [.. new[] { Path, Events }.OfType<string>(), .. PulseLists.FilesOf(StimulusTimes)];

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var source = Path is null ? null : new ChannelSource(Path, Reading, Held);
        if (Replicates is not null)
        {
            return source is not null && Events is null
                ? Pooling.Replicates.Fit(this, source, Replicates, Stimulus, Estimator, log, StimulusTimes)
                : throw new InputException("--events gives one oscillator, and --replicates several. Leave one of them out.");
        }

        if (source is null && Stimulus is not null)
            throw new InputException("--stimulus names a channel, but there is no recording. Give one, or leave it out.");
        var roles = source is null ? new(null, null, null)
            : Stimulus is null ? ChannelRoles.ForPhase(source, this, log)
            : ChannelRoles.ForResponse(source, this, Stimulus, needsSignal: Events is null, log);
        string[] events = Events is null ? [] : [Events];
        var trials = source is null
            ? TrialInput.OfSegments([], events, Reading)
            : TrialInput.OfFile(source, roles.Taken(), events, log);
        log.Options.Add(this, roles, Events);
        return new TrialPool(this, roles, PulseLists.AddAll(trials, StimulusTimes, Reading, log), log).Fit(Estimator);
    }
}
