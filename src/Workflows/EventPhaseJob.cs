using PhaseFit.Ingest;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Pooling;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>Finds the phase and the period from a file of event times alone.</summary>
public sealed record EventPhaseJob(string Path) : Job
{
    public ReadOptions Reading { get; init; } = new();

    internal override string Command => "phase";

    internal override IReadOnlyList<string> Inputs => [Path];

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var pool = new TrialPool(new PhaseJob(Path), new(null, null, null), TrialInput.OfSegments([], [Path], Reading), log);
        log.Options.AddFile("events", Path);
        log.Options.Add(Reading);
        return [new PhaseChapter([pool.Oscillator])];
    }
}
