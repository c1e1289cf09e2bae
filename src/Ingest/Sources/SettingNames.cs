using System.Globalization;
using System.Text.RegularExpressions;

namespace PhaseFit.Ingest.Sources;

/// <summary>What a setting says about time.</summary>
internal enum SettingKind
{
    None,
    Rate,
    Interval,
    Start,
}

/// <summary>The names under which instruments and scripts store a sample rate, an interval or a start time.</summary>
internal static partial class SettingNames
{
    /// <summary>The keys of settings that give the unit of time.</summary>
    public static readonly string[] TimeUnitKeys =
        "timeunit timeunits timesunit timesunits unitoftime tunit tunits xunit xunits hunit horizontalunits horzunits".Split(' ');

    /// <summary>Whether a key may as well mean another rate or interval than that of the samples.</summary>
    public static bool IsVague(string key) => key is "rate" or "sr" or "sf" or "interval" or "clock";

    /// <summary>The letters and digits in lower case, without a unit in brackets: "deltax" for "Delta_X (s)".</summary>
    public static string Key(string name) =>
        string.Concat(name.Split('(', '[')[0].Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The kind of setting, and the unit that its name gives in brackets or at its end.</summary>
    public static (SettingKind Kind, string Unit) Classify(string name)
    {
        string[] parts = name.Split('(', '[', ')', ']');
        string[] words = parts[0].Trim().Split(' ', '_');
        bool endsInUnit = words.Length > 1 && (RateFactor(words[^1]) is not null || TimeUnits.Find(words[^1]) is not null);
        string key = Key(endsInUnit ? string.Concat(words[..^1]) : name);
        var kind = RateKey().IsMatch(key) ? SettingKind.Rate
            : IntervalKey().IsMatch(key) ? SettingKind.Interval
            : StartKey().IsMatch(key) ? SettingKind.Start : SettingKind.None;
        return (kind, endsInUnit ? words[^1] : parts.Length > 1 ? parts[1].Trim() : "");
    }

    /// <summary>What turns a value in a unit into hertz or seconds; null if the unit does not suit the kind.</summary>
    public static double? Factor(SettingKind kind, string unit, TimeUnit? byDefault) => kind == SettingKind.Rate
        ? unit == "" ? 1 : RateFactor(unit)
        : (unit == "" ? byDefault ?? TimeUnit.Second : TimeUnits.Find(unit))?.Seconds;

    /// <summary>14 digits drop the round-off of the division and nothing that a file could have said.</summary>
    public static double RateOf(double interval) =>
        double.Parse((1 / interval).ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static double? RateFactor(string unit) => RateUnit().Match(unit) is { Success: true } match
        ? match.Groups[1].Value switch { "k" or "K" => 1e3, "M" => 1e6, "G" => 1e9, "m" => 1e-3, _ => 1 }
        : null;

    [GeneratedRegex("^(fs|sf|sr|sfreq|srate|fsamp|fsample|rate|abtastrate|abtastfrequenz|samplesper(sec|second)"
        + "|(time|adc|data|actual)?(samp|sample|sampling|scan|acquisition|frame)(rate|freq|frequency))(hz)?$")]
    private static partial Regex RateKey();

    [GeneratedRegex("^(dt|delta[tx]|interval|increment|[tx]inc|xincr|[tx]interval|(x|time)increment|timestep|hresolution|clock"
        + "|abtastintervall|(sample|sampling|time)interval|(sample|sampling)period)$")]
    private static partial Regex IntervalKey();

    [GeneratedRegex("^(start|[tx]0|[tx]start|xorg|xorigin|xzero|hoffset|startingtime)$")]
    private static partial Regex StartKey();

    [GeneratedRegex("^([kKMGm]?)(?i:hz|sps|(sa?|samples?)/s(ec)?)$")]
    private static partial Regex RateUnit();
}
