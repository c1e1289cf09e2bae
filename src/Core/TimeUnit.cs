namespace PhaseFit.Core;

/// <summary>The unit in which a file wrote its times. It serves display only: every time in the library is in seconds.</summary>
public sealed record TimeUnit
{
    public TimeUnit(string symbol, double seconds) => (Symbol, Seconds) = (symbol, Guard.Positive(seconds));

    public static TimeUnit Second { get; } = new("s", 1);

    public string Symbol { get; }

    /// <summary>The length of one unit.</summary>
    public double Seconds { get; }

    /// <summary>A time in seconds as text in this unit: "6.7 d".</summary>
    internal string Format(double seconds, int digits = 4) => $"{Number(seconds / Seconds, digits)} {Symbol}";
}
