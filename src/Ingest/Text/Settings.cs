using System.Globalization;
using System.Text.RegularExpressions;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Text;

/// <summary>A name and the cells after it.</summary>
/// <param name="Name">As written.</param>
/// <param name="Values">The cells to its right, or the rest of its own cell.</param>
/// <param name="Line">From 1.</param>
/// <param name="Column">Of the name, from 0.</param>
internal sealed record Setting(string Name, string[] Values, long Line, int Column)
{
    public string Key { get; } = SettingNames.Key(Name);

    /// <summary>Whether it stands beside the samples, and so describes only the channel to its right.</summary>
    public bool IsBeside { get; init; }
}

/// <summary>A rate, or a time in seconds, and the setting that gives it.</summary>
internal sealed record Quantity(double Value, Setting Source)
{
    /// <summary>Why it may be wrong, as a warning.</summary>
    public Warning? Doubt { get; init; }

    /// <summary>Whether it comes from a time without a unit.</summary>
    public bool LacksUnit { get; init; }
}

/// <summary>The "name, value" pairs above a table, beside its first rows or in its header.</summary>
internal sealed partial class Settings
{
    /// <summary>Settings stand in a file's first cells; a wide header holds names.</summary>
    private const int CellsSearched = 64;

    private readonly List<Setting> _all = [];
    private readonly Dictionary<string, double?> _triggers = [];

    public Settings(IEnumerable<HeadRow> above)
    {
        foreach (var row in above)
        {
            // In a line that no separator parts, a name may hold blanks and any mark may set off its value.
            if (NameAndRest().Match(row.Raw) is { Success: true, Groups: var whole } && !row.IsDelimited)
                _all.Add(new(whole[1].Value, [whole[2].Value.Trim(' ', '"', ',', ';')], row.Line, 0));
            if (row is { IsComment: true, Width: > 2 })
                _triggers[row[0]] = Parse(row[row.Width - 1]);
            for (int i = 0; i < Math.Min(row.Count, CellsSearched); i++)
                Add(row, i, row.Count);
        }
    }

    /// <summary>Hertz. Null where no setting gives a rate or an interval.</summary>
    public Quantity? Rate => Rates().FirstOrDefault();

    public TimeUnit? TimeUnit =>
        Named(SettingNames.TimeUnitKeys).Select(setting => TimeUnits.Find(setting.Values[0]))
            .FirstOrDefault(unit => unit is not null);

    /// <summary>Those that give a rate, a start or the unit of time, which also hold for the parts of a table.</summary>
    public IEnumerable<Setting> AboutTime => _all.Where(setting =>
        SettingNames.Classify(setting.Name).Kind != SettingKind.None || SettingNames.TimeUnitKeys.Contains(setting.Key));

    /// <summary>Seconds. A setting called only "Start" comes last, since some scopes count points by it.</summary>
    public double? Start => Quantities(SettingKind.Start).MinBy(start => start.Source.Key == "start")?.Value;

    /// <summary>When the block was recorded, in seconds from some epoch.</summary>
    public double? Clock => Figure("exceldatetime") * 86400;

    /// <summary>Those of a text's lines before a given one.</summary>
    public static Settings Above(TextFile file, Separator separator, long line)
    {
        using var reader = file.ReadRows(separator);
        List<HeadRow> rows = [];
        while (reader.Next() && reader.Line < line)
            rows.Add(new(reader));
        return new(rows);
    }

    public static double? Parse(string text) =>
        NumberAndUnit().Match(text) is { Success: true } match && match.Groups[2].Length == 0 && Math.Abs(ValueOf(match)) < 1e30
            ? ValueOf(match)
            : null;

    public IEnumerable<Setting> Named(params string[] keys) => keys.SelectMany(key => _all.Where(setting => setting.Key == key));

    public double? Figure(string key) => Named(key).Select(setting => Parse(setting.Values[0])).FirstOrDefault();

    /// <summary>When each of the sweeps that stand side by side starts, in seconds; zeros where the file does not say.</summary>
    public double[] SweepStarts(int sweeps)
    {
        var cells = Named("sweepstarttimesms").Take(1).SelectMany(setting => setting.Values).SelectMany(cell => cell.Split(','));
        double[] starts = [.. cells.Select(cell => Parse(cell.Trim()) / 1000).OfType<double>().Where(double.IsFinite)];
        return starts.Length == sweeps ? starts : new double[sweeps];
    }

    /// <summary>When an acquisition of a sequence was triggered, in seconds after the first: "#2, date, 0.25".</summary>
    public double? TriggerTime(int number) => _triggers.GetValueOrDefault(Invariant($"#{number}"));

    public void Include(IEnumerable<Setting> settings) => _all.AddRange(settings);

    /// <summary>The rates, as claims to hold against a column of times.</summary>
    public StatedRate[] StatedRates() =>
    [
        .. Rates().DistinctBy(rate => rate.Value).Select(rate =>
            new StatedRate(rate.Value, Invariant($"{ReadLog.Quote(rate.Source.Name)} on line {rate.Source.Line}"))
            {
                LacksUnit = rate.LacksUnit,
                IsVague = rate.Doubt is not null || rate.Source.Key == "rate",
            }),
    ];

