using System.Text;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>Decides which column is time, which are channels and which are left out.</summary>
internal sealed class ColumnRoles
{
    private readonly Table _table;
    private readonly ReadLog _log;
    private readonly bool _rateGiven;

    public ColumnRoles(Table table, bool rateGiven)
    {
        (_table, _log, _rateGiven) = (table, table.Log, rateGiven);
        foreach (var column in table.Columns)
        {
            if (HoldsSettings(column))
                _log.Note($"Left out {column.Title}, which holds settings.");
            else if (column.Kind == CellKind.Text && TimeNames.Means(column.Label.Name) && Durations.Fill(column))
                Time ??= column;
            else if (column.Kind == CellKind.Text)
                RefuseTextAsTime(column);
            else if (column.Kind == CellKind.Empty && column.Label.Name == "")
                MustStayEmpty.Add(column);
            else if (column.Kind == CellKind.Empty && IsNoChannel(column.Label))
                _log.Note($"Left out {column.Title}, which starts empty.");
            else
                Channels.Add(column);
        }

        var first = Channels.FirstOrDefault();
        var counter = Channels.Find(column => IsCounter(column, column == first));
        Channels.RemoveAll(column => column == counter);
        FindNamedTime();
        if (Time is null && counter is not null && Channels.Count > 0)
            (Time, CountsSamples) = (counter, true);
        else if (counter is not null && Channels.Count == 0 && Time is null)
            Channels.Add(counter);
        else if (counter is not null)
            _log.Note($"Left out {counter.Title}, which numbers the rows.");
        if (Time is null && Channels.Count > 1 && IsUnnamedTime(Channels[0]))
        {
            (Time, IsTimeInferred) = (Channels[0], true);
            CountsSamples = Time.Counts && table.Settings.Rate is not null;
            Channels.RemoveAt(0);
            LeaveOutTimes(Channels.FindAll(StartsAnotherTable));
        }

        // It stays a channel, but shows where rows were lost.
        if (Time is null && Channels.Count > 1 && Channels.Find(RollsOver) is { } register)
            (Time, CountsSamples) = (register, true);
    }

    public bool HasHeader => _table.HasHeader;

    public Column? Time { get; private set; }

    /// <summary>Where <see cref="Time"/> holds only the time of day.</summary>
    public Column? Date { get; private set; }

    /// <summary>Whether <see cref="Time"/> holds sample numbers, which need a rate.</summary>
    public bool CountsSamples { get; }

    /// <summary>Whether nothing but its rise marks <see cref="Time"/> as time.</summary>
    public bool IsTimeInferred { get; }

    public List<Column> Channels { get; } = [];

    /// <summary>Columns with neither a name nor a value in the head.</summary>
    public List<Column> MustStayEmpty { get; } = [];

    /// <summary>Says which columns of text are left out: all but those that name series.</summary>
    public void ReportTexts(IEnumerable<Column> keys)
    {
        var texts = _table.Columns.Where(column => column.Kind == CellKind.Text && !HoldsSettings(column));
        foreach (var column in texts.Except(keys).Where(column => column != Time))
        {
            if (column.FirstFilled![column.Index].Any(char.IsDigit) && !TimeNames.IsRemark(column.Label.Name))
            {
                _log.Warn(WarningKind.TextColumn,
                    $"{CiteFirst(column)} is text, so {column.Title} is left out. If it is a channel, write bare numbers.");
            }
            else
            {
                _log.Note($"Left out {column.Title}, which holds text.");
            }
        }
    }

    private static string CiteFirst(Column column) =>
        $"{ReadLog.Place(column.FirstFilled!.Line, column.Index)}: {ReadLog.Quote(column.FirstFilled[column.Index])}";

    private static bool RollsOver(Column column) =>
        column is { IsCounter: true, Counts: true, NeverFalls: false } && Rollover.IsRegisterSize(column.Numbers.Max() + 1)
        && column.Numbers.Min() == 0;

    // A number in place of a unit is a setting, such as a scope's start time.
    private static bool IsNoChannel(ChannelLabel label) => TimeNames.IsRemark(label.Name) || TimeNames.Suggests(label.Name)
        || label.Name.Contains('=')
        || Cell.Classify(Encoding.UTF8.GetBytes(label.Unit)) == CellKind.Number;

    private bool IsCounter(Column column, bool isFirst) =>
        (TimeNames.IsCounter(column.Label) || (isFirst && _table.HasHeader && column.Label is { Name: "", Unit: "" })
            || (isFirst && _table.Settings.Rate is not null && column.Label.Name is "X" or "x"))
        && column.Counts;

    // Some scopes write "name, value" pairs left of their first rows of samples.
    private bool HoldsSettings(Column column) =>
        column.Index > 0 && column.FirstFilled is not null && IsShort(column)
        && _table.Columns[column.Index - 1] is { Kind: CellKind.Text } left && IsShort(left);

    private bool IsShort(Column column) => column.Cells.Skip(_table.Head.Count / 2).All(cell => cell == "");

    private void RefuseTextAsTime(Column column)
    {
        if (TimeNames.Means(column.Label.Name) && !_rateGiven)
        {
            throw _log.Error($"{CiteFirst(column)} is neither a number nor a known form of date or time. Write bare numbers with "
                + "the unit in the header, or stamps such as 2024-03-01 12:00:00.25; or give --rate HZ.");
        }
    }

    /// <summary>A guess at time yields to a stated rate, unless its steps are even or suit that rate.</summary>
    private bool YieldsToRate(Column column) =>
        _table.Settings.Rate is { Doubt: null } rate && column.Numbers is [var first, .., var last] && !column.RisesEvenly
        && !TimeClaims.Suits((last - first) / (column.Numbers.Length - 1), rate.Value)
        && !TimeClaims.Suits(column.Numbers[1] - first, rate.Value);

