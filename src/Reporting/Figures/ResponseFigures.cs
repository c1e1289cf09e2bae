using OxyPlot;
using PhaseFit.Core.Numerics;
using PhaseFit.Inference;
using PhaseFit.Reporting.Chapters;

namespace PhaseFit.Reporting.Figures;

/// <summary>Z(θ) and the evidence for it. Only a detected response is drawn as a curve.</summary>
internal static class ResponseFigures
{
    public static Figure Z(CheckedResponse response, string suffix)
    {
        var panel = WithZ(ZPanel(response, 270), response);
        string caption = response.Fit.Verdict == Verdict.Detected
            ? "Above zero a positive stimulus brings the following cycles forward; below zero it holds them back."
            : "No curve is drawn, because none was found. The grey band is where a response too weak to detect could lie.";
        string title = response.Fit.Verdict == Verdict.Detected ? "The phase sensitivity Z(θ)" : "The limits on Z(θ)";
        return response.Oscillator.Waveform is null
            ? new("z" + suffix, title, caption, Scale.Phase, panel)
            : new("z" + suffix, title, caption + " The mean waveform below shows where in the cycle each phase lies.",
                Scale.Phase, panel, PhaseFigures.WaveformPanel(response.Oscillator, 70, Palette.Slate));
    }

    public static IEnumerable<Figure> Evidence(CheckedResponse response, string suffix)
    {
        if (response is { LeadsWithResetting: false, Validation.Resetting: { } resetting })
            yield return ResettingFigure.Of(response, resetting, suffix);
        if (response.Fit.Verdict == Verdict.Unidentifiable)
            yield break;
        bool detected = response.Fit.Verdict == Verdict.Detected;
        Response[] others =
            [.. response.Validation.Alternatives.Where(other => detected && other.Verdict != Verdict.Unidentifiable)];
        if (others.Length > 0 || response.PulseGroups.Count > 0)
            yield return Comparison(response, others, suffix);
        if (detected && response.PulseGroups.Count > 0)
            yield return PulseShifts(response, suffix);
    }

    private static Panel ZPanel(CheckedResponse response, int height) =>
        new Panel($"Z ({response.ZUnit})", height).Level(Scale.Phase, 0);

    private static Panel WithZ(Panel panel, CheckedResponse response)
    {
        var z = response.Fit.Model.Z;
        if (response.Fit.Verdict != Verdict.Detected)
        {
            var grey = Palette.Grey.Faded(0.3);
            return panel.Band(z, grey, response.ZScale).Key("95% band; no response found", KeyShape.Patch, grey);
        }

        return panel.Curve(z, Palette.Blue, response.ZScale)
            .Key(CheckedResponse.NameOfEstimator(response.Fit), KeyShape.Line, Palette.Blue)
            .Key("95% band", KeyShape.Patch, Palette.Blue.Faded(0.2));
    }

    private static Figure Comparison(CheckedResponse response, Response[] others, string suffix)
    {
        var panel = ZPanel(response, 280);
        string caption = others.Length > 0 ? "Estimators with different assumptions should agree within their errors." : "";
        List<DataPoint> points = PulsePoints(response.PulseGroups, pulse => response.ZScale * pulse.Shift / pulse.Area);
        if (points.Count > 0)
        {
            var colour = response.Fit.Verdict == Verdict.Detected ? Palette.Vermilion : Palette.Slate;
            WithBulkOf(panel, points).Dots(points, colour.Faded(0.45), setAxis: false)
                .Key("One pulse", KeyShape.Dot, colour.Faded(0.7));
            caption = $"Each dot is the lasting shift after one pulse, divided by the pulse's area. {caption}";
        }

        foreach (var other in others)
        {
            var colour = other.PulseGroups.Count > 0 ? Palette.Vermilion : Palette.Ink;
            panel.Line(Panel.OverOneTurn(other.Model.Z.Value.AsSpan(), response.ZScale), colour, 1.4, dashed: true)
                .Key(CheckedResponse.NameOfEstimator(other), KeyShape.Dashes, colour);
        }

        WithZ(panel, response);
        string title = points.Count > 0 ? "Z(θ) and the single pulses" : "Z(θ) by each estimator";
        return new("z-compared" + suffix, title, caption + Unseen(panel, points), Scale.Phase, panel);
    }

    private static Figure PulseShifts(CheckedResponse response, string suffix)
    {
        var panel = new Panel("Shift g (rad)", 240).Level(Scale.Phase, 0);
        var groups = response.PulseGroups;
        int count = Math.Min(groups.Count, Palette.Series.Length);
        List<DataPoint> all = [];
        for (int i = 0; i < count; i++)
        {
            var (group, colour) = (groups[count == 1 ? 0 : i * (groups.Count - 1) / (count - 1)], Palette.Series[i]);
            var points = PulsePoints([group], pulse => pulse.Shift);
            all.AddRange(points);
            string size = $"{Number(group.Area / response.ZScale)} {response.AreaUnit}, {Counted(group.Pulses.Count, "pulse")}";
            WithBulkOf(panel, points).Dots(points, colour.Faded(0.4), setAxis: false).Key(size, KeyShape.Dot, colour);
            if (group.Shift is { } shift)
                panel.Curve(shift, colour);
        }

        string shown = count < groups.Count ? Invariant($" Of {groups.Count} sizes, {count} are drawn.") : "";
        return new("g" + suffix, "The phase response curve g(θ; I)",
            "The lasting shift after a pulse of each size, with its 95% band. For weak pulses g is Z times the area."
            + shown + Unseen(panel, all), Scale.Phase, panel);
    }

    private static List<DataPoint> PulsePoints(IReadOnlyList<PulseGroup> groups, Func<PulseShift, double> height)
    {
        List<DataPoint> points = [];
        foreach (var group in groups)
        {
            foreach (var pulse in group.Pulses)
            {
                if (double.IsFinite(height(pulse)))
                    points.Add(new(Angle.Wrap(pulse.Phase), height(pulse)));
            }
        }

        return points;
    }

    /// <summary>Fits the axis to all points but the far outliers, which would flatten the curves.</summary>
    private static Panel WithBulkOf(Panel panel, List<DataPoint> points)
    {
        double[] heights = Array.ConvertAll(points.ToArray(), point => point.Y);
        double low = Statistics.Quantile(heights, 0.05), high = Statistics.Quantile(heights, 0.95);
        foreach (double height in heights)
        {
            if (Math.Abs(height - (low + high) / 2) <= high - low)
                panel.Include(height);
        }

        return panel;
    }

    private static string Unseen(Panel panel, List<DataPoint> points)
    {
        var scale = panel.Scale;
        int beyond = points.FindAll(point => point.Y < scale.Minimum || point.Y > scale.Maximum).Count;
        return beyond == 0 ? "" : $" The axis leaves out {Counted(beyond, "outlying pulse")}.";
    }
}
