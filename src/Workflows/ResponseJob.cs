using PhaseFit.Inference;
using PhaseFit.Ingest.Sources;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Pooling;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>
/// Fits and checks the phase sensitivity Z(θ) of one oscillator in one recording, whose segments are pooled as trials.
/// </summary>
public sealed record ResponseJob(string Path) : RecordingJob
{
    /// <summary>
    /// The stimulus's channel, or several parted by commas, which are fitted together. Null takes the only one that is left.
    /// </summary>
    public string? Stimulus { get; init; }

    /// <summary>A file of event times that give the phase. A signal is then not needed, and is only drawn.</summary>
    public string? Events { get; init; }

    /// <summary>
    /// Channels that are copies of one oscillator under the one stimulus, to pool as trials. An empty list takes all but the
    /// stimulus, and null pools none.
    /// </summary>
    public IReadOnlyList<string>? Replicates { get; init; }

    public ResponseEstimator Estimator { get; init => field = value ?? throw new ArgumentNullException(nameof(Estimator)); } =
        new BayesianResponse();

    internal override string Command => "prc";

    internal override IReadOnlyList<string> Inputs => Events is null ? [Path] : [Path, Events];

    /// <summary>The job for a recording in memory.</summary>
    public static ResponseJob Of(Recording recording) => new(HeldRecording.Name) { Held = new(recording) };

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var source = new ChannelSource(Path, Reading, Held);
        if (Replicates is not null)
        {
            return Events is null
                ? Pooling.Replicates.Fit(this, source, Replicates, Stimulus, Estimator, log)
                : throw new InputException("--events gives one oscillator, and --replicates several. Leave one of them out.");
        }

        var roles = ChannelRoles.ForResponse(source, this, Stimulus, needsSignal: Events is null, log);
        var pool = new TrialPool(this, roles, TrialInput.OfFile(source, roles.Taken(), Events is null ? [] : [Events], log), log);
        log.Options.Add(this, roles, Events);
        return pool.Fit(Estimator);
    }
}
