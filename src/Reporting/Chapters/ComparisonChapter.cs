using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;
using PhaseFit.Reporting.Tables;
using PhaseFit.Validation;

namespace PhaseFit.Reporting.Chapters;

/// <summary>A fit's curves against a model: the overlays, the verdicts, and what had to be fitted to compare them.</summary>
internal sealed class ComparisonChapter(string model, IReadOnlyList<ComparisonResult> results) : Chapter
{
    public override Result AddTo(Result result, int grid) => result with
    {
        Validation = new()
        {
            Model = model,
            RoundTrip = [],
            Comparisons = [.. results.Select(each => each with
            {
                Comparison = each.Comparison with
                {
                    Fitted = each.Comparison.Fitted.Resample(grid),
                    Predicted = each.Comparison.Predicted.Resample(grid),
                },
            })],
        },
    };

    // Disagreements come first, so that a large network cannot hide one.
    public override IEnumerable<Answer> Answers() =>
        results.OrderBy(each => each.Comparison.Agreement != Agreement.Disagrees).Take(MostShown)
            .Select((each, i) => AnswerFor(each, Suffix(i, results.Count)));

    public override IEnumerable<Section> Sections()
    {
        string[] header = ["Curve", "Verdict", "Error", "In the band", "Phase origin", "Time scale (s)", "Gain"];
        yield return new("The alignment", [new Grid(header,
        [
            .. results.Select(each => new[]
            {
                NameOf(each), Spelling.Of(each.Comparison.Agreement), Percent(each.Comparison.Error),
                Percent(each.Comparison.Coverage),
                Invariant($"{each.Comparison.Origin:F3} rad, from {each.Comparison.AlignedBy ?? "the curve"}"),
                Marked(each.Comparison.TimeScale, each.Comparison.IsTimeScaleFitted),
                Marked(each.Comparison.Gain, each.Comparison.IsGainFitted),
            }),
        ])]);

        static string Marked(double value, bool isFitted) => $"{Number(value, 4)}, {(isFitted ? "fitted" : "given")}";
    }

    public override IEnumerable<OutputFile> Tables(int grid) => [ModelTables.Of(results, grid)];

    private static string NameOf(ComparisonResult result) =>
        result.IsCoupling ? $"Γ of {result.Source} → {result.Target}" : $"Z of {result.Target}";

    private static string Alignment(Comparison comparison)
    {
        string origin = comparison.AlignedBy is { } quantity ? $"the waveform of {quantity}" : "the curves";
        List<string> fitted = [$"the phase origin, from {origin}"];
        if (comparison.IsTimeScaleFitted)
            fitted.Add($"the time scale ({Number(comparison.TimeScale, 4)} s a unit)");
        if (comparison.IsGainFitted)
            fitted.Add($"the gain ({Number(comparison.Gain)})");
        return $"Fitted to compare them: {string.Join("; ", fitted)}.";
    }

    private Answer AnswerFor(ComparisonResult result, string suffix)
    {
        var comparison = result.Comparison;
        var (tone, verdict, headline) = comparison.Agreement switch
        {
            Agreement.Agrees => (Tone.Finding, "Model agrees", $"The fitted {NameOf(result)} agrees with {model}."),
            Agreement.Disagrees => (Tone.Doubt, "Model fails", $"The fitted {NameOf(result)} is not that of {model}."),
            _ => (Tone.Nothing, "Cannot tell", $"The fitted {NameOf(result)} neither confirms nor refutes {model}."),
        };
        var panel = new Panel(result.IsCoupling ? "Γ (rad/s)" : "Z (rad/(stimulus unit·s))", 280).Level(Scale.Phase, 0)
            .Curve(comparison.Fitted, Palette.Blue).Curve(comparison.Predicted, Palette.Vermilion)
            .Key("Fit", KeyShape.Line, Palette.Blue).Key("95% band", KeyShape.Patch, Palette.Blue.Faded(0.2))
            .Key(PlainText.Shortened(model, 40), KeyShape.Line, Palette.Vermilion);
        var figure = new Figure("overlay" + suffix, "The fit and the model", "Both are in the fit's phase and units.",
            result.IsCoupling ? Scale.Phase with { Title = "Phase difference φ (rad)" } : Scale.Phase, panel);
        return new(tone, verdict, headline, $"{comparison.Reason} {Alignment(comparison)}", figure,
            [new("Error", Percent(comparison.Error)), new("Expected from the band", Percent(comparison.ExpectedError)),
                new("Phases in the band", Percent(comparison.Coverage))]);
    }
}
