using OxyPlot;
using PhaseFit.Forward.Predictions;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;

namespace PhaseFit.Reporting.Predictions;

/// <summary>The marks that predictions share: theory is a blue line, and simulation is vermilion dots.</summary>
internal static class Plots
{
    public const int Tall = 260, Square = 230;

    public static Scale Difference { get; } = Scale.Phase with { Title = "Phase difference φ (rad)" };

    public static Scale Over(string title, IEnumerable<double> values, double margin = 0.02) =>
        Scale.Around(title, values.Min(), values.Max(), margin);

    public static DataPoint[] Points(IEnumerable<(double X, double Y)> points) =>
        [.. points.Select(point => new DataPoint(point.X, point.Y))];

    public static Panel Theory(this Panel panel, PeriodicCurve curve, string label = "Theory") =>
        panel.Curve(curve, Palette.Blue).Key(label, KeyShape.Line, Palette.Blue);

    public static Panel Theory(this Panel panel, IEnumerable<(double, double)> points, string label = "Theory") =>
        Points(points) is [_, ..] line ? panel.Line(line, Palette.Blue).Key(label, KeyShape.Line, Palette.Blue) : panel;

    public static Panel Simulated(
        this Panel panel, IEnumerable<(double, double)> points, string label = "Simulation", double radius = 3) =>
        panel.Marked(points, label, Palette.Vermilion, radius);

    /// <summary>Dots with a key; those that are not finite are left out.</summary>
    public static Panel Marked(
        this Panel panel, IEnumerable<(double, double)> points, string label, OxyColor colour, double radius) =>
        Array.FindAll(Points(points), point => double.IsFinite(point.X + point.Y)) is [_, ..] dots
            ? panel.Dots(dots, colour, radius).Key(label, KeyShape.Dot, colour)
            : panel;

    public static Panel States(this Panel panel, IReadOnlyList<LockedState> states, Func<double, double> height) => panel
        .Marked(states.Where(state => state.IsStable).Select(At(height)), "Stable", Palette.Green, 5)
        .Marked(states.Where(state => !state.IsStable).Select(At(height)), "Unstable", Palette.Grey, 5);

    /// <summary>Phases at even times, as lines that are broken where they wrap.</summary>
    public static Panel Courses(this Panel panel, IEnumerable<double[]> runs, double spacing, OxyColor colour)
    {
        foreach (double[] run in runs)
        {
            var points = run.SelectMany((phase, k) => k > 0 && Math.Abs(phase - run[k - 1]) > Math.PI
                ? new[] { (k * spacing, double.NaN), (k * spacing, phase) }
                : [(k * spacing, phase)]);
            panel.Line(Points(points), colour, 1.2);
        }

        return panel;
    }

    /// <summary>Simulated phases against time, beside the stable states.</summary>
    public static Panel Runs(string title, double[][] runs, double spacing, IReadOnlyList<LockedState> states) =>
        new Panel(title, Square) { FixedScale = Scale.Phase }.Courses(runs, spacing, Palette.Vermilion)
            .Key("Simulation", KeyShape.Line, Palette.Vermilion)
            .Locks([.. states.Where(state => state.IsStable).Select(state => state.Phase.Value)], spacing * (runs[0].Length - 1));

    public static Panel Locks(this Panel panel, double[] phases, double end)
    {
        foreach (double phase in phases)
            panel.Line([new(0, phase), new(end, phase)], Palette.Blue, 1.5, dashed: true);
        return phases.Length > 0 ? panel.Key("Predicted lock", KeyShape.Dashes, Palette.Blue) : panel;
    }

    public static IEnumerable<(double Phase, double Value)> AtPhases(PeriodicCurve curve) =>
        curve.Value.Select((value, i) => (curve.PhaseOf(i), value));

    /// <summary>A table of numbers.</summary>
    public static OutputFile Table(string name, string header, IEnumerable<double[]> rows) =>
        OutputFile.Table(name, header, rows, (cells, row) => row.Aggregate(cells, (written, value) => written.Number(value)));

    public static OutputFile Table(string name, string header, IEnumerable<(double X, double Y)> points) =>
        Table(name, header, points.Select(point => new[] { point.X, point.Y }));

    public static OutputFile Table(string name, string quantity, PeriodicCurve curve, int grid) =>
        OutputFile.Table(name, $"phase_rad,{quantity},lower,upper", rows => rows.Curve(curve.Resample(grid), _ => { }));

    /// <summary>"0.5 (0.4 to 0.7)", or the bare value where the interval has no width.</summary>
    public static string Text(Interval interval, string unit = "", int digits = 3) =>
        $"{Number(interval.Value, digits)} {unit}".TrimEnd()
        + (interval.Lower == interval.Upper ? "" : $" ({Number(interval.Lower, digits)} to {Number(interval.Upper, digits)})");

    private static Func<LockedState, (double, double)> At(Func<double, double> height) =>
        state => (state.Phase.Value, height(state.Phase.Value));
}
