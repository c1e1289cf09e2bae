using PhaseFit.PhaseEstimation;
using PhaseFit.PhaseEstimation.Summaries;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Rhythms;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows.Picking;

/// <summary>
/// When a table of rhythms answers a stimulated recording better than Z does. An oscillator that is locked to a drive meets it at
/// one phase only, which hides Z, and that it is locked is then the answer.
/// </summary>
/// <param name="channels">With the phases that suit a fit of Z.</param>
/// <param name="stimulus">The stimulus's channel.</param>
/// <param name="method">The user's method for the phase.</param>
/// <param name="log">The job's.</param>
internal sealed class RhythmFallBack(IReadOnlyList<OpenChannel> channels, Signal stimulus, PhaseEstimator method, JobLog log)
{
    // More cycles may show Z by their fluctuations, even in a lock.
    private const int FewCycles = 50;

    private readonly Lazy<PeriodicDrive?> _drive = new(() => SteadyDriveOf(stimulus));

    // A phase that need not suit Z follows faint and fading cycles better.
    private List<OpenChannel> Free => field ??=
        OpenChannel.OfEach([.. channels.Select(each => (each.Word, each.Signal))], method, stimulus: null, log) is var free
            && free.Exists(each => each.Phase is not null) ? free : [.. channels];

    /// <summary>Null unless the cycles are few and some channel is entrained.</summary>
    public Chapter[]? BeforeFitting() =>
        channels.All(each => each.Phase is not { Cycles.Count: >= FewCycles }) && IfEntrained(() => Free) is not null
            ? Table()
            : null;

    /// <summary>Where no Z could be fitted; null for one oscillator without a drive, whose phase says it all.</summary>
    public Chapter[]? WithoutFit() => _drive.Value is not null || channels.Count(each => each.Phase is not null) > 1
        ? Table()
        : null;

    /// <summary>Where no fit has found a response; null unless some channel is entrained.</summary>
    public Chapter? BesideFits() => IfEntrained(() => channels) is { } table ? new RhythmsChapter(table) : null;

    private Chapter[] Table()
    {
        log.PickAgain("signal", Listed([.. Free.Where(each => each.Phase is not null).Select(each => each.Word)]),
            "Every channel was looked at by itself, and these have a rhythm.");
        return RhythmChapters.Of(Free, _drive.Value, log);
    }

    private static PeriodicDrive? SteadyDriveOf(Signal channel)
    {
        try
        {
            var drive = RhythmChapters.DriveOf(channel);
            return Rhythms.KeepsClockTime(drive.Recorded!, channel.Time.RateHz) ? drive : null;
        }
        catch (UnanswerableException)
        {
            return null;
        }
    }

    private RhythmTable? IfEntrained(Func<IReadOnlyList<OpenChannel>> phased)
    {
        if (_drive.Value is not { } drive)
            return null;
        var table = RhythmChapters.TableOf(phased(), drive);
        return table.Rhythms.Any(rhythm => table.LockingOf(rhythm)!.Verdict == Verdict.Detected) ? table : null;
    }
}
