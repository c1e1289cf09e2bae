using PhaseFit.Reporting;

namespace PhaseFit.Cli.Terminal;

/// <summary>A job's answer in a few lines: what it found, what it picked, and where the rest is.</summary>
internal static class Summary
{
    public static void Print(Report report, string folder, Screen screen)
    {
        foreach (var answer in report.Answers)
        {
            screen.Paragraph($"{answer.Verdict}: {answer.Headline}");
            screen.Paragraph(answer.Detail, "  ");
            if (answer.Facts.Count > 0)
                screen.Paragraph(string.Join(" · ", answer.Facts.Select(fact => $"{fact.Name} {fact.Value}")), "  ");
            screen.Line("");
        }

        foreach (var pick in report.Result.Picks)
            screen.Paragraph($"{pick.Value ?? "none"}. {pick.Reason} Override with --{pick.Option}.", $"Picked {pick.Option}:".PadRight(17));
        int warnings = report.Result.Warnings.Count;
        screen.Line($"Report: {Path.Combine(folder, Report.PageName)}{(warnings == 0 ? "" : $" ({Counted(warnings, "warning")})")}");
    }
}
