using PhaseFit.Validation;

namespace PhaseFit.Reporting.Page;

internal sealed record Fact(string Name, string Value);

/// <summary>A piece of a section.</summary>
internal abstract class Block
{
    public abstract void WriteTo(Html html);
}

internal sealed class Paragraph(string text) : Block
{
    public override void WriteTo(Html html) => html.Line($"<p>{text}</p>");
}

/// <summary>A link to a file beside the page.</summary>
internal sealed class FileLink(string text, string file) : Block
{
    public override void WriteTo(Html html) => html.Line($"<p><a href=\"{file}\">{text}</a></p>");
}

/// <summary>Text whose lines and blanks matter, such as a file of equations.</summary>
internal sealed class Listing(string text) : Block
{
    private const int MostLines = 200;

    public override void WriteTo(Html html)
    {
        html.Trusted("<pre>");
        string[] lines = text.TrimEnd().Split('\n');
        foreach (string line in lines.Take(MostLines))
            html.Line($"{line.TrimEnd()}");
        html.Trusted(lines.Length > MostLines ? "…</pre>" : "</pre>");
    }
}

/// <summary>Names and their values. A fact without a value is left out.</summary>
internal sealed class FactList(IReadOnlyList<Fact> facts, string cssClass = "facts") : Block
{
    public override void WriteTo(Html html)
    {
        html.Line($"<dl class=\"{cssClass}\">");
        foreach (var fact in facts.Where(fact => fact.Value.Length > 0))
            html.Line($"<div><dt>{fact.Name}</dt><dd>{fact.Value}</dd></div>");
        html.Trusted("</dl>");
    }
}

/// <summary>A table on the page.</summary>
internal sealed class Grid(IReadOnlyList<string> header, IReadOnlyList<string[]> rows) : Block
{
    public int MostRows { get; init; } = 100;

    public override void WriteTo(Html html)
    {
        html.Trusted("<div class=\"grid\"><table><thead><tr>");
        foreach (string cell in header)
            html.Line($"<th>{cell}</th>");
        html.Trusted("</tr></thead><tbody>");
        foreach (string[] row in rows.Take(MostRows))
        {
            html.Trusted("<tr>");
            foreach (string cell in row)
                html.Line($"<td>{cell}</td>");
            html.Trusted("</tr>");
        }

        html.Trusted("</tbody></table></div>");
        if (rows.Count > MostRows)
            html.Line($"<p>The other {Counted(rows.Count - MostRows, "row")} can be found in {Result.FileName}.</p>");
    }
}

internal sealed class CheckList(IReadOnlyList<Check> checks) : Block
{
    public override void WriteTo(Html html)
    {
        html.Trusted("<ul class=\"checks\">");
        foreach (var check in checks)
        {
            string outcome = Spelling.Of(check.Outcome);
            string title = check.Name.Replace('-', ' ').Replace("held out", "held-out");
            html.Line($"<li><span class=\"badge {outcome}\">{outcome}</span>");
            html.Line($"<div><h3>{title}</h3><p>{check.Summary}</p></div></li>");
        }

        html.Trusted("</ul>");
    }
}
