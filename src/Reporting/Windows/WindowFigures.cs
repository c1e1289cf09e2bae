using OxyPlot;
using PhaseFit.Reporting.Figures;

namespace PhaseFit.Reporting.Windows;

/// <summary>The periods and the curves of several windows in one figure each. A window keeps its colour.</summary>
internal static class WindowFigures
{
    // Beyond so many oscillators the intervals would hide one another.
    private const int MostWithBars = 4;

    public static Figure Periods(WindowComparison[] windows, string[] oscillators, TimeUnit unit)
    {
        var panel = new Panel(Scale.Titled("Period", unit.Symbol), 220);
        bool areFew = oscillators.Length <= MostWithBars;
        foreach (var (i, name) in oscillators.Index())
        {
            var colour = areFew ? Palette.Series[i] : Palette.Blue.Faded(0.3);
            double aside = areFew ? 0.04 * (i - (oscillators.Length - 1) / 2.0) : 0;
            List<DataPoint> course = [], bars = [];
            foreach (var (w, window) in windows.Index())
            {
                bool isKnown = window.Periods.TryGetValue(name, out var period);
                double x = w + 1 + aside;
                course.Add(isKnown ? At(x, period.Value) : DataPoint.Undefined);
                if (isKnown && areFew)
                    bars.AddRange([At(x, period.Lower), At(x, period.Upper), DataPoint.Undefined]);
            }

            panel.Line([.. course], colour.Faded(0.3), 1).Line([.. bars], colour)
                .Dots(course.FindAll(point => point.IsDefined()), colour, areFew ? 4 : 2);
            if (areFew && oscillators.Length > 1)
                panel.Key(PlainText.Shortened(name, 24), KeyShape.Dot, colour);
        }

        var across = new Scale("Window", 0.5, windows.Length + 0.5) { IsCount = true, Names = [.. windows.Select(w => w.Name)] };
        string caption = areFew ? "The bars are 95% intervals." : "Each line is one oscillator.";
        return new("periods", "The period in each window", caption, across, panel);

        DataPoint At(double x, double seconds) => new(x, seconds / unit.Seconds);
    }

    public static Figure Curves(WindowComparison[] windows, WindowComparison first, CurveName name, string suffix)
    {
        string unit = name.IsCoupling ? "rad/s" : ZUnit(windows, name);
        var curves = new Panel(Scale.Titled(name.Symbol, unit), 220).Level(Scale.Phase, 0);
        var differences = new Panel("Difference", 150).Level(Scale.Phase, 0);
        foreach (var (w, window) in windows.Index())
        {
            if (window.Curves.GetValueOrDefault(name) is not { Fit.Curve: { } curve } fitted)
                continue;
            var colour = Palette.Series[w % Palette.Series.Length];
            string label = PlainText.Shortened(window.Name, 24);
            if (fitted.Verdict == Verdict.Detected)
                curves.Curve(curve, colour).Key(label, KeyShape.Line, colour);
            else
                curves.Band(curve, colour.Faded(0.2)).Key($"{label}: none found", KeyShape.Patch, colour.Faded(0.2));
            if (window.Changes.TryGetValue(name, out var change))
                differences.Curve(change.Difference, colour);
        }

        var across = name.IsCoupling ? Scale.Phase with { Title = "Phase difference φ (rad)" } : Scale.Phase;
        return windows.Any(window => window.Changes.ContainsKey(name))
            ? new("change" + suffix, $"The {name.Title} in each window",
                $"Below is each curve less that in '{first.Name}'. The bands are 95% at each phase.", across, curves, differences)
            : new("change" + suffix, $"The {name.Title}", "The band is 95% at each phase.", across, curves);
    }

    // A list of pulses has a unit such as pC/s, and its Z is in radians for each pC.
    private static string ZUnit(WindowComparison[] windows, CurveName name) =>
        windows.SelectMany(window => window.Result.Result?.Responses ?? [])
            .First(response => response.Stimulus == name.Source).StimulusUnit switch
        {
            "" => "rad/(unit·s)",
            [.. var size, '/', 's'] => $"rad/{size}",
            var unit => $"rad/({unit}·s)",
        };
}
