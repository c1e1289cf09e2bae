using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Studies;

/// <summary>Lays out a study's index: how it went, what failed, the groups' curves, and a link to each report.</summary>
internal static class StudyPage
{
    public static void Write(Html html, StudySummary study, IReadOnlyList<Figure> figures, IEnumerable<string> files)
    {
        ReportPage.WriteHead(html, study.Title);
        html.Line($"<body><main><header><b>PhaseFit</b><span>{study.Title}</span></header>");
        var lead = figures is [{ IsHalf: false } first, ..] ? first : null;
        WriteAnswer(html, study, lead);
        WriteFailures(html, [.. study.Lines.Where(line => line.Cause is not null)]);
        if (figures.Any(figure => figure != lead))
        {
            html.Trusted("<section><h2>Mean curves and their spread</h2><div class=\"blocks\">");
            foreach (var figure in figures.Where(figure => figure != lead))
                figure.WriteTo(html);
            html.Trusted("</div>");
            if (figures.Count == StudyFigures.MostFigures)
                html.Line($"<p>No more than {Number(figures.Count)} are drawn. {StudyReport.CurvesName} holds every mean.</p>");
            html.Trusted("</section>");
        }

        WriteRecordings(html, study.Lines);
        html.Line($"<footer>Written beside this page by PhaseFit {study.Version}:");
        foreach (string file in files)
            html.Line($"<a href=\"{file}\">{file}</a>");
        html.Trusted("</footer></main></body></html>");
    }

    private static void WriteAnswer(Html html, StudySummary study, Figure? lead)
    {
        int all = study.Lines.Count, done = study.Lines.Count(line => line.IsDone);
        int failed = study.Lines.Count(line => line.Cause is not null), pending = all - done - failed;
        html.Trusted("<section class=\"answer\">");
        if (done == all)
            html.Trusted("<span class=\"badge passed\">Complete</span>");
        if (pending > 0)
            html.Line($"<span class=\"badge skipped\">Unfinished: {Number(pending)} pending</span>");
        if (failed > 0)
            html.Line($"<a class=\"badge doubtful\" href=\"#failed\">{Number(failed)} failed</a>");
        string noun = study.Lines.Any(line => line.IsWindow) ? "window" : "recording";
        html.Line($"<h1 class=\"headline\">{Number(done)} of {Counted(all, noun)} analysed</h1>");
        html.Trusted("<p class=\"detail\">A mean gives each recording the same weight, whether or not its effect was detected. "
            + "It leaves out unidentifiable curves, and keeps those of other units or other oscillators apart.</p>");
        lead?.WriteTo(html);
        if (study.Warnings.Count > 0)
            ReportPage.WriteWarnings(html, study.Warnings);
        html.Trusted("</section>");
    }

    private static void WriteFailures(Html html, StudyLine[] failed)
    {
        if (failed.Length == 0)
            return;
        html.Trusted("<section id=\"failed\"><h2>What failed</h2><ul class=\"checks\">");
        foreach (var line in failed)
            html.Line($"<li><span class=\"badge doubtful\">failed</span><div><b>{line.Name}</b><p>{line.Cause!}</p></div></li>");
        html.Trusted("</ul></section>");
    }

    private static void WriteRecordings(Html html, IReadOnlyList<StudyLine> lines)
    {
        foreach (var group in lines.GroupBy(line => line.Group))
        {
            html.Line($"<section><h2>Recordings{(group.Key == "" ? "" : $": {group.Key}")}</h2><div class=\"grid\"><table>");
            html.Trusted("<thead><tr><th>Recording</th><th>Finding</th><th>Period (s)</th><th>Cycles</th><th>Warnings</th></tr>");
            html.Trusted("</thead><tbody>");
            foreach (var line in group)
            {
                if (line.IsDone)
                    html.Line($"<tr><td><a href=\"{line.Folder}/{Report.PageName}\">{line.Name}</a></td>");
                else
                    html.Line($"<tr><td>{line.Name}</td>");
                var oscillators = line.Findings.Select(finding => finding.Oscillator).DistinctBy(each => each.Name).ToList();
                html.Line($"<td>{Outcome(line)}</td><td>{Span(oscillators.Select(each => Math.Tau / each.Omega))}</td>");
                html.Line($"<td>{Span(oscillators.Select(each => (double)each.Cycles))}</td>");
                html.Line($"<td>{string.Join(", ", line.WarningCodes)}</td></tr>");
            }

            html.Trusted("</tbody></table></div></section>");
        }
    }

    private static string Outcome(StudyLine line) => line.Findings switch
    {
        [] => line.Status,
        [{ Verdict: null }, ..] => "phase only",
        [{ Verdict: { } verdict } only] => $"{only.Source} → {only.Oscillator.Name}: {Spelling.Of(verdict)}",
        var several => string.Join(", ", several.CountBy(finding => finding.Verdict!.Value).OrderByDescending(each => each.Key)
            .Select(each => Invariant($"{each.Value} {Spelling.Of(each.Key)}"))),
    };

    private static string Span(IEnumerable<double> values) => values.Order().Select(value => Number(value)).ToArray() switch
    {
        [] => "",
        var texts => texts[0] == texts[^1] ? texts[0] : $"{texts[0]} to {texts[^1]}",
    };
}
