using PhaseFit.Cli.Terminal;
using PhaseFit.Reporting;
using PhaseFit.Reporting.Studies;
using PhaseFit.Workflows;
using PhaseFit.Workflows.Studies;

namespace PhaseFit.Cli.Studies;

/// <summary>Tells how a study went, on the screen and in the exit code.</summary>
internal static class StudyOutput
{
    private const int MostFailures = 20;

    public static int Print(IReadOnlyList<StudyOutcome> outcomes, string folder, Screen screen)
    {
        int code = Complain(outcomes, screen);
        screen.Warn(Result.Read(Path.Combine(folder, Result.FileName)).Warnings);
        int done = outcomes.Count(outcome => outcome.IsDone), fresh = outcomes.Count(outcome => outcome.IsNew);
        screen.Line(Invariant($"{Counted(outcomes.Count, "recording")}: {fresh:N0} analysed, {done - fresh:N0} up to date, ")
            + Invariant($"{outcomes.Count - done:N0} failed."));
        screen.Line($"Table:  {Path.Combine(folder, StudyReport.SummaryName)}");
        screen.Line($"Report: {Path.Combine(folder, Report.PageName)}");
        return code;
    }

    /// <summary>Lists the failures, and gives the exit code of the gravest.</summary>
    public static int Complain(IReadOnlyList<StudyOutcome> outcomes, Screen screen)
    {
        var failed = outcomes.Where(outcome => outcome.Failure is not null).ToList();
        foreach (var outcome in failed.Take(MostFailures))
            screen.Complain("error", $"{outcome.Name}: {outcome.Cause}");
        if (failed.Count > MostFailures)
            screen.Complain("error", Invariant($"{failed.Count - MostFailures:N0} more failed: see {StudyReport.SummaryName}."));
        return failed.Max(outcome => outcome.Failure?.Kind) switch
        {
            null => App.Done,
            FailureKind.Unanswerable => App.Unanswerable,
            FailureKind.BadInput or FailureKind.Stopped => App.BadInput,
            _ => App.Fault,
        };
    }
}
