using PhaseFit.Reporting;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Cli.Terminal;

/// <summary>A job's answer in a few lines: what it found, what it picked, and where the rest is.</summary>
internal static class Summary
{
    private const int LabelWidth = 18;

    public static void Print(Report report, string folder, Screen screen)
    {
        foreach (var answer in report.Answers)
        {
            screen.Paragraph($"{answer.Verdict}: {answer.Headline}");
            screen.Paragraph(answer.Detail, "  ");
            if (answer.Facts.Count > 0)
                screen.Paragraph(string.Join(" · ", answer.Facts.Select(Unbroken)), "  ");
            screen.Line("");
        }

        foreach (var pick in report.Result.Picks)
        {
            string label = $"Picked {pick.Option}:".PadRight(LabelWidth);
            screen.Paragraph($"{pick.Value ?? "none"}. {pick.Reason} Override with --{pick.Option}.", label);
        }

        int count = WarningKind.Sort(report.Result.Warnings).Leading.Length;
        string warnings = count > 0 ? $" ({Counted(count, "warning")})" : "";
        screen.Line($"Report: {Path.Combine(folder, Report.PageName)}{warnings}");
    }

    private static string Unbroken(Fact fact) => PlainText.Unbroken($"{fact.Name}: {fact.Value}");
}
