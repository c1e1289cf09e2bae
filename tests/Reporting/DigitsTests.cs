using System.Globalization;

namespace PhaseFit.Reporting.Tests;

public class DigitsTests
{
    [Theory]
    [InlineData(9)]
    [InlineData(14)]
    public void Numbers_are_printed_as_the_general_format_prints_them(int precision)
    {
        var random = new Random(1);
        double[] borders = [0, -0.0, 1, 0.5, 1e-4, 1e-5, 9.9999999999999e-5, 1 - 1e-16, 999_999_999.5, 1e9, 1e14, 1e300];
        var others = Enumerable.Range(0, 200_000).Select(i => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-7, 17)));
        var text = new char[Digits.MostCharacters];
        foreach (double value in borders.Concat(others).SelectMany(value => new[] { value, Math.Round(value, 3) }))
        {
            Assert.Equal(
                value.ToString($"G{precision}", CultureInfo.InvariantCulture), Digits.Format(value, precision, text).ToString());
        }
    }
}
