using PhaseFit.Inference;
using PhaseFit.Inference.Links;
using PhaseFit.Ingest;
using PhaseFit.Ingest.Sources;
using PhaseFit.PhaseEstimation;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Validation;
using PhaseFit.Workflows.Pooling;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>Fits and checks the coupling functions Γ(φ) between oscillators that were recorded together.</summary>
/// <param name="Path">The recording; null where <see cref="Events"/> or <see cref="Trials"/> give the oscillators.</param>
public sealed record CouplingJob(string? Path) : Job
{
    /// <summary>The oscillators' channels, by name or number. Null takes all; one that does not oscillate is left out.</summary>
    public IReadOnlyList<string>? Signals { get; init; }

    /// <summary>Files of event times on the recording's clock, each of which is one more oscillator.</summary>
    public IReadOnlyList<string> Events { get; init; } = [];

    /// <summary>
    /// In place of a recording: a list with the columns <c>recording</c>, <c>events A</c>, <c>events B</c> and so on.
    /// </summary>
    public string? Trials { get; init; }

    /// <summary>The job chooses the channels itself, so <see cref="ReadOptions.Channels"/> has no effect.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>How each channel's phase is found.</summary>
    public PhaseEstimator Method { get; init; } = new AutomaticPhase();

    public CouplingEstimator Estimator { get; init; } = new BayesianCoupling();

    public ExtraChecks Checks { get; init; } = new();

    internal override string Command => "coupling";

    internal override IReadOnlyList<string> Inputs => (Trials, Path, Events.Count) switch
    {
        (null, null, 0) => throw new InputException("Give a recording, files of events with --events, or a list with --trials."),
        (null, _, _) => [.. Events.Prepend(Path).OfType<string>()],
        (_, null, 0) => [Trials],
        _ => throw new InputException("--trials names its own files. Leave out the recording and --events."),
    };

    /// <summary>The job for a recording in memory.</summary>
    public static CouplingJob Of(Recording recording) => new(HeldRecording.Name) { Held = new(recording) };

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var list = Trials is null ? null : log.AddTrials(Trials, Reading);
        string? first = list?[0].Recording ?? Path;
        if (first is null && Signals is not null)
            throw new InputException("--signals names channels, but there is no recording. Give one, or leave it out.");
        string[] channels = first is null ? [] : Channels(new(first, Reading, Held));
        var files = list?[0].Events.Select(file => file.Path) ?? Events;
        Train[] trains = Train.Several([.. files.Select(path => new Train(path))], isAlone: first is null, Reading);
        RecordedNetwork.RequireCount(channels.Length + trains.Length);

        var source = Path is null ? null : new ChannelSource(Path, Reading, Held);
        var trials = list is not null
            ? TrialInput.OfList(list, channels, Reading, log, isNetwork: true)
            : EventTrials.Of([.. source?.Read(channels, log).Select(segment => segment.Channels) ?? []], trains, Reading);
        var oscillators = EnsemblePool.Gather(trials, Method, log);
        log.Options.Add(this, channels);
        return Fitting.Couplings(oscillators, Estimator, Checks, log);
    }

    private string[] Channels(ChannelSource source)
    {
        string[] words = [.. Signals?.Select(signal => source.Resolve(signal)!)
            ?? source.Measured.Select(source.WordFor)];
        return words.CountBy(word => word).FirstOrDefault(uses => uses.Value > 1).Key is { } twice
            ? throw new InputException(
                $"The channel '{twice}' is named twice. Give different ones: {ChannelNames.List(source.Names)}.")
            : words;
    }
}
