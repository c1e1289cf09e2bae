using System.Globalization;

namespace PhaseFit.Reporting.Figures;

/// <summary>An axis: its title, its range, and ticks at round values.</summary>
internal sealed record Scale(string Title, double Minimum, double Maximum)
{
    private static readonly string[] QuarterTurns = ["0", "π/2", "π", "3π/2", "2π"];

    public static Scale Phase { get; } = new("Phase θ (rad)", 0, Math.Tau) { IsPhase = true };

    /// <summary>Whether only whole numbers get ticks.</summary>
    public bool IsCount { get; init; }

    /// <summary>Labels for 1, 2, …; empty for numbers.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    private bool IsPhase { get; init; }

    public static Scale Time(TimeUnit unit, double startSeconds, double endSeconds) =>
        Around(Titled("Time", unit.Symbol), startSeconds / unit.Seconds, endSeconds / unit.Seconds, margin: 0);

    /// <summary>
    /// A range with a margin at both ends, as a share of its length. It has a length even where the values have none.
    /// </summary>
    public static Scale Around(string title, double lowest, double highest, double margin = 0.06)
    {
        if (!(lowest <= highest))
            return new(title, -1, 1);
        double size = Math.Max(Math.Abs(lowest), Math.Abs(highest));
        double extra = highest - lowest > 1e-12 * size ? margin * (highest - lowest) : size > 0 ? 0.1 * size : 1;
        return new(title, lowest - extra, highest + extra);
    }

    /// <summary>"V2 (mV)", or the bare name where there is no unit.</summary>
    public static string Titled(string name, string unit) => unit.Length == 0 ? name : $"{name} ({unit})";

    /// <summary>The smallest step of 1, 2 or 5 times a power of ten that gives no more than this many intervals.</summary>
    public double Step(double mostIntervals)
    {
        if (IsPhase)
            return mostIntervals < 3 ? Math.PI : Math.PI / 2;
        double least = (Maximum - Minimum) / Math.Max(2.5, mostIntervals), power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step = power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
        return IsCount ? Math.Max(1, step) : step;
    }

    public string Label(double value, double step)
    {
        double steps = Math.Round(value / step);
        if (IsPhase)
            return QuarterTurns[(int)Math.Clamp(Math.Round(value / (Math.PI / 2)), 0, 4)];
        if (Names.Count > 0)
            return PlainText.Shortened(Names[(int)Math.Clamp(Math.Round(value) - 1, 0, Names.Count - 1)], 14);
        if (steps == 0)
            return "0";
        int decimals = Math.Max(0, (int)Math.Ceiling(-Math.Log10(step) - 1e-9));
        double size = Math.Max(Math.Abs(Minimum), Math.Abs(Maximum));
        string format = size < 1e-3 || step >= 1e6 ? "0.############e0" : Invariant($"F{decimals}");
        return (steps * step).ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }

    /// <summary>The letters in the longest label.</summary>
    public int LabelLength(double step) => IsPhase ? QuarterTurns[3].Length : Math.Max(
        Label(Math.Ceiling(Minimum / step) * step, step).Length, Label(Math.Floor(Maximum / step) * step, step).Length);
}
