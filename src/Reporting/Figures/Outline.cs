using OxyPlot;
using PhaseFit.Core.Numerics;

namespace PhaseFit.Reporting.Figures;

/// <summary>
/// A stretch of a signal, cut down to what a figure can show: the samples if they are few, else each column's range.
/// </summary>
internal sealed class Outline
{
    private const int MostColumns = 800, MostSamples = 2400, MostCyclesResolved = 120;

    private readonly DataPoint[] _lowest, _highest;
    private readonly bool _holdsSamples;

    /// <summary>The stretch is given in seconds, and is drawn in the unit. The period is 0 for a stimulus.</summary>
    public Outline(Signal signal, double start, double end, TimeUnit unit, double period = 0)
    {
        Title = Scale.Titled(signal.Name, signal.Unit);
        var time = signal.Time;
        int first = Math.Max(0, time.IndexAt(start)), last = Math.Min(time.Count - 1, time.IndexAt(end) + 1);

        // Many cycles against columns of part of a cycle would draw a moiré, so each column then takes a whole one.
        double cycles = (end - start) / period;
        int columns = cycles <= MostCyclesResolved ? MostColumns : (int)Math.Min(MostColumns, cycles / 1.2);
        _holdsSamples = last - first < MostSamples;
        _lowest = new DataPoint[_holdsSamples ? last - first + 1 : columns];
        _highest = _holdsSamples ? _lowest : new DataPoint[columns];
        double width = (time[last] - time[first]) / columns;
        for (int i = 0, from = first; i < _lowest.Length; i++)
        {
            int to = _holdsSamples ? first + i : i + 1 == columns ? last : time.IndexAt(time[first] + (i + 1) * width);
            double x = (_holdsSamples ? time[to] : time[first] + (i + 0.5) * width) / unit.Seconds;
            var (lowest, highest) = VectorScan.Extremes(signal.Values[from..(to + 1)]);
            (_lowest[i], _highest[i], from) = (new(x, lowest), new(x, highest), to + 1);
        }
    }

    public string Title { get; }

    /// <summary>Leaves a hole where samples are missing.</summary>
    public void DrawOn(Panel panel, OxyColor colour)
    {
        var fill = OxyColor.Interpolate(colour, OxyColors.White, 0.4);
        if (_holdsSamples)
        {
            panel.Line(_lowest, colour, 1.3);
            return;
        }

        for (int from = 0; from < _lowest.Length; from++)
        {
            int to = from;
            while (to < _lowest.Length && !double.IsNaN(_lowest[to].Y))
                to++;
            if (to > from)
                panel.Area(_lowest[from..to], _highest[from..to], fill, outlined: true);
            from = to;
        }
    }
}
