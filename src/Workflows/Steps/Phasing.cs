using PhaseFit.Ingest;
using PhaseFit.PhaseEstimation;

namespace PhaseFit.Workflows.Steps;

/// <summary>Gets a phase as a job's options say: from events, from two channels or from one.</summary>
internal static class Phasing
{
    public static Phase Of(RecordingJob job, Channels channels, string? events, JobLog log)
    {
        log.Step("Finding the phase");
        var phase = events is null
            ? MethodFor(job, channels.Second, forResponse: channels.Stimulus is not null).Estimate(channels.Signal!)
            : OfEvents(events, job.Reading, channels, name: channels.Signal?.Name);
        log.Warn(phase.Warnings);
        return phase;
    }

    public static PhaseEstimator MethodFor(RecordingJob job, Signal? second, bool forResponse) => job.Method switch
    {
        _ when second is not null => new PlanePhase(second) { PeriodHint = job.Method.PeriodHint, Origin = job.Method.Origin },
        AutomaticPhase automatic when forResponse => automatic with { ForResponse = true },
        var chosen => chosen,
    };

    /// <summary>The events are in seconds whatever their recording's unit, but are shown in that unit.</summary>
    public static Phase OfEvents(string path, ReadOptions reading, Channels channels, string? name)
    {
        var events = EventFile.Read(path, reading with { TimeUnit = null });
        var unit = (channels.Signal ?? channels.Stimulus)!.Time.Unit;
        return new EventPhase().Estimate(new(name ?? events.Name, events.Times, unit));
    }
}
