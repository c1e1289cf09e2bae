using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>Clock stamps, in one column or with the date in another, as seconds since the first row.</summary>
internal sealed class ClockTimes(Table table, Column column, Column? dateColumn, ReadOptions options, ReadLog log)
    : ITimeColumn
{
    private const int Day = 86400;
    private const int Hour = 3600;

    private DateOrder? _order = options.DateOrder;
    private bool? _pairsAreMinutes;
    private Stamp _firstDate;
    private Stamp _first;
    private long _rows;
    private long _secondsBefore;
    private long _wrapped;
    private string _fault = "";

    public TimeUnit StatedUnit => TimeUnit.Second;

    public double Resolution { get; private set; } = Day;

    public int Wraps { get; private set; }

    public double Wrapped => _wrapped;

    /// <summary>Whether the stamps have a date and a local time of day, which daylight saving may move.</summary>
    public bool IsLocal => _firstDate.HasDate && _first is { ClockParts: > 0, HasOffset: false };

    /// <summary>The first row's stamp, in seconds since the year 1 or, without a date, since midnight.</summary>
    public double Origin => _first.Seconds + _first.Fraction
        + (_firstDate.HasDate ? (double)Day * _firstDate.DayNumber(_order ?? DateOrder.DayFirst).GetValueOrDefault() : 0);

    public bool TryRead(RowReader row, out double time)
    {
        time = double.NaN;
        if (!Stamp.TryParse(row[column.Index], out var clock))
            return Cell.IsMissing(row[column.Index]) || Fail(row, column, "is not a known form of date or time. Mend the cell.");
        var date = clock;
        if (dateColumn is not null && !(Stamp.TryParse(row[dateColumn.Index], out date) && date.HasDate))
            return Fail(row, dateColumn, "is not a known form of date. Mend the cell.");
        if (_rows == 0)
            (_first, _firstDate) = (clock, date);
        // A duration may gain its third part as it passes an hour or a day.
        if (date.HasDate != _firstDate.HasDate || (!date.HasDate && clock.ClockParts < _first.ClockParts))
            return Fail(row, column, "has another form than the first row's time. Use one form throughout.");
        int divisor = DivisorOf(clock);
        long seconds = clock.Seconds / divisor - _first.Seconds / DivisorOf(_first);
        if (!date.HasDate)
            seconds = Unwrap(seconds, clock.ClockParts == 2 && (divisor > 1 || clock.Resolution < 1) ? Hour : Day);
        else if (DaysSinceFirst(row, date) is { } days)
            seconds += (long)Day * days;
        else
            return false;
        (Resolution, _rows) = (Math.Min(Resolution, clock.Resolution / divisor), _rows + 1);
        time = seconds + (clock.Fraction - _first.Fraction);
        return true;

        int DivisorOf(Stamp stamp) => stamp.IsScaleOpen && !date.HasDate && (_pairsAreMinutes ??= PairsAreMinutes(row)) ? 60 : 1;
    }

    public string Fault(RowReader row) => _fault;

    public void Rewind() => (_rows, _secondsBefore, _wrapped, Wraps) = (0, 0, 0, 0);

    // Only a step from the last quarter of the clock's round to the first is a wrap; any other fall is a fault.
    private long Unwrap(long seconds, int round)
    {
        if (_secondsBefore - seconds is var fall && fall > 3 * round / 4 && fall <= round)
            (_wrapped, Wraps) = (_wrapped + round, Wraps + 1);
        _secondsBefore = seconds;
        return seconds + _wrapped;
    }

    private int? DaysSinceFirst(RowReader row, Stamp date)
    {
        if (date.DayAndMonth == _firstDate.DayAndMonth && date.Year == _firstDate.Year)
            return 0;
        var place = dateColumn ?? column;
        if (date.DayAndMonth == _firstDate.DayAndMonth && date.Year == _firstDate.Year + 1 && _first.ClockParts > 0)
        {
            Fail(row, place, "lies a year after the first row. If it starts with the year, write that with four digits.");
            return null;
        }

        var order = date.IsOrderOpen || _firstDate.IsOrderOpen ? _order ??= FindOrder(row, place, date) : DateOrder.DayFirst;
        if (date.DayNumber(order) - _firstDate.DayNumber(order) is { } days)
            return days;
        Fail(row, place, $"or the first date is no date with the {Describe(order)}. Mend it, or give --date-order dmy|mdy.");
        return null;
    }

    /// <summary>Asked only once the date changes, since within one day the order makes no difference.</summary>
    private DateOrder FindOrder(RowReader at, Column place, Stamp date)
    {
        using var rows = table.ReadData();
        while (rows.Next())
        {
            if (Stamp.TryParse(rows.Row[place.Index], out var stamp) && stamp.IsOrderOpen
                && Math.Max(stamp.DayAndMonth.First, stamp.DayAndMonth.Second) > 12)
            {
                var shown = stamp.DayAndMonth.First > 12 ? DateOrder.DayFirst : DateOrder.MonthFirst;
                log.Note(Invariant($"Dates have the {Describe(shown)}, as line {rows.Row.Line} shows."));
                return shown;
            }
        }

        string cell = at.Cite(place.Index);
        foreach (var order in Enum.GetValues<DateOrder>())
        {
            // Several rows a day that run on into the next day leave little doubt.
            if (_rows > 1 && date.DayNumber(order) - _firstDate.DayNumber(order) == 1)
            {
                log.Warn(WarningKind.DateOrder, $"{cell} is read with the {Describe(order)}, which makes it the next day. "
                    + "If that is wrong, give --date-order dmy|mdy.");
                return order;
            }
        }

        log.Ask($"{cell} may start with the day or with the month. Give --date-order dmy or --date-order mdy.",
            "It is shown with the day first.");
        return DateOrder.DayFirst;
    }

    private bool PairsAreMinutes(RowReader row)
    {
        string heading = $"{column.Label.Name} {column.Label.Unit}".ToLowerInvariant();
        if (heading.Contains("h:m", StringComparison.Ordinal) || heading.Contains(":s", StringComparison.Ordinal))
            return !heading.Contains("h:m", StringComparison.Ordinal);
        if ((TimeNames.UnitOf(column.Label) ?? options.TimeUnit) is { Seconds: 60 or Hour } unit)
            return unit.Seconds == 60;
        if (ThirdPartShowsMinutes() is { } shown)
            return shown;
        log.Ask(
            $"{row.Cite(column.Index)} may be hours and minutes, or "
            + "minutes and seconds. Give --time-unit h or --time-unit min, for the part before the colon.",
            "It is shown as hours.");
        return false;
    }

    /// <summary>59:40 before 1:00:00 is minutes, and 23:30 before 24:00:00 hours. Null where no cell has three parts.</summary>
    private bool? ThirdPartShowsMinutes()
    {
        using var rows = table.ReadData();
        long asHours = 0;
        while (rows.Next())
        {
            if (!Stamp.TryParse(rows.Row[column.Index], out var stamp))
                continue;
            if (stamp.ClockParts == 3)
                return asHours > stamp.Seconds;
            asHours = stamp.Seconds;
        }

        return null;
    }

    private bool Fail(RowReader row, Column place, string fault)
    {
        _fault = $"{row.Cite(place.Index)} {fault}";
        return false;
    }

    private static string Describe(DateOrder order) => order == DateOrder.DayFirst ? "day first" : "month first";
}