    /// <summary>Adds what stands in the columns that hold no samples.</summary>
    public void AddBeside(List<HeadRow> head, Column[] columns)
    {
        foreach (var column in columns.Take(CellsSearched))
        {
            // The name is in the header and the value in the row of units, or both are in the header.
            if (column is { Kind: CellKind.Empty, Label: var (name, unit) })
                _all.AddRange(Pair(name, unit == "" ? [] : [unit], head[0].Line - 1, column.Index));
            foreach (var row in head.Take(column.Kind == CellKind.Text ? CellsSearched : 0))
                Add(row, column.Index, column.Index + 2, isBeside: true);
        }
    }

    /// <summary>Every rate that the settings give, also one for each channel.</summary>
    public IEnumerable<Quantity> Rates() => Quantities(SettingKind.Interval).Where(step => step.Value > 0)
        .Select(step => step with { Value = SettingNames.RateOf(step.Value) }).Concat(Quantities(SettingKind.Rate))
        .Where(rate => rate.Value is > 1e-30 and < 1e30).OrderBy(rate => rate.Doubt is not null);

    private static double ValueOf(Match match) =>
        double.Parse(match.Groups[1].Value.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture);

    private static IEnumerable<Setting> Pair(string cell, string[] following, long line, int column) =>
        cell.Split(['=', ':'], 2, StringSplitOptions.TrimEntries) is [var name, { Length: > 0 } rest]
            ? [new(name, [rest, .. following], line, column)]
        : following.Length > 0 && cell.Any(char.IsLetter) ? [new(cell.TrimEnd('=', ':', ' '), following, line, column)]
        : [];

    private static Warning? DoubtAbout(Setting setting, SettingKind kind, Match number, string unit)
    {
        string cited = Invariant($"Line {setting.Line} gives {ReadLog.Quote(setting.Name)} as {ReadLog.Quote(number.Value)}");
        double value = ValueOf(number), mantissa = 1 / value / Math.Pow(10, Math.Floor(Math.Log10(1 / value)) - 4);
        int digits = number.Groups[1].Value.Split('e', 'E')[0].Where(char.IsAsciiDigit).SkipWhile(digit => digit == '0').Count();
        if (ThousandsOrDecimals().IsMatch(number.Groups[1].Value))
        {
            return WarningKind.RateAssumed.Raise($"{cited}, whose comma is taken as a decimal mark. "
                + "If it marks thousands, give --rate HZ.");
        }

        if (setting.Key == "clock")
        {
            return WarningKind.RateAssumed.Raise($"{cited}, which is taken as the time between samples. "
                + "If it is the time of a division of the screen, give --rate HZ.");
        }

        if (kind == SettingKind.Interval && unit == "" && value >= 1)
            return WarningKind.RateAssumed.Raise($"{cited}, which is taken as seconds. If that is wrong, give --rate HZ.");
        return kind == SettingKind.Interval && value < 0.01 && digits is 2 or 3 or 4
            && Math.Abs(mantissa - Math.Round(mantissa)) > 1e-6
            ? WarningKind.RateAssumed.Raise($"{cited}, which may be rounded. If you know the exact rate, give --rate HZ.")
            : null;
    }

    [GeneratedRegex(@"^[\s#%/""]*([^=:,;\t""]+)""?\s*[=:,;\t]\s*(\S.*)$")]
    private static partial Regex NameAndRest();

    [GeneratedRegex(@"^([-+]?(?:[0-9]+[.,]?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?)\s*([^\s0-9.,]*)$")]
    private static partial Regex NumberAndUnit();

    [GeneratedRegex("^[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex ThousandsOrDecimals();

    private void Add(HeadRow row, int column, int end, bool isBeside = false)
    {
        if (row.Kind(column).IsText())
        {
            _all.AddRange(
                Pair(row[column].TrimStart('#', '%', '/', ' '), [.. row.Cells.Take(end).Skip(column + 1)], row.Line, column)
                .Select(setting => setting with { IsBeside = isBeside }));
        }
    }

    private IEnumerable<Quantity> Quantities(SettingKind kind)
    {
        foreach (var setting in _all)
        {
            var (own, unitInName) = SettingNames.Classify(setting.Name);
            var numbers = setting.Values.Where(cell => cell != "").Select(cell => NumberAndUnit().Match(cell))
                .TakeWhile(match => match.Success);
            string next = setting.Values.ElementAtOrDefault(1) ?? "";
            foreach (var number in own == kind ? numbers.Take(setting.IsBeside || setting.Column > 0 ? 1 : Limits.Columns) : [])
            {
                // The unit follows the number, or is in the name, or has the next cell.
                string unit = number.Groups[2].Length > 0 ? number.Groups[2].Value
                    : unitInName == "" && SettingNames.Factor(kind, next, null) is not null ? next : unitInName;

                // "Baud Rate 9600" parts into "Rate" and a number where blanks separate.
                bool vague = SettingNames.IsVague(setting.Key) && unit == ""
                    && (kind == SettingKind.Rate || setting.Column > 0 || setting.Key == "clock");
                unit = unit == "" && kind != SettingKind.Rate ? TimeUnit?.Symbol ?? "" : unit;
                if (!vague && SettingNames.Factor(kind, unit, null) * ValueOf(number) is { } value && Math.Abs(value) < 1e30)
                {
                    yield return new(value, setting)
                    {
                        Doubt = DoubtAbout(setting, kind, number, unit),
                        LacksUnit = unit == "" && kind != SettingKind.Rate,
                    };
                }
            }
        }
    }
}
