using PhaseFit.Reporting;

namespace PhaseFit.Cli.Terminal;

/// <summary>Standard output and standard error. All text that may come from a user's file loses its control codes here.</summary>
internal sealed class Screen(TextWriter output, TextWriter error, bool errorIsTerminal = false)
{
    private const int Width = 100, MostWarnings = 20;

    /// <summary>Only for text of our own, such as the help.</summary>
    public TextWriter Output => output;

    /// <summary>Only for text of our own, or text that is printable already.</summary>
    public TextWriter Error => error;

    public bool ErrorIsTerminal => errorIsTerminal;

    public void Line(string text) => output.WriteLine(PlainText.Printable(text));

    /// <summary>Wraps at blanks. The label comes first, and later lines are indented to match it.</summary>
    public void Paragraph(string text, string label = "")
    {
        string line = label;
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > label.Length && line.Length + word.Length > Width)
            {
                Line(line.TrimEnd());
                line = new string(' ', label.Length);
            }

            line += word.Replace(PlainText.NoBreak, ' ') + " ";
        }

        Line(line.TrimEnd());
    }

    /// <summary>The first columns hold text and are set to the left; the others hold numbers and are set to the right.</summary>
    public void Table(IReadOnlyList<string[]> rows, int textColumns)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
            Line(string.Join("  ", row.Select(Padded)));

        string Padded(string cell, int column) =>
            column < textColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
    }

    /// <summary>One line on standard error, unwrapped so that it can be searched for.</summary>
    public void Remark(string text) => error.WriteLine(PlainText.Printable(text));

    public void Complain(string kind, string message) => Remark($"{kind}: {message}");

    /// <summary>Gravest first. Several pieces of housekeeping share one line.</summary>
    public void Warn(IReadOnlyList<Warning> warnings)
    {
        var (leading, folded) = WarningKind.Sort(warnings);
        foreach (var warning in leading.Take(MostWarnings))
            Complain("warning", warning.Message);
        if (leading.Length > MostWarnings)
            Complain("warning", Invariant($"The JSON has {leading.Length - MostWarnings} more."));
        if (folded.Length > 0)
            Complain("note", folded is [var only] ? only.Message : $"{WarningKind.InOneLine(folded)} The report has details.");
    }
}
