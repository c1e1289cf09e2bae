using System.CommandLine;
using PhaseFit.Ingest;

namespace PhaseFit.Cli.Options;

/// <summary>The options that settle what a file leaves open.</summary>
internal sealed class ReadingOptions
{
    private readonly ValueOption _rate = new("--rate", "HZ", "Samples a second, for a file without times.");
    private readonly ValueOption _interval =
        new("--interval", "TIME", "In place of --rate: the time between samples, such as 1h.");
    private readonly ValueOption _from =
        new("--from", "TIME", "Leave out what lies before: seconds, or with a unit such as 10d.");
    private readonly ValueOption _to = new("--to", "TIME", "Leave out what lies after.");
    private readonly ValueOption _timeUnit =
        new("--time-unit", "UNIT", "The unit of times that name none: ms, s, min, h, d… [default: s]");
    private readonly ValueOption _decimal = new("--decimal", "MARK", "The decimal mark: point or comma.");
    private readonly ValueOption _encoding = new("--encoding", "NAME", "The text's encoding, such as windows-1251 or shift_jis.");
    private readonly ValueOption _dateOrder = new("--date-order", "ORDER", "How to read 01/02/2024: dmy or mdy.");
    private readonly ValueOption _segment =
        new("--segment", "N", "Only this sweep or block, from 1. [default: all, pooled as trials]");
    private readonly ValueOption _sheet = new("--sheet", "NAME", "Only this sheet of a workbook, by name or by number from 1.");
    private readonly WindowsOption _windows = new();
    private readonly ValueOption _eventName =
        new("--event-name", "NAME", "Which annotation or trigger to take from the file of --events.");

    /// <summary>For a command that summarises a whole file.</summary>
    public IEnumerable<Option> WithoutWindow => [_rate, _interval, _timeUnit, _decimal, _encoding, _dateOrder, _segment, _sheet];

    public IEnumerable<Option> All => [_from, _to, _windows, .. WithoutWindow];

    /// <summary>For a command that has --events.</summary>
    public IEnumerable<Option> WithEvents => [.. All, _eventName];

    public ReadOptions From(ParseResult call) => new()
    {
        RateHz = RateFrom(call),
        From = _from.Seconds(call),
        To = _to.Seconds(call),
        TimeUnit = _timeUnit.Text(call) is { } symbol
            ? TimeUnits.Find(symbol) ?? throw _timeUnit.Needs("a unit of time, such as us, ms, s, min, h or d", symbol)
            : null,
        DecimalMark = _decimal.Choice(call, "point", "comma") is { } mark ? Enum.Parse<DecimalMark>(mark, true) : null,
        Encoding = _encoding.Text(call),
        Segment = _segment.Whole(call, 1, int.MaxValue),
        Sheet = _sheet.Text(call),
        EventName = _eventName.Text(call),
        DateOrder = _dateOrder.Choice(call, "dmy", "mdy") switch
        {
            null => null,
            "dmy" => DateOrder.DayFirst,
            _ => DateOrder.MonthFirst,
        },
    };

    private double? RateFrom(ParseResult call)
    {
        if (_interval.Seconds(call) is not { } interval)
            return _rate.Positive(call);
        _rate.Refuse(call, "and --interval say the same thing. Leave one of them out");
        return interval > 0 && double.IsNormal(1 / interval)
            ? 1 / interval
            : throw _interval.Needs("a time above zero, such as 1h", _interval.Text(call)!);
    }
}
