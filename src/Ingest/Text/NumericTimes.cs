using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>A column of times that are numbers. They keep their origin.</summary>
internal sealed class NumericTimes(Table table, Column column, TimeUnit? unit, bool countsSamples) : ITimeColumn
{
    private Rounding _rounding = Rounding.Unknown;
    private Rollover _rollover = new(countsSamples);
    private double _earlierSize;

    public TimeUnit? StatedUnit => unit;

    public int Wraps => _rollover.Count;

    public double Wrapped => _rollover.Offset;

    /// <summary>Also of a roll-over before a rewind; zero if there was none.</summary>
    public double RolloverSize => Math.Max(_rollover.Size, _earlierSize);

    public double Resolution => _rounding.Step;

    /// <summary>The unit that the heading or the settings name, else the user's, else that of Unix time at this size.</summary>
    public static TimeUnit? FindUnit(Table table, Column column, ReadOptions options, ReadLog log)
    {
        if ((TimeNames.UnitOf(column.Label) ?? table.Settings.TimeUnit) is { } named)
        {
            if (options.TimeUnit is { } given && given.Seconds != named.Seconds)
            {
                log.Warn(WarningKind.TimeUnit,
                    $"The file gives its times in {named.Symbol}, so --time-unit {given.Symbol} is not used.");
            }

            return named;
        }

        if (options.TimeUnit is not null)
            return options.TimeUnit;
        double first = column.First;
        if (UnixUnit(first) is { } unix)
        {
            log.Warn(WarningKind.TimeUnit,
                $"The size of {column.Title} is that of Unix time in {unix.Symbol}, and so it is read. "
                + "If that is wrong, give --time-unit U.");
            return unix;
        }

        if (column.Label.Unit != "" && options.RateHz is null)
        {
            log.Ask($"The unit {ReadLog.Quote(column.Label.Unit)} of {column.Title} is not a known unit of time. "
                + "Give --time-unit U or --rate HZ.", "It is shown in seconds.");
        }
        else if (options.RateHz is null && table.Settings.Rate is null && MayBeSpreadsheetDate(column, first))
        {
            log.Ask($"{ReadLog.Place(column.FirstFilled!.Line, column.Index)}: {Number(first, 9)} may be seconds, or a "
                + "spreadsheet's date in days. Give --time-unit s or --time-unit d.", "It is shown in seconds.");
        }

        return null;
    }

    public bool TryRead(RowReader row, out double time)
    {
        bool read = table.Numbers.TryRead(row, column.Index, out var numeral);
        time = read ? _rollover.Unwrap(numeral.Value) : numeral.Value;
        _rounding = _rounding.With(numeral);
        return read;
    }

    /// <summary>Takes note of rising times that were parsed elsewhere.</summary>
    public void Include(NumberRun run)
    {
        _rounding = _rounding.With(run.TimeRounding);
        foreach (double time in run.Times[Math.Max(0, run.Rows - 2)..])
            _rollover.Unwrap(time);
    }

    public string Fault(RowReader row) => Cell.Classify(row[column.Index]) == CellKind.Number
        ? table.Numbers.Fault(row, column.Index)
        : $"{row.Cite(column.Index)} is not a time. Write a bare number.";

    public void Rewind()
    {
        _earlierSize = RolloverSize;
        _rollover = new(countsSamples);
    }

    // The years 2001 to 2096, counted from 1970.
    public static TimeUnit? UnixUnit(double first) => first switch
    {
        >= 1e12 and < 4e12 => TimeUnits.Find("ms"),
        >= 1e15 and < 4e15 => TimeUnits.Find("us"),
        >= 1e18 and < 4e18 => TimeUnits.Find("ns"),
        _ => null,
    };

    // The years 2000 to 2050, counted in days from 1900.
    private static bool MayBeSpreadsheetDate(Column column, double first) =>
        first is >= 36526 and < 55000 && column.Label.Name != "" && TimeNames.IsUnderstood(column.Label.Name);
}
