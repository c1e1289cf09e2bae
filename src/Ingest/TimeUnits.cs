namespace PhaseFit.Ingest;

/// <summary>Units of time by their symbols and by their names in several languages.</summary>
internal static class TimeUnits
{
    private static readonly (TimeUnit Unit, string Spellings)[] Known =
    [
        (new("ps", 1e-12), "ps psec picosecond picoseconds"),
        (new("ns", 1e-9), "ns nsec nanos nanosecond nanoseconds"),
        (new("µs", 1e-6), "us µs μs usec µsec μsec micros microsec microsecond microseconds mikrosekunden мкс"),
        (new("ms", 1e-3), "ms msec msecs millis millisec millisecond milliseconds millisekunden millisecondes мс 毫秒 ミリ秒"),
        (TimeUnit.Second, "s sec secs second seconds sek sekunde sekunden seconde secondes secondi seg segundos с сек 秒 초"),
        (new("min", 60), "min mins minute minutes minuten minuti minutos мин 分 分钟 분"),
        (new("h", 3600), "h hr hrs hour hours std stunde stunden heure heures horas ч час 小时"),
        (new("d", 86400), "d day days tag tage jour jours días dias giorni сут дни 天 日"),
        (new("wk", 7 * 86400), "wk week weeks wochen semaines"),
        (new("mo", 365.25 / 12 * 86400), "mo month months monate mois"),
        (new("yr", 365.25 * 86400), "yr yrs year years jahre ans années años"),
    ];

    /// <summary>The unit for a symbol or a name in any letter case; null if it is not a unit of time.</summary>
    public static TimeUnit? Find(string symbol)
    {
        string wanted = $" {symbol.Trim().TrimEnd('.')} ";
        if (wanted.AsSpan().Count(' ') != 2)
            return null;
        return Array.Find(Known, entry => $" {entry.Spellings} ".Contains(wanted, StringComparison.OrdinalIgnoreCase)).Unit;
    }
}
