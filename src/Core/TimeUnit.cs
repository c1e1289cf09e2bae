namespace PhaseFit.Core;

/// <summary>The unit in which a file wrote its times. It serves display only: every time in the library is in seconds.</summary>
public sealed record TimeUnit
{
    public TimeUnit(string symbol, double seconds) => (Symbol, Seconds) = (symbol, Guard.Positive(seconds));

    public static TimeUnit Second { get; } = new("s", 1);

    public string Symbol { get; }

    /// <summary>The length of one unit.</summary>
    public double Seconds { get; }

    /// <summary>This unit, unless a duration is hundreds of it and reads better in minutes, hours or days.</summary>
    internal TimeUnit For(double seconds) => seconds switch
    {
        _ when seconds < 300 * Seconds => this,
        >= 4 * 86400 => new("d", 86400),
        >= 3 * 3600 => new("h", 3600),
        >= 300 => new("min", 60),
        _ => this,
    };

    /// <summary>A time in seconds as text in this unit: "6.7 d".</summary>
    internal string Format(double seconds, int digits = 4) => $"{Number(seconds / Seconds, digits)} {Symbol}";
}
