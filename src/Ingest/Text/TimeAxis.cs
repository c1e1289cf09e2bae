using System.Globalization;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>Follows a table's times as its rows stream by, and turns them into a time base.</summary>
internal sealed class TimeAxis
{
    /// <summary>The share by which a given rate may differ from the file's own without a warning.</summary>
    private const double RateTolerance = 0.001;

    private readonly Table _table;
    private readonly ColumnRoles _roles;
    private readonly ReadOptions _options;
    private readonly ReadLog _log;
    private readonly TimeGrid _grid = new();
    private long _samples;
    private long _lineAfterLongestStep;

    /// <summary>Why the time column cannot serve, where a rate can take its place.</summary>
    private string? _fault;

    public TimeAxis(Table table, ColumnRoles roles, ReadOptions options)
    {
        (_table, _roles, _options, _log) = (table, roles, options, table.Log);
        Times = roles.Time switch
        {
            null => null,
            { Kind: CellKind.Stamp } time => new ClockTimes(table, time, roles.Date, options),
            var time when roles.CountsSamples => new NumericTimes(table, time, TimeUnit.Second),
            var time => new NumericTimes(table, time, NumericTimes.FindUnit(time, options, _log)),
        };
    }

    public ITimeColumn? Times { get; }

    private Column Column => _roles.Time!;

    public void Add(TableScan scan)
    {
        _samples += 1 + scan.MissingBefore;
        if (Times is null || _fault is not null)
            return;
        if (double.IsNaN(scan.Time) || (scan.Time < _grid.Last && _grid.Count > 0))
        {
            NoteFault(scan);
            return;
        }

        double longest = _grid.LongestStep;
        _grid.Add(scan.Time);
        _lineAfterLongestStep = _grid.LongestStep > longest ? scan.Row.Line : _lineAfterLongestStep;
    }

    public Timing Finish()
    {
        if (_samples == 0)
            throw _log.Error("It holds no whole row of numbers. Check that the export or the copy finished.");
        if (_options.RateHz is { } rate)
            return AtGivenRate(rate);
        if (Times is null || _roles.CountsSamples)
            return Unknown(Times is null ? WhyNoTime() : $"The numbers in {Column.Title} count samples and give no time.");
        if (_grid.Last == _grid.First)
            return Unknown(_samples == 1 ? "One row gives no rate." : $"All times in {Column.Title} are the same.");
        NoteTimeColumn();
        return FromColumn(Times.Unit.Seconds);
    }

    private void NoteFault(TableScan scan)
    {
        string cell = ReadLog.Quote(scan.Row.Text(Column.Index));
        _fault = ReadLog.Place(scan.Row.Line, Column.Index)
            + (double.IsNaN(scan.Time) ? ": the row has no time." : $": time runs backwards, to {cell}.");
        if (_options.RateHz is null && !_roles.CountsSamples)
        {
            string remedy = double.IsNaN(scan.Time) ? "Fill it in or delete the row" : "Sort the rows or split the file there";
            throw _log.Error($"{_fault} {remedy}, or give --rate HZ if the rows are evenly spaced.");
        }
    }

    private Timing AtGivenRate(double rate)
    {
        if (Times is null)
            return Timing.Uniform(_samples, rate, 0, _options.TimeUnit);
        bool counts = _roles.CountsSamples || (_roles.IsTimeInferred && Column.Counts);
        if (counts && _fault is null && _grid is { Repeats: 0, LongestStep: > 1 })
        {
            _log.Warn("lost-rows", Invariant($"The sample numbers in {Column.Title} skip, most at line {_lineAfterLongestStep}. ")
                + "Each row is timed by its number.");
            return Listed(1 / rate, _grid.First);
        }

        double own = 1 / (_grid.MeanStep * Times.Unit.Seconds);
        bool disagrees = double.IsFinite(own) && Math.Abs(own / rate - 1) > RateTolerance;
        string? doubt = _fault ?? (counts || _samples == 1 ? null
            : !_grid.IsEven(Times.Resolution) ? $"The times in {Column.Title} are uneven."
            : disagrees ? $"The times in {Column.Title} give {Number(own, 6)} Hz."
            : null);
        if (doubt is not null)
            _log.Warn("rate-overrides-time", $"{doubt} The rows are taken as evenly spaced at the given {Number(rate, 6)} Hz.");
        _log.Note($"The given rate takes the place of {Column.Title}.");
        return Timing.Uniform(_samples, rate, counts ? 0 : _grid.First * Times.Unit.Seconds, Times.Unit);
    }

