namespace PhaseFit.Reporting.Page;

/// <summary>Lays out <c>report.html</c>: the answer, its warnings, the chapters' sections, and how to get it all again.</summary>
internal static class ReportPage
{
    private const int MostWarnings = 30, MostInputs = 3;

    // A model is given as the command's argument, though it need not be a file.
    private const string ModelOption = "model";

    private static readonly string[] FileOptions = ["trials", "events"];

    public static void Write(
        Html html, Result result, IReadOnlyList<Answer> answers, IReadOnlyList<Section> sections, string[] files)
    {
        string input = result.Provenance.Options.GetValueOrDefault(ModelOption) ?? result.Provenance.Inputs[0].Name;
        WriteHead(html, input);
        html.Line($"<body><main><header><b>PhaseFit</b><span>{input}</span></header>");
        for (int i = 0; i < answers.Count; i++)
            WriteAnswer(html, answers[i], i == 0 ? result.Warnings : null);
        WritePicks(html, result.Picks);
        foreach (var section in sections.Append(MethodSection(result.Provenance)))
        {
            html.Line($"<section><h2>{section.Title}</h2><div class=\"blocks\">");
            foreach (var block in section.Blocks)
                block.WriteTo(html);
            html.Trusted("</div></section>");
        }

        html.Trusted("<footer>Written beside this page:");
        foreach (string file in files)
            html.Line($"<a href=\"{file}\">{file}</a>");
        html.Trusted("</footer></main></body></html>");
    }

    public static void WriteHead(Html html, string input)
    {
        html.Trusted("""
            <!DOCTYPE html>
            <html lang="en-GB"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            """);
        html.Line($"<title>{input} · PhaseFit</title>");
        using var styles = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        html.Trusted($"<style>\n{styles.ReadToEnd()}</style></head>");
    }

    /// <summary>The page's first answer carries the warnings, and its headline is the page's.</summary>
    private static void WriteAnswer(Html html, Answer answer, IReadOnlyList<Warning>? warnings)
    {
        string tone = answer.Tone switch { Tone.Finding => "passed", Tone.Doubt => "doubtful", _ => "skipped" };
        string heading = warnings is null ? "h2" : "h1";
        html.Line($"<section class=\"answer\"><span class=\"badge {tone}\">{answer.Verdict}</span>");
        if (WarningKind.Sort(warnings ?? []).Leading is { Length: > 0 } leading)
            html.Line($"<a class=\"badge doubtful\" href=\"#warnings\">{Counted(leading.Length, "warning")}</a>");
        html.Line($"<{heading} class=\"headline\">{answer.Headline}</{heading}><p class=\"detail\">{answer.Detail}</p>");
        answer.Figure.WriteTo(html);
        if (warnings is { Count: > 0 })
            WriteWarnings(html, warnings);
        if (answer.Facts.Count > 0)
            new FactList(answer.Facts, "key-facts").WriteTo(html);
        html.Trusted("</section>");
    }

    public static void WriteWarnings(Html html, IReadOnlyList<Warning> warnings)
    {
        var (leading, folded) = WarningKind.Sort(warnings);
        html.Trusted(leading.Length > 0 ? "<aside id=\"warnings\">" : "<aside id=\"warnings\" class=\"quiet\">");
        if (leading.Length > 0)
        {
            html.Line($"<h3>{Counted(leading.Length, "warning")}</h3>");
            WriteList(leading);
        }

        if (folded.Length > 0)
        {
            html.Line($"<details><summary>{WarningKind.InOneLine(folded)}</summary>");
            WriteList(folded);
            html.Trusted("</details>");
        }

        html.Trusted("</aside>");

        void WriteList(Warning[] listed)
        {
            html.Trusted("<ul>");
            foreach (var warning in listed.Take(MostWarnings))
                html.Line($"<li>{warning.Message} <code>{warning.Code}</code></li>");
            if (listed.Length > MostWarnings)
                html.Line($"<li>The rest are in {Result.FileName}.</li>");
            html.Trusted("</ul>");
        }
    }

    private static void WritePicks(Html html, IReadOnlyList<Pick> picks)
    {
        if (picks.Count == 0)
            return;
        html.Trusted("<section><h2>What was picked</h2><dl class=\"facts\">");
        foreach (var pick in picks)
        {
            html.Line($"<div><dt>{pick.Option}</dt><dd><b>{pick.Value ?? "None"}.</b> {pick.Reason}");
            html.Line($"<span class=\"aside\">Override with <code>--{pick.Option}</code>.</span></dd></div>");
        }

        html.Trusted("</dl></section>");
    }

    private static Section MethodSection(Provenance provenance)
    {
        int others = provenance.Inputs.Count - MostInputs;
        return new("How this was made",
        [
            new FactList(
            [
                new("Command", CommandLine(provenance)),
                new("Version", $"PhaseFit {provenance.Version}"),
                .. provenance.Inputs.Take(MostInputs).Select(input => new Fact("SHA-256", $"{input.Sha256} {input.Name}")),
                new("Other inputs", others > 0 ? $"{Counted(others, "file")}, listed in {Result.FileName}" : ""),
            ], "facts code"),
        ]);
    }

    /// <summary>The call with its options as resolved, quoted for a POSIX shell.</summary>
    private static string CommandLine(Provenance provenance)
    {
        List<string> words = ["phasefit", provenance.Command];
        if (provenance.Options.TryGetValue(ModelOption, out string? model))
            words.Add(Quoted(model));
        else if (!FileOptions.Select(provenance.Options.GetValueOrDefault).Any(NamesMain))
            words.Add(Quoted(Main()));
        foreach (var (name, value) in provenance.Options.Where(option => option.Key != ModelOption))
            words.Add(value.Length == 0 ? $"--{name}" : $"--{name} {Quoted(value)}");
        if (provenance.Seed is { } seed)
            words.Add(Invariant($"--seed {seed}"));
        return string.Join(' ', words);

        bool NamesMain(string? files) => files?.StartsWith(Main(), StringComparison.Ordinal) == true;

        string Main() => provenance.Inputs[0].Name;

        static string Quoted(string word) =>
            word.All(letter => char.IsLetterOrDigit(letter) || "._-+,/".Contains(letter)) ? word : PlainText.ShellQuoted(word);
    }
}
