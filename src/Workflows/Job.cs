using PhaseFit.Ingest.Sources;
using PhaseFit.Reporting;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>A whole piece of work, from its files to a report: set its options and run it.</summary>
public abstract record Job
{
    internal const int SmallestGrid = 8, LargestGrid = 16_384;

    private protected Job()
    {
    }

    /// <summary>The number of phases at which the result's curves are given, from 8 to 16,384.</summary>
    public int Grid
    {
        get;
        init => field = value is >= SmallestGrid and <= LargestGrid
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Grid), value, "Must be from 8 to 16,384.");
    } = PeriodicCurve.DefaultGrid;

    /// <summary>The job's name as the command line spells it.</summary>
    internal abstract string Command { get; }

    /// <summary>The files that the job is given, the main one first.</summary>
    internal abstract IReadOnlyList<string> Inputs { get; }

    /// <summary>The recording, where it was given in memory. Its name then stands in place of a path.</summary>
    internal HeldRecording? Held { get; init; }

    /// <summary>What the default folder for the results is named after.</summary>
    internal virtual string Stem =>
        Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(Path.GetFullPath(Inputs[0])));

    /// <summary>Reads and computes, but writes nothing: <see cref="Report.Write"/> does that.</summary>
    /// <exception cref="InputException">An option is wrong or an input cannot be read.</exception>
    /// <exception cref="UnanswerableException">The signal does not oscillate, or has too few cycles.</exception>
    public Report Run(IProgress<JobStep>? progress = null) => RunUntil(CancellationToken.None, progress);

    /// <summary>As <see cref="Run"/>, but it stops soon after the token is cancelled.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public Report RunUntil(CancellationToken cancellation, IProgress<JobStep>? progress = null) => Cancellation.During(() =>
    {
        var log = new JobLog(Inputs, progress) { Held = Held };
        return log.Finish(Command, Compute(log), Grid);
    }, cancellation);

    /// <summary>For another job that hands its work on to this one.</summary>
    internal IReadOnlyList<Chapter> ComputeFor(JobLog log) => Compute(log);

    /// <summary>Gives the report's chapters, last the one that holds the answer.</summary>
    private protected abstract IReadOnlyList<Chapter> Compute(JobLog log);
}

/// <summary>What a job is doing, such as "Reading a.csv", and the share of that step that is done, where it is known.</summary>
public readonly record struct JobStep(string Name, double? Share = null);
