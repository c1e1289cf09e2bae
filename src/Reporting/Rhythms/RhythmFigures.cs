using OxyPlot;
using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Summaries;
using PhaseFit.Reporting.Figures;

namespace PhaseFit.Reporting.Rhythms;

/// <summary>The figures of a table of rhythms. Their sizes are bounded, however many the channels and the cycles.</summary>
internal sealed class RhythmFigures(RhythmTable table)
{
    private const int MostRows = 48, MostCycles = 24, MostColumns = 192, MostInSpectrogram = 24;

    private readonly TimeBase _clock = table.Channels[0].Signal.Time;

    private TimeUnit Unit => _clock.Unit.For(table.TypicalPeriod);

    // The rows of the heat map and the raster, spread evenly over the channels.
    private TableChannel[] Rows => field ??= EvenlyFrom(table.Channels, MostRows);

    // Where the cycles are too many to tell apart, the heat map and the raster show the first.
    private double ShownEnd => Math.Min(_clock.End, ShownStart + MostCycles * table.TypicalPeriod);

    private double ShownStart => _clock.End - _clock.Start <= MostCycles * table.TypicalPeriod
        ? _clock.Start
        : table.Population.Min(rhythm => rhythm.Phase.Cycles[0].Start);

    private string WhatIsShown => (Rows.Length < table.Channels.Count
            ? Invariant($" Of the {table.Channels.Count:N0} channels, {Rows.Length} are shown, evenly spread.")
            : "")
        + (ShownEnd < _clock.End ? Invariant($" These are the first {MostCycles} cycles.") : "");

    public Figure HeatMap()
    {
        const double Saturation = 2;
        int columns = (int)Math.Clamp((ShownEnd - ShownStart) * _clock.RateHz, 1, MostColumns);
        double[][] rows = [.. Rows.Reverse().Select(channel =>
            TimeMaps.Levelled(channel.Signal, channel.Rhythm?.Period.Value ?? table.TypicalPeriod, ShownStart, ShownEnd, columns)
                .Select(value => Math.Clamp(value / Saturation, -1, 1)).ToArray())];
        var across = Scale.Time(Unit, ShownStart, ShownEnd);
        var panel = FieldMap.Shaded(new("", RowsHeight) { FixedScale = RowScale }, across, rows, shades: 4)
            .Key("Below the trend", KeyShape.Patch, Palette.Blue).Key("Above the trend", KeyShape.Patch, Palette.Vermilion);
        return new("heat-map", "The channels", "Each row is a channel, less its trend and scaled to its own size." + WhatIsShown,
            across, panel);
    }

    public Figure Periods()
    {
        var panel = new Panel(Scale.Titled("Period", Unit.Symbol), 220);
        List<DataPoint> intervals = [], periods = [];
        foreach (var (index, channel) in table.Channels.Index())
        {
            if (channel.Rhythm?.Period is not { } period)
                continue;
            periods.Add(new(index + 1, period.Value / Unit.Seconds));
            intervals.Add(new(index + 1, Math.Max(0, period.Lower) / Unit.Seconds));
            intervals.Add(new(index + 1, period.Upper / Unit.Seconds));
            intervals.Add(DataPoint.Undefined);
        }

        var across = new Scale("Channel", 0.5, table.Channels.Count + 0.5)
        {
            IsCount = true,
            Names = [.. table.Channels.Select(channel => channel.Signal.Name)],
        };
        panel.Line([.. intervals], Palette.Blue.Faded(0.4), 1.5).Dots(periods, Palette.Blue, 2.6);
        if (table.Drive is { } drive && Math.Abs(Math.Log2(drive.Period / table.TypicalPeriod)) < 0.5)
            panel.Level(across, drive.Period / Unit.Seconds, dashed: true).Key("The drive", KeyShape.Dashes, Palette.Grey);
        return new("periods", "The periods", "Each bar is a 95% interval.", across, panel);
    }

    public Figure Raster()
    {
        var across = Scale.Time(Unit, ShownStart, ShownEnd);
        var panel = new Panel("", RowsHeight) { FixedScale = RowScale };
        foreach (var (index, channel) in Rows.Index())
        {
            var peaks = channel.Rhythm?.Peaks.Where(peak => peak >= ShownStart && peak <= ShownEnd) ?? [];
            panel.Dots([.. peaks.Select(peak => new DataPoint(peak / Unit.Seconds, Rows.Length - index))], Palette.Ink);
        }

        return new("raster", "The peaks", "Channels in step have their peaks in columns." + WhatIsShown, across, panel);
    }

