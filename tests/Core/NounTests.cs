using PhaseFit.Support;

namespace PhaseFit.Core.Tests;

public class NounTests
{
    [Fact]
    public void A_curve_is_periodic_and_keeps_its_band_on_another_grid()
    {
        var curve = new PeriodicCurve([0, 2], [-1, 1], [1, 3]).Resample(4);

        Assert.Equal<double>([0, 1, 2, 1], curve.Value);
        Assert.Equal<double>([1, 2, 3, 2], curve.Upper);
        Assert.Equal(0.5, curve.At(-Math.PI / 4), 12);
    }

    [Fact]
    public void Values_that_are_not_numbers_are_refused()
    {
        Assert.ThrowsAny<ArgumentException>(() => new PeriodicCurve([0, double.NaN]));
        Assert.ThrowsAny<ArgumentException>(() => TimeBase.Uniform(3, double.NaN));
        Assert.ThrowsAny<ArgumentException>(() => new EventTimes("spikes", [1, 1]));
        Assert.ThrowsAny<ArgumentException>(() => new Signal("v", TimeBase.Uniform(1, 1), new[] { double.PositiveInfinity }));
    }

    [Fact]
    public void Each_time_comes_from_its_index_and_leads_back_to_it()
    {
        var time = TimeBase.Uniform(10_000_000, 403.2258, start: -3);

        foreach (int index in (int[])[0, 1, 12_345, 9_999_999])
        {
            Assert.Equal(-3 + index / 403.2258, time[index]);
            Assert.Equal(index, time.IndexAt(time[index]));
            Assert.Equal(index - 1, time.IndexAt(Math.BitDecrement(time[index])));
        }
    }

    [Theory]
    [InlineData("v", 0)]
    [InlineData("V", 1)]
    [InlineData("DRIVE", 2)]
    [InlineData("2", 3)]
    [InlineData("3", 2)]
    public void A_channel_is_found_by_name_before_number(string wanted, int index) =>
        Assert.Equal(index, ChannelNames.Find(["v", "V", "drive", "2"], wanted));

    [Fact]
    public void An_unknown_channel_lists_those_that_exist() =>
        Assert.Contains("a (1), b (2)", Assert.Throws<InputException>(() => ChannelNames.Find(["a", "b"], "c")).Message);

    [Theory]
    [InlineData(0.012345, "0.0123")]
    [InlineData(-1234.5678, "-1235")]
    [InlineData(2.5e-7, "2.5e-7")]
    [InlineData(0, "0")]
    public void Numbers_read_the_same_in_every_culture(double value, string text)
    {
        using var culture = new CultureScope();

        Assert.Equal(text, Prose.Invariant($"{value}"));
    }
}