    private void FindNamedTime()
    {
        var stamps = Channels.FindAll(column => column.Kind == CellKind.Stamp);
        var numeric = Channels.FindAll(column => column.Kind == CellKind.Number && MayBeTime(column));
        var sure = numeric.FindAll(column => TimeNames.Means(column.Label.Name));

        // Elapsed time beside clock stamps is the finer of the two, unless its unit is in doubt.
        var clock = stamps.Find(column => StampOf(column) is { HasDate: true, ClockParts: > 0 })
            ?? stamps.Find(column => StampOf(column).ClockParts > 0) ?? stamps.FirstOrDefault();
        Time ??= sure.Find(column => TimeNames.UnitOf(column.Label) is not null)
            ?? numeric.Find(column => TimeNames.UnitOf(column.Label) is not null && column.RisesEvenly)
            ?? clock ?? sure.FirstOrDefault() ?? numeric.FirstOrDefault();
        if (Time is null)
            return;
        if (Time == clock && !StampOf(Time).HasDate)
            Date = stamps.Find(column => StampOf(column).HasDate);

        var twins = numeric.Where(column => sure.Contains(column) || column.RisesEvenly || column.Label == Time.Label);
        LeaveOutTimes(stamps.Concat(twins).Where(column => column != Time && column != Date));
        Channels.RemoveAll(column => column == Time || column == Date);
    }

    private void LeaveOutTimes(IEnumerable<Column> others)
    {
        foreach (var other in others)
        {
            RefuseSecondClock(other);
            _log.Note($"Left out {other.Title}, another column of times.");
            Channels.Remove(other);
        }
    }

    // Some scopes write each channel as settings, times and values, side by side and without a header.
    private bool StartsAnotherTable(Column column) =>
        column is { Label.Name: "", NeverFalls: true, MostlyRises: true } && column != Channels[^1]
        && _table.Columns[..column.Index].Last(left => left.Kind != CellKind.Empty) is var before
        && (HoldsSettings(before) || (before.Kind == CellKind.Text && IsShort(before)));

    private bool MayBeTime(Column column)
    {
        var label = column.Label;
        if (TimeNames.Means(label.Name))
            return true;
        bool timeUnit = TimeNames.UnitOf(label) is not null;
        bool byName = TimeNames.Suggests(label.Name) && (timeUnit || label.Unit == "");
        bool byUnit = timeUnit && label.Unit != "" && column == Channels[0];
        if (!byName && !byUnit)
            return false;

        // T may be a temperature, h a height and "Day 3" a series, so such names count only over a steady rise.
        if (label.Name == "t" || label.Unit != "")
            return column.MostlyRises;
        return label.Name.Length > 2 && !char.IsAsciiDigit(label.Name[^1])
            ? column.MostlyRises && (TimeNames.IsUnderstood(label.Name) || !YieldsToRate(column))
            : column.RisesEvenly;
    }

    // In "t1, V1, t2, V2" each channel has its own times, which must then agree.
    private void RefuseSecondClock(Column other)
    {
        var (left, right) = (Math.Min(Time!.Index, other.Index), Math.Max(Time.Index, other.Index));
        bool paired = other.Kind == Time.Kind
            && Channels.Exists(channel => channel.Index > right && channel.Kind == CellKind.Number)
            && Channels.Exists(channel => channel.Index > left && channel.Index < right && !MayBeTime(channel));
        if (paired && _table.Head.Find(row => row[left] != row[right] && row[left] != "" && row[right] != "") is { } row)
        {
            _log.Ask(
                Invariant($"Line {row.Line}: columns {left + 1} and {right + 1} give different times for their channels. ")
                + "Save each channel with its times in a file of its own.", $"All are shown at the times of {Time.Title}.");
        }
    }

    private bool IsUnnamedTime(Column column)
    {
        if (column.Label.Name != "")
        {
            bool suitsRate = _table.Settings.Rate is not { Doubt: null } rate
                || (column.Numbers is [var first, var second, ..] && TimeClaims.Suits(second - first, rate.Value));
            return !_rateGiven && column.Label.Unit == "" && column.RisesEvenly && _table.Head.Count > 2 && suitsRate
                && !(TimeNames.IsWell(column.Label.Name) && TimeNames.IsWell(Channels[1].Label.Name));
        }

        if (SettingLabels.Name(_table.Settings, Channels.Count) || YieldsToRate(column))
            return false;

        // A slow signal may rise all through the head, so the rest of the file decides unless the steps are even.
        return column.NeverFalls && ((column.RisesEvenly && !_rateGiven) || OnlyRises(column));
    }

    private bool OnlyRises(Column column)
    {
        const int FewestRises = 10;
        using var rows = _table.ReadData();
        var (steps, rises, before) = (-1L, 0L, double.NaN);
        while (rows.Next())
        {
            if (!_table.Numbers.TryRead(rows.Row, column.Index, out var numeral) || double.IsNaN(numeral.Value))
                continue;

            before = rows.TakeHeader() is null ? before : double.NaN;

            // A last line that was cut off may seem to fall.
            if (rows.Row.LacksLineBreak && rows.Row.Count == 1)
                break;
            if (numeral.Value < before)
                return false;
            (steps, rises, before) = (steps + 1, rises + (numeral.Value > before ? 1 : 0), numeral.Value);
        }

        return rises > 0 && rises >= Math.Min(steps, FewestRises);
    }

    private static Stamp StampOf(Column column)
    {
        foreach (string cell in column.Cells)
        {
            if (Stamp.TryParse(Encoding.UTF8.GetBytes(cell), out var stamp))
                return stamp;
        }

        return default;
    }
}
