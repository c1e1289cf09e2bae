using PhaseFit.PhaseEstimation;

namespace PhaseFit.Workflows.Steps;

/// <summary>Turns a job's options into a method for the phase.</summary>
internal static class Phasing
{
    public static PhaseEstimator MethodFor(RecordingJob job, Signal? second, bool forResponse) => job.Method switch
    {
        _ when second is not null => new PlanePhase(second) { PeriodHint = job.Method.PeriodHint, Origin = job.Method.Origin },
        AutomaticPhase automatic when forResponse => automatic with { ForResponse = true },
        var chosen => chosen,
    };
}
