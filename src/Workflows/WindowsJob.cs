using PhaseFit.Ingest;
using PhaseFit.Reporting;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Windows;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>A stretch of a recording, such as the time under a drug.</summary>
public sealed class NamedWindow(string name, double? from, double? to)
{
    public string Name => name;

    /// <summary>In seconds on the recording's clock; null for its start.</summary>
    public double? From => from;

    /// <summary>Null for the recording's end.</summary>
    public double? To => to;
}

/// <summary>Runs a job on each of several windows of its recording, and compares each later window with the first.</summary>
public sealed record WindowsJob : Job
{
    /// <param name="job">Any job that starts from a recording or from events.</param>
    /// <param name="windows">Two or more that do not overlap.</param>
    /// <exception cref="InputException">The windows are too few, overlap or share a name, or the job has its own.</exception>
    public WindowsJob(Job job, IReadOnlyList<NamedWindow> windows)
    {
        ArgumentNullException.ThrowIfNull(job);
        ArgumentNullException.ThrowIfNull(windows);
        Held = job.Held;
        (Job, Windows) = (job, [.. windows]);
        _ = WithReading(job, reading => reading is { From: null, To: null }
            ? reading
            : throw new InputException("--windows gives each window its own times. Leave out --from and --to."));
        if (windows.Count < 2)
            throw new InputException("--windows compares two windows or more. For one, use --from and --to.");
        if (windows.Any(window => string.IsNullOrWhiteSpace(window.Name))
            || windows.DistinctBy(window => window.Name).Count() < windows.Count)
        {
            throw new InputException("Give each window a name of its own.");
        }

        if (windows.FirstOrDefault(window => window.From >= window.To) is { } empty)
            throw new InputException($"The window '{empty.Name}' does not end after it starts. Check its times and their units.");
        var inOrder = windows.OrderBy(window => window.From).ToList();
        foreach (var (earlier, later) in inOrder.Zip(inOrder.Skip(1)))
        {
            if (!(earlier.To <= later.From))
            {
                throw new InputException($"The windows '{earlier.Name}' and '{later.Name}' overlap, so they would share cycles. "
                    + "End one before the other starts.");
            }
        }
    }

    public Job Job { get; }

    public IReadOnlyList<NamedWindow> Windows { get; }

    internal override string Command => Job.Command;

    internal override IReadOnlyList<string> Inputs => Job.Inputs;

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var job = Job with { Grid = Grid };
        List<WindowReport> outcomes = [];
        foreach (var window in Windows)
        {
            var outcome = Run(WithReading(job, reading => reading with { From = window.From, To = window.To }), window, log);
            if (outcome.Report is { } report && outcomes.TrueForAll(earlier => earlier.Report is null))
            {
                log.Adopt(report, exceptOptions: ["from", "to", "grid"]);
                job = WithSameRoles(job, report.Result);
            }

            outcomes.Add(outcome);
        }

        if (outcomes.TrueForAll(outcome => outcome.Report is null))
            throw new UnanswerableException($"No window gives an answer. {outcomes[0].Name}: {outcomes[0].Refusal}");
        log.Options.AddList("windows", Windows.Select(window => Invariant($"{window.Name}={window.From:R}..{window.To:R}")));
        return [new WindowsChapter(outcomes)];
    }

    private static WindowReport Run(Job job, NamedWindow window, JobLog log)
    {
        try
        {
            var report = job.Run(log.ProgressWithin(window.Name));
            var warnings = report.Result.Warnings.Select(each => each with { Message = $"{window.Name}: {each.Message}" });
            log.Warn(warnings, window.Name);
            return new(window.Name, window.From, window.To, report, null);
        }
        catch (UnanswerableException refusal)
        {
            log.Warn([WarningKind.NoFit.Raise($"The window '{window.Name}' gives no answer. {refusal.Message}")]);
            return new(window.Name, window.From, window.To, null, refusal.Message);
        }
        catch (InputException error)
        {
            throw new InputException($"In the window '{window.Name}': {error.Message}", error);
        }
    }

    // Left to itself, an analysis might pick another channel of the oscillator in each window.
    private static Job WithSameRoles(Job job, Result first) => job is AnalysisJob { Replicates: null } analysis
        ? analysis with
        {
            Signal = analysis.Signal ?? first.Provenance.Options.GetValueOrDefault("signal"),
            Stimulus = analysis.Stimulus ?? first.Provenance.Options.GetValueOrDefault("stimulus"),
        }
        : job;

    private static Job WithReading(Job job, Func<ReadOptions, ReadOptions> change) => job switch
    {
        RecordingJob recording => recording with { Reading = change(recording.Reading) },
        CouplingJob coupling => coupling with { Reading = change(coupling.Reading) },
        EventPhaseJob events => events with { Reading = change(events.Reading) },
        _ => throw new ArgumentException("Only a job that starts from a recording or from events has windows.", nameof(job)),
    };
}
