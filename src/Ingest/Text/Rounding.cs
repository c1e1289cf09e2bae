namespace PhaseFit.Ingest.Text;

/// <summary>What the numerals of a column show of the step to which it was rounded.</summary>
internal readonly record struct Rounding(int FinestExponent, ulong MostDigits, double Largest)
{
    public static Rounding Unknown => new(int.MaxValue, 0, 0);

    /// <summary>
    /// Trailing zeros may be dropped, so the finest cell shows the decimals and the longest the significant digits.
    /// The coarser of the two limits holds at the largest number.
    /// </summary>
    public double Step => MostDigits == 0
        ? 0
        : Math.Pow(10, Math.Max(FinestExponent, Math.Floor(Math.Log10(Largest)) - Math.Floor(Math.Log10(MostDigits))));

    public Rounding With(Numeral numeral) =>
        numeral.Digits == 0 ? this : With(new Rounding(numeral.Exponent, numeral.Digits, Math.Abs(numeral.Value)));

    public Rounding With(Rounding other) => new(
        Math.Min(FinestExponent, other.FinestExponent),
        Math.Max(MostDigits, other.MostDigits),
        double.MaxNative(Largest, other.Largest));
}
