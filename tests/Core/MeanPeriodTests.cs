using PhaseFit.Core.Numerics;
using PhaseFit.Support;

namespace PhaseFit.Core.Tests;

public class MeanPeriodTests
{
    // Over n cycles the mean length errs by jitter / √n, and a line through the events by timing error · √(12 / n³).
    [Theory]
    [InlineData(0.03, 0, 40, 0.00474)]
    [InlineData(0.03, 0, 5, 0.0134)]
    [InlineData(0, 0.03, 40, 0.000396)]
    [InlineData(0.02, 0.02, 100, 0.002)]
    public void The_error_is_that_of_the_best_estimate_and_the_interval_holds(
        double jitter, double timing, int cycles, double error)
    {
        Interval[] periods =
            [.. Enumerable.Range(1, 400).Select(seed => MeanPeriod.Of([Of(Events(jitter, timing, cycles, seed))]))];

        Assert.InRange(Statistics.Rms([.. periods.Select(period => period.Value - 1)]) / error, 0.85, 1.35);
        Assert.InRange(periods.Count(period => period.Lower < 1 && 1 < period.Upper) / 400.0, 0.9, 0.985);
    }

    [Fact]
    public void A_late_last_event_does_not_lengthen_it()
    {
        double[] events = Events(0, 0.03, 40, seed: 1);
        events[^1] += 0.46;

        Assert.Equal(1, MeanPeriod.Of([Of(events)]).Value, 0.002);
    }

    [Fact]
    public void Trials_that_differ_widen_the_interval_as_in_a_t_test()
    {
        Phase[] trials = [.. new[] { 0.9, 1, 1.1 }.Select(period => Of([.. Enumerable.Range(0, 20).Select(k => k * period)]))];

        Assert.Equal(1 + 4.303 * 0.1 / Math.Sqrt(3), MeanPeriod.Of(trials).Upper, 0.001);
    }

    [Theory, InlineData(1, 12.706), InlineData(3, 3.182), InlineData(10, 2.228), InlineData(100, 1.984)]
    public void Students_point_is_that_of_the_tables(double degreesOfFreedom, double point) =>
        Assert.Equal(1, Statistics.Student95(degreesOfFreedom) / point, 0.002);

    [Theory, InlineData(86572, 1, "24.05 h"), InlineData(86572, 60, "24.05 h")]
    [InlineData(10_200, 60, "170 u"), InlineData(2, 1, "2 u")]
    public void A_long_period_is_shown_in_a_natural_unit(double seconds, double unit, string text) =>
        Assert.Equal(text, new TimeUnit("u", unit).For(seconds).Format(seconds));

    private static Phase Of(double[] events) => new("x", events.Zip(events[1..], (start, end) => new Cycle(start, end)));

    private static double[] Events(double jitter, double timing, int cycles, int seed)
    {
        var random = new Random(seed);
        double time = 0;
        return [.. Enumerable.Range(0, cycles + 1)
            .Select(_ => (time += 1 + jitter * random.NextNormal()) + timing * random.NextNormal())];
    }
}