    private Timing FromColumn(double scale)
    {
        // 14 digits drop the round-off of the division and nothing that a file could have said.
        double exact = 1 / (_grid.MeanStep * scale);
        double rate = double.Parse(exact.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        if (!double.IsNormal(rate) || !double.IsFinite(Math.Abs(_grid.First * scale) + Math.Abs(_grid.Last * scale)))
            throw _log.Error($"The numbers in {Column.Title} are too large or too small to be times. Check the column.");
        bool even = _grid.IsEven(Times!.Resolution);
        if (_grid.Repeats > 0)
        {
            _log.Warn("coarse-time", Invariant($"{_grid.Repeats:N0} of {_samples:N0} rows repeat the time before. All are kept, ")
                + (even ? $"at {Number(rate, 6)} Hz from the whole span" : "spread evenly up to the next time")
                + ". Export more digits, or give --rate HZ.");
        }

        if (even)
        {
            _log.Note($"The times are evenly spaced, at {Number(rate, 7)} Hz.");
            return Timing.Uniform(_samples, rate, _grid.First * scale, DisplayUnit());
        }

        _log.Note($"The times are uneven: steps run from {Format(_grid.ShortestStep)} to {Format(_grid.LongestStep)}.");
        if (_grid.LongestStep > 3 * _grid.MeanStep)
            _log.Note(Invariant($"The longest gap, {Format(_grid.LongestStep)}, ends at line {_lineAfterLongestStep}."));
        return Listed(scale, origin: 0);

        string Format(double step) => DisplayUnit().Format(step * scale);
    }

    /// <summary>Even times are never kept, so uneven ones take a second pass over their column.</summary>
    private Timing Listed(double scale, double origin) => new(1 / (_grid.MeanStep * scale), new(() =>
    {
        Times!.Rewind();
        double[] times = GC.AllocateUninitializedArray<double>((int)_samples);
        using var scan = new TableScan(_table, _roles, Times, []);
        for (int i = 0; i < times.Length; i++)
        {
            bool same = scan.Next() && scan.Time >= _grid.First && scan.Time <= _grid.Last;
            times[i] = same ? (scan.Time - origin) * scale : throw _log.Error("It changed while it was read. Read a copy.");
        }

        TimeGrid.SpreadRepeats(times);
        return TimeBase.Listed(times, DisplayUnit());
    }));

    // Stamps name no unit, so slow recordings get one that suits their step.
    private TimeUnit DisplayUnit() => Times is ClockTimes && _grid.MeanStep >= 10
        ? TimeUnits.Find(_grid.MeanStep >= 6 * 3600 ? "d" : _grid.MeanStep >= 300 ? "h" : "min")!
        : Times!.Unit;

    private void NoteTimeColumn()
    {
        if (Times is ClockTimes clock)
        {
            string date = _roles.Date is null ? "" : $" with the date in {_roles.Date.Title}";
            _log.Note($"Time is {Column.Title}{date}, counted from the first row"
                + (clock.Wraps > 0 ? $"; the clock passes zero {Counted(clock.Wraps, "time")}." : "."));
            return;
        }

        _log.Note($"Time is {Column.Title}, in {Times!.Unit.Symbol}{(_roles.IsTimeInferred ? ", since it only rises" : "")}.");
        bool doubtful = !TimeNames.IsUnderstood(Column.Label.Name) || (_roles.IsTimeInferred && Column.Counts);
        if (doubtful && _options.TimeUnit is null && TimeNames.UnitOf(Column.Label) is null && Times.Unit == TimeUnit.Second)
        {
            _log.Warn("time-assumed", $"The numbers in {Column.Title} are taken as times in seconds. "
                + "Give --time-unit U if they have another unit, or --rate HZ if they count samples.");
        }
    }

    private string WhyNoTime() => _roles.Channels is [{ NeverFalls: true, MostlyRises: true }]
        ? "Its only column rises, so it may hold the times of events, which go with --events. As a signal it has no time."
        : _table.HasHeader
            ? "No column is named as time, such as 'Time (s)'."
            : "It has no header and no first column that only rises, so no column is time.";

    private Timing Unknown(string cause)
    {
        string remedy = $"{cause} Give the sample rate with --rate HZ.";
        _log.Note(remedy);
        return Timing.Unknown(_log.Error(remedy));
    }
}
