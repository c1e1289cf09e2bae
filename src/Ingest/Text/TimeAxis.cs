using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>Follows one segment's times as its rows stream by, and turns them into a time base.</summary>
internal sealed class TimeAxis
{
    private readonly ColumnRoles _roles;
    private readonly ReadOptions _options;
    private readonly Settings _settings;
    private readonly ReadLog _log;
    private readonly TimeGrid _grid = new();

    /// <summary>Reads so many of the segment's times again.</summary>
    private readonly Func<int, Memory<double>> _reread;
    private readonly ClockChanges? _changes;
    private long _samples;
    private long _lineAfterLongestStep;

    /// <summary>Why the time column cannot serve, where a rate can take its place.</summary>
    private string? _fault;

    public TimeAxis(ColumnRoles roles, ReadOptions options, Settings settings, ITimeColumn? times, ReadLog log,
        Func<int, Memory<double>> reread)
    {
        (_roles, _options, _settings, Times, _log, _reread) = (roles, options, settings, times, log, reread);
        _changes = times is ClockTimes clock ? new(clock) : null;
        Unit = times?.StatedUnit ?? TimeUnit.Second;
    }

    public long Samples => _samples;

    /// <summary>The latest time, as the column has it.</summary>
    public double Last { get; private set; }

    /// <summary>Of the times. A segment that is too short to show it takes that of the one before.</summary>
    public TimeUnit Unit { get; set; }

    public double LongestStep => _grid.LongestStep;

    private ITimeColumn? Times { get; }

    private Column Column => _roles.Time!;

    public static ITimeColumn? OpenColumn(Table table, ColumnRoles roles, ReadOptions options, ReadLog log) => roles.Time switch
    {
        null => null,
        { Kind: CellKind.Stamp } time => new ClockTimes(table, time, roles.Date, options, log),
        { Kind: CellKind.Text } time => new Durations(time),
        var time when roles.CountsSamples => new NumericTimes(table, time, null, countsSamples: true),
        var time => new NumericTimes(table, time, NumericTimes.FindUnit(table, time, options, log), countsSamples: false),
    };

    /// <summary>Adds a row, and the missing samples that stand just before it.</summary>
    public void Add(double time, RowReader row, long missingBefore = 0)
    {
        _samples += 1 + missingBefore;
        if (Times is null || _fault is not null)
            return;
        Last = double.IsNaN(time) ? Last : time;
        time = _changes?.Correct(time, row.Line) ?? time;
        if (double.IsNaN(time) || (time < _grid.Last && _grid.Count > 0))
        {
            NoteFault(time, row);
            return;
        }

        double longest = _grid.LongestStep;
        _grid.Add(time);
        _lineAfterLongestStep = _grid.LongestStep > longest ? row.Line : _lineAfterLongestStep;
    }

    /// <summary>Declines a run in which time runs backwards, so that the row is found and cited.</summary>
    public bool TryAdd(NumberRun run, long firstLine)
    {
        if (Times is NumericTimes numeric && _fault is null)
        {
            if (numeric.Wraps > 0 || !_grid.TryAdd(run.Times, out int afterLongestStep))
                return false;
            Last = _grid.Last;
            numeric.Include(run);
            _lineAfterLongestStep = afterLongestStep < 0 ? _lineAfterLongestStep : firstLine + afterLongestStep;
        }

        _samples += run.Rows;
        return true;
    }

    /// <param name="rateBefore">That of the segment before, which serves a segment of one row.</param>
    public Timing Finish(double? rateBefore)
    {
        if (_samples == 0)
            throw _log.Error("It holds no whole row of numbers. Check that the export or the copy finished.");
        if (_changes?.Found is [_, ..] changes)
        {
            _log.Warn(WarningKind.ClockChange,
                $"The clock went {Listed(changes)} by an hour, as for daylight saving, and that hour is "
                + "taken out. If the clock did not change, add its offset from UTC to the stamps, such as Z or +01:00.");
        }

        if (Times is NumericTimes { RolloverSize: > 0 and var size })
            NoteRollover(size);
        return _options.RateHz is { } rate ? AtGivenRate(rate)
            : Times is null || _roles.CountsSamples || _grid.Last == _grid.First ? WithoutSteps(rateBefore)
            : FromColumn();
    }

