using PhaseFit.PhaseEstimation;
using PhaseFit.PhaseEstimation.Conditioning;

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

    /// <summary>The signal less each stimulus's leak, unless a rhythm of that period could respond so by itself.</summary>
    public static Signal WithoutArtefacts(Signal signal, IEnumerable<Signal> stimuli, double leastPeriod) =>
        stimuli.Where(stimulus => stimulus.PulseList is null).Aggregate(signal, (left, stimulus) =>
            StimulusArtefact.Find(left, stimulus) is { } artefact && artefact.ShortestPeriod <= leastPeriod
                ? artefact.Subtracted()
                : left);
}