    public Figure OrderParameter(Synchrony synchrony)
    {
        DataPoint[] points = [.. synchrony.Times.Zip(synchrony.Order, (time, r) => new DataPoint(time / Unit.Seconds, r))];
        var panel = new Panel("R", 160) { FixedScale = new("", 0, 1.05) }.Line(points, Palette.Blue);
        double chance = Math.Sqrt(Math.PI / 4 / table.Population.Count);
        return new("order-parameter", "Synchrony", $"The order parameter R of {Counted(table.Population.Count, "channel")} is 1 "
            + $"when all are in step, and about {Number(chance, 1)} when their phases are random.", WholeTime, panel);
    }

    public Figure Spectrogram()
    {
        const int Columns = 64, PeriodRows = 36;
        double typical = table.TypicalPeriod, span = _clock.End - _clock.Start;
        var up = new Scale(Scale.Titled("Period", Unit.Symbol), 0.5 * typical / Unit.Seconds, 1.7 * typical / Unit.Seconds);
        double[] periods = Middles(0.5 * typical, 1.2 * typical, PeriodRows), times = Middles(_clock.Start, span, Columns);
        var signals = table.Channels.Where(channel => channel.Rhythm is { } rhythm && table.IsOfPopulation(rhythm))
            .Select(channel => channel.Signal).ToList();
        double[][] rows = TimeMaps.Spectrogram(EvenlyFrom(signals, MostInSpectrogram), typical, periods, times);
        DataPoint[] course = [.. Middles(_clock.Start, span, 4 * Columns)
            .Select(time => new DataPoint(time / Unit.Seconds, table.PeriodAt(time) / Unit.Seconds))];
        var panel = FieldMap.Shaded(new(up.Title, 220) { FixedScale = up }, WholeTime, rows, shades: 8)
            .Line(course, Palette.Ink, 1.5).Key("Length of the cycle", KeyShape.Line, Palette.Ink);
        return new("spectrogram", "Period against time",
            "The colour is the power in a window of four cycles, scaled to its highest at each time."
            + (signals.Count > 1 ? " The line is the median over the channels near the typical period." : ""), WholeTime, panel);
    }

    public Figure DrivePhases(PeriodicDrive drive)
    {
        var panel = new Panel("Drive's phase (rad)", 200) { FixedScale = Scale.Phase };
        foreach (var (entrained, colour, label) in new[] { (false, Palette.Grey, "Others"), (true, Palette.Blue, "Entrained") })
        {
            DataPoint[] points = [.. table.Rhythms
                .Where(rhythm => (table.LockingOf(rhythm)!.Verdict == Verdict.Detected) == entrained)
                .SelectMany(rhythm => rhythm.Peaks).Where(peak => double.IsFinite(drive.AngleAt(peak)))
                .Select(peak => new DataPoint(peak / Unit.Seconds, Angle.Wrap(drive.AngleAt(peak))))];
            if (points.Length > 0)
                panel.Dots(points, colour.Faded(0.7)).Key(label, KeyShape.Dot, colour);
        }

        return new("drive-phases", "Where in the drive's cycle the peaks fall",
            "The peaks of an entrained channel settle on level lines. Those of a free one drift.", WholeTime, panel);
    }

    private Scale WholeTime => Scale.Time(Unit, _clock.Start, _clock.End);

    private int RowsHeight => Math.Clamp(44 * Rows.Length, 110, 300);

    private Scale RowScale => new("", 0.5, Rows.Length + 0.5)
    {
        IsCount = true,
        Names = [.. Rows.Reverse().Select(channel => channel.Signal.Name)],
    };

    private static double[] Middles(double start, double length, int count) =>
        [.. Enumerable.Range(0, count).Select(i => start + length * (i + 0.5) / count)];

    private static T[] EvenlyFrom<T>(IReadOnlyList<T> items, int most) =>
        [.. Enumerable.Range(0, Math.Min(most, items.Count)).Select(i => items[i * items.Count / Math.Min(most, items.Count)])];
}