    private Timing WithoutSteps(double? rateBefore)
    {
        bool hasTimes = Times is not null && !_roles.CountsSamples;
        if (hasTimes && _samples == 1 && rateBefore is { } before)
            return Timing.Uniform(1, before, _grid.First * Unit.Seconds, Unit);
        if (_settings.Rate is not { } stated)
        {
            return Unknown(Times is null ? WhyNoTime()
                : !hasTimes ? $"The numbers in {Column.Title} count samples and give no time."
                : _samples == 1 ? "One row gives no rate." : $"All times in {Column.Title} are the same.");
        }

        if (_settings.Rates().FirstOrDefault(other => Math.Abs(other.Value / stated.Value - 1) > 0.01) is { } rival)
        {
            _log.Ask(Invariant($"Lines {stated.Source.Line} and {rival.Source.Line} give different rates, ")
                + $"{Number(stated.Value, 6)} and {Number(rival.Value, 6)} Hz. "
                + "Give --rate HZ, and name only channels of that rate.", "The first is shown.");
        }

        if (_fault is not null)
            throw _log.Error($"{_fault} Sort the rows or split the file there, or give --rate HZ if the rows are evenly spaced.");
        if (stated.Doubt is { } doubt)
            _log.Warn(WarningKind.Of(doubt), doubt.Message);
        if (hasTimes && _samples > 1)
        {
            _log.Warn(WarningKind.CoarseTime, $"All times in {Column.Title} are the same. "
                + "All rows are kept, at the rate in the settings.");
        }

        _log.Note($"The rate, {Number(stated.Value, 7)} Hz, comes from {ReadLog.Quote(stated.Source.Name)} in the settings.");
        return hasTimes
            ? Timing.Uniform(_samples, stated.Value, _grid.First * Unit.Seconds, Unit)
            : ByRowNumber(stated.Value);
    }

    /// <summary>A start among the settings is the time of sample number 0.</summary>
    private Timing ByRowNumber(double rate)
    {
        double start = _settings.Rate is null ? 0 : _settings.Start + _grid.First / rate ?? 0;
        if (Times is null || _fault is not null || _grid is not { Repeats: 0, LongestStep: > 1 })
            return Timing.Uniform(_samples, rate, start, _options.TimeUnit);
        _log.Warn(WarningKind.LostRows,
            Invariant($"The sample numbers in {Column.Title} skip, most at line {_lineAfterLongestStep}. ")
            + "Each row is timed by its number.");
        return AsListed(1 / rate, _grid.First - start * rate);
    }

    private void NoteRollover(double size)
    {
        string finding = $"The numbers in {Column.Title} roll over after {Number(size, 10)}, and are counted on.";
        if (Rollover.IsRegisterSize(size) || Rollover.IsTimerSize(size))
            _log.Note(finding);
        else
            _log.Warn(WarningKind.LayoutAssumed, $"{finding} If each round is a sweep, add a column 'sweep' that numbers them.");
    }

    private void NoteFault(double time, RowReader row)
    {
        string cell = ReadLog.Quote(row.Text(Column.Index));
        _fault = ReadLog.Place(row.Line, Column.Index)
            + (double.IsNaN(time) ? ": the row has no time." : $": time runs backwards, to {cell}.");
        if (_options.RateHz is null && !_roles.CountsSamples)
        {
            string remedy = double.IsNaN(time) ? "Fill it in or delete the row" : "Sort the rows or split the file there";
            throw _log.Error($"{_fault} {remedy}, or give --rate HZ if the rows are evenly spaced.");
        }
    }

    private Timing AtGivenRate(double rate)
    {
        bool counts = Times is not null && (_roles.CountsSamples || (_roles.IsTimeInferred && Column.Counts));
        if ((Times is null || counts) && _settings.Rate is { } stated && Math.Abs(stated.Value / rate - 1) > Timing.RateTolerance)
        {
            _log.Warn(WarningKind.RateOverridesTime, $"The settings give {Number(stated.Value, 6)} Hz. "
                + $"The given {Number(rate, 6)} Hz is used.");
        }

        if (Times is null || (counts && _fault is null))
            return ByRowNumber(rate);

        double own = 1 / (_grid.MeanStep * Unit.Seconds);
        bool disagrees = double.IsFinite(own) && Math.Abs(own / rate - 1) > Timing.RateTolerance;
        string? doubt = _fault ?? (counts || _samples == 1 ? null
            : !_grid.IsEven(Times.Resolution) ? $"The times in {Column.Title} are uneven."
            : disagrees ? $"The times in {Column.Title} give {Number(own, 6)} Hz."
            : null);
        if (doubt is not null)
        {
            _log.Warn(WarningKind.RateOverridesTime,
                $"{doubt} The rows are taken as evenly spaced at the given {Number(rate, 6)} Hz.");
        }

        _log.Note($"The given rate takes the place of {Column.Title}.");
        return Timing.Uniform(_samples, rate, counts ? 0 : _grid.First * Unit.Seconds, Unit);
    }

