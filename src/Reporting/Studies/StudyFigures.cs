using PhaseFit.Reporting.Figures;

namespace PhaseFit.Reporting.Studies;

/// <summary>The groups' mean curves, side by side and each over its recordings.</summary>
internal static class StudyFigures
{
    // A network has thousands of links. The table of curves holds them all.
    public const int MostFigures = 24;

    public static IReadOnlyList<Figure> Of(StudySummary study)
    {
        string[] groups = [.. study.Lines.Select(line => line.Group).Distinct()];
        List<Figure> figures = [];
        foreach (var alike in study.Curves.Where(IsWorthDrawing).GroupBy(curve => curve.Key)
            .OrderBy(alike => alike.Key.Kind).ThenByDescending(alike => alike.Sum(curve => curve.Detected)))
        {
            GroupCurve[] curves = [.. alike];
            bool haveOwnColours = groups.Length <= Palette.Series.Length;
            if (curves.Length > 1 && haveOwnColours)
                figures.Add(Together(Name(), curves, groups));
            foreach (var curve in curves)
            {
                figures.Add(Alone(Name(), curve, curves, haveOwnColours ? Array.IndexOf(groups, curve.Group) : 0,
                    study.Lines.Count(line => line.IsDone && line.Group == curve.Group)));
            }

            if (figures.Count >= MostFigures)
                break;

            string Name() => Invariant($"mean-{figures.Count + 1}-{alike.Key.KindName}");
        }

        return [.. figures.Take(MostFigures)];
    }

    // A lone curve without a detection is noise, and has no spread to show that.
    private static bool IsWorthDrawing(GroupCurve curve) =>
        curve.Count > 1 || curve.Detected > 0 || curve.Key.Kind == CurveKind.Waveform;

    private static string Label(string group) => group == "" ? "no group" : group;

    private static Figure Together(string name, GroupCurve[] curves, string[] groups)
    {
        var panel = PanelFor(curves[0].Key, 270);
        foreach (var curve in curves)
        {
            var colour = Palette.Series[Array.IndexOf(groups, curve.Group)];
            panel.Curve(curve.WithConfidence, colour)
                .Key(Invariant($"{PlainText.Shortened(Label(curve.Group), 24)} (n = {curve.Count})"), KeyShape.Line, colour);
        }

        return new(name, $"{Title(curves[0].Key)} by group",
            "Each band is the pointwise 95% interval of a group's mean, from the spread between its recordings.",
            Across(curves[0].Key), panel);
    }

    private static Figure Alone(string name, GroupCurve curve, GroupCurve[] alike, int colour, int analysed)
    {
        var panel = PanelFor(curve.Key, alike.Length > 1 ? 180 : 270);
        foreach (var example in curve.Count > 1 ? curve.Examples : [])
            panel.Line(Panel.OverOneTurn(example.Value.AsSpan()), Palette.Grey.Faded(0.6), thickness: 0.7);
        panel.Curve(curve.WithSpread, Palette.Series[colour]);

        // One scale for all groups, so that the eye can compare them.
        foreach (var other in alike)
        {
            var spread = other.WithSpread;
            foreach (double value in other.Examples.SelectMany(each => each.Value).Concat(spread.Lower).Concat(spread.Upper))
                panel.Include(value);
        }

        string shown = curve.Count > curve.Examples.Count ? Invariant($"the first {curve.Examples.Count}") : "each one";
        string caption = curve.Count == 1
            ? "One recording, so there is no spread."
            : $"The mean of {Counted(curve.Count, "recording")} ± one standard deviation, with {shown} in grey.";
        if (curve.Key.Kind != CurveKind.Waveform)
            caption += Invariant($" Detected in {curve.Detected:N0} of {curve.Count:N0}.");
        if (analysed > curve.Count)
            caption += $" It leaves out {Counted(analysed - curve.Count, "analysed recording")} without such a curve.";
        return new(name, Title(curve.Key) + (curve.Group == "" ? "" : $": {curve.Group}"), caption,
            Across(curve.Key), panel)
        {
            IsHalf = alike.Length > 1,
        };
    }

    private static string Title(CurveKey key) =>
        key.Kind switch { CurveKind.Z => "Z(θ)", CurveKind.Gamma => "Γ(φ)", _ => "The waveform" }
        + (key.Subject == "" ? "" : $" of {key.Subject}");

    private static Scale Across(CurveKey key) =>
        key.Kind == CurveKind.Gamma ? Scale.Phase with { Title = "Phase difference φ (rad)" } : Scale.Phase;

    private static Panel PanelFor(CurveKey key, int height) => key.Kind == CurveKind.Waveform
        ? new(Scale.Titled("Signal", key.Unit), height)
        : new Panel(Scale.Titled(key.Kind == CurveKind.Z ? "Z" : "Γ", key.Unit), height).Level(Scale.Phase, 0);
}
