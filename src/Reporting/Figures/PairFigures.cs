using OxyPlot;
using OxyPlot.Series;
using PhaseFit.Inference;
using PhaseFit.Reporting.Chapters;

namespace PhaseFit.Reporting.Figures;

/// <summary>The phase difference of two oscillators: against time, and how often each value came.</summary>
internal static class PairFigures
{
    private const int MostPoints = 1200;

    public static Figure AgainstTime(Pair pair, CheckedNetwork network, string suffix, bool isHalf)
    {
        var (difference, unit) = (network.DifferenceOf(pair), network.TimeUnit);
        var table = difference.Table;
        var (first, end) = table.TrialRanges().First();
        int stride = (end - first + MostPoints - 1) / MostPoints;
        DataPoint[] points = [.. Enumerable.Range(0, (end - first) / stride).Select(i => first + i * stride)
            .Select(k => new DataPoint(table[k].Start / unit.Seconds, difference[k] / Math.Tau))];

        // At least one turn is shown, so that a lock looks like one.
        var panel = new Panel("φ (turns)", 200).Line(points, Palette.Blue, 1.5).Include(0).Include(1);
        return new("difference" + suffix, $"{pair.First} and {pair.Second} against time",
            $"φ is {Formula(pair)}. A level stretch is a lock, and each whole turn a slip."
                + (table.Trials > 1 ? " This is the first trial." : ""),
            Scale.Time(unit, table[first].Start, table[end - 1].End), panel)
        { IsHalf = isHalf };
    }

    public static Figure Visits(Pair pair, CheckedNetwork network, string suffix, bool isHalf)
    {
        double width = Math.Tau / pair.Visits.Count;
        var colour = Palette.Blue.Faded(0.45);
        var panel = new Panel("Share of cycles (%)", isHalf ? 178 : 220)
            .Cells([.. pair.Visits.Select((share, bin) =>
                new RectangleBarItem((bin + 0.04) * width, 0, (bin + 0.96) * width, 100 * share) { Color = colour })])
            .Key("Recording", KeyShape.Patch, colour);
        if (network.Validation.SimulatedVisits.TryGetValue(pair, out double[]? simulated))
        {
            panel.Line([.. simulated.Select((share, bin) => new DataPoint((bin + 0.5) * width, 100 * share))], Palette.Vermilion)
                .Key("Fitted model, simulated", KeyShape.Line, Palette.Vermilion);
        }

        return new("visits" + suffix, "The phase differences that were visited", "Γ can be found only where the pair has been.",
            Scale.Phase with { Title = $"{Formula(pair)} (rad)" }, panel)
        { IsHalf = isHalf };
    }

    private static string Formula(Pair pair) => CheckedNetwork.Formula(pair.First, pair.Second, pair.Ratio);
}