    private Timing FromColumn()
    {
        if (!double.IsNormal(1 / (_grid.MeanStep * Unit.Seconds))
            || !double.IsFinite(Math.Abs(_grid.First * Unit.Seconds) + Math.Abs(_grid.Last * Unit.Seconds)))
        {
            throw _log.Error($"The numbers in {Column.Title} are too large or too small to be times. Check the column.");
        }

        var reading = new TimeClaims(Column.Title, _grid, Times!.Resolution)
        {
            Unit = Times.StatedUnit,
            Rates = _settings.StatedRates(),
            AreStamps = Times is ClockTimes || TimeNames.AreStamps(Column.Label.Name, _grid.First),
        }.Decide(_log);
        double scale = reading.Scale;
        Unit = reading.Unit;
        if (reading.Conflict is { } conflict)
            _log.Ask(conflict, "The times are shown as they stand.");
        NoteTimeColumn(reading);
        if (reading.EvenRateHz is { } rate)
        {
            _log.Note($"The times are evenly spaced, at {Number(rate, 7)} Hz.");
            return Timing.Uniform(_samples, rate, _grid.First * scale, DisplayUnit());
        }

        _log.Note($"The times are uneven: steps run from {Format(_grid.ShortestStep)} to {Format(_grid.LongestStep)}.");
        if (_grid.LongestStep > 3 * _grid.MeanStep)
            _log.Note(Invariant($"The longest gap, {Format(_grid.LongestStep)}, ends at line {_lineAfterLongestStep}."));
        return AsListed(scale, origin: 0);

        string Format(double step) => DisplayUnit().Format(step * scale);
    }

    private Timing AsListed(double scale, double origin)
    {
        var (count, reread, changes, unit) = (_samples, _reread, _changes, DisplayUnit());
        return new(count, 1 / (_grid.MeanStep * scale), (_grid.First - origin) * scale, new(() =>
        {
            var times = reread((int)count);
            changes?.Correct(times.Span);
            foreach (ref double time in times.Span)
                time = (time - origin) * scale;
            TimeGrid.SpreadRepeats(times.Span);
            return TimeBase.Listed(times, unit);
        }));
    }

    // Stamps name no unit, so slow recordings get one that suits their step.
    private TimeUnit DisplayUnit() => Times is ClockTimes or Durations && _grid.MeanStep >= 10
        ? TimeUnits.Find(_grid.MeanStep >= 6 * 3600 ? "d" : _grid.MeanStep >= 300 ? "h" : "min")!
        : Unit;

    private void NoteTimeColumn(TimeReading reading)
    {
        if (Times is ClockTimes clock)
        {
            string date = _roles.Date is null ? "" : $" with the date in {_roles.Date.Title}";
            _log.Note($"Time is {Column.Title}{date}, counted from the first row"
                + (clock.Wraps > 0 ? $"; the clock passes zero {Counted(clock.Wraps, "time")}." : "."));
            return;
        }

        _log.Note($"Time is {Column.Title}, in {Unit.Symbol}{(_roles.IsTimeInferred ? ", since it only rises" : "")}.");
        if (reading.IsBacked)
            return;
        _log.Note("The times name no unit, so they are taken as seconds.");
        bool doubtful = !TimeNames.IsUnderstood(Column.Label.Name) || (_roles.IsTimeInferred && Column.Counts);
        if (doubtful && !_settings.Named("xdimension").Any(setting => setting.Values[0] == "Time"))
        {
            _log.Warn(WarningKind.TimeAssumed, $"The numbers in {Column.Title} are taken as times in seconds. "
                + "Give --time-unit U if they have another unit, or --rate HZ if they count samples.");
        }
    }

    private string WhyNoTime() => _roles.Channels is [{ NeverFalls: true, MostlyRises: true }]
        ? "Its only column rises, so it may hold the times of events, which go with --events. As a signal it has no time."
        : _roles.HasHeader
            ? "No column is named as time, such as 'Time (s)'."
            : "It has no header and no first column that only rises, so no column is time.";

    private Timing Unknown(string cause)
    {
        string remedy = $"{cause} Give the sample rate with --rate HZ.";
        _log.Note(remedy);
        return Timing.Unknown(_samples, _log.Error(remedy));
    }
}
