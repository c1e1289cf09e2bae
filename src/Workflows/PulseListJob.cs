using PhaseFit.Inference;
using PhaseFit.Ingest;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Pooling;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>
/// Fits and checks Z(θ) for a stimulus that is a list of pulses. Z is in radians a pulse, or for each unit of size.
/// </summary>
/// <param name="StimulusTimes">The list, on the oscillator's clock. See <see cref="PulseFile"/>.</param>
public sealed record PulseListJob(string StimulusTimes) : RecordingJob
{
    // The list takes the stimulus's role under a word that selects no channel.
    private const string NoChannel = "";

    /// <summary>The recording; null where <see cref="Events"/> give the oscillator.</summary>
    public string? Path { get; init; }

    /// <inheritdoc cref="ResponseJob.Events"/>
    public string? Events { get; init; }

    public ResponseEstimator Estimator { get; init; } = new BayesianResponse();

    internal override string Command => "prc";

    internal override IReadOnlyList<string> Inputs => (Path ?? Events) is null
        ? throw new InputException("--stimulus-times needs an oscillator. Give a recording, or its events with --events.")
        : [.. new[] { Path, Events, StimulusTimes }.OfType<string>()];

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var source = Path is null ? null : new ChannelSource(Path, Reading);
        var roles = source is null ? new(null, null, null) : ChannelRoles.ForPhase(source, this, log);
        TrialInput[] inputs = source is null
            ? [new(1, null, [], [EventFile.Read(Events!, Reading)], [])]
            : [.. TrialInput.OfFile(source, roles.Taken(), Events is null ? [] : [Events], log)];

        // The options' unit of time is that of the recording where there is one, as for events.
        var reading = Reading with { TimeUnit = source is null ? Reading.TimeUnit : null, Sheet = null };
        var pulses = PulseFile.Read(StimulusTimes, reading);
        log.Warn(pulses.Times.Warnings);
        var stimulus = Over(inputs, pulses);
        var trials = inputs.Select(input => input with { Signals = [.. input.Signals, stimulus] });
        var pool = new TrialPool(this, roles with { Stimulus = NoChannel }, trials, log);
        log.Options.Add(this, roles, Events);
        log.Options.AddFile("stimulus-times", StimulusTimes);
        var response = Fitting.Of(pool.Oscillator, pool.Trials, Estimator, log);
        return [new PhaseChapter([pool.Oscillator]), new ResponseChapter([response])];
    }

    private static Signal Over(TrialInput[] inputs, PulseTimes pulses)
    {
        (double Start, double End)[] spans = Array.ConvertAll(inputs, input => input switch
        {
            { Signals: [var signal, ..] } => (signal.Time.Start, signal.Time.End),
            { Events: [{ Times.Length: > 1 } events] } => (events.Times[0], events.Times[^1]),
            _ => throw new UnanswerableException("There are fewer than two events, and so no cycle. Record for longer."),
        });
        if (spans.Zip(spans.Skip(1)).Any(pair => pair.Second.Start <= pair.First.End))
            throw new InputException("The segments' clocks overlap, so the pulses fit several. Pick one with --segment N.");
        double start = spans[0].Start, end = spans[^1].End;
        var (times, unit) = (pulses.Times.Times.ToArray(), pulses.Times.Unit);
        return Array.Exists(times, time => time >= start && time <= end)
            ? pulses.ToSignal(start, end)
            : throw new InputException($"No pulse meets the oscillator: the pulses run {Range(times[0], times[^1])}, and the "
                + $"oscillator {Range(start, end)}. Put both on one clock and in one unit.");

        string Range(double from, double to) => $"from {unit.Format(from, 10)} to {unit.Format(to, 10)}";
    }
}
