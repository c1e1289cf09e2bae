namespace PhaseFit.Core.Tests;

public class PhaseTests
{
    private static readonly Cycle[] WithAPause = [new(0, 1), new(1, 3), new(10, 13)];

    [Fact]
    public void A_pause_does_not_lower_omega() => Assert.Equal(Math.PI, new Phase("x", WithAPause).Omega, 12);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.25, 0.25)]
    [InlineData(2, 1.5)]
    [InlineData(3, 2)]
    [InlineData(11, 2 + 1.0 / 3)]
    public void Phase_grows_evenly_through_each_cycle(double time, double turns) =>
        Assert.Equal(Math.Tau * turns, new Phase("x", WithAPause).At(time), 12);

    [Theory]
    [InlineData(-0.1)]
    [InlineData(5)]
    [InlineData(13.1)]
    [InlineData(double.NaN)]
    public void There_is_no_phase_outside_the_cycles(double time) =>
        Assert.Equal(double.NaN, new Phase("x", WithAPause).At(time));

    [Fact]
    public void Inner_knots_bend_the_phase()
    {
        var phase = new Phase("x", [new(0, 4)]) { InnerKnots = [0.25f] };

        Assert.Equal(Math.PI, phase.At(1), 6);
        Assert.Equal(1.5 * Math.PI, phase.At(2.5), 6);
    }

    [Fact]
    public void Overlapping_cycles_are_refused() =>
        Assert.Throws<ArgumentException>(() => new Phase("x", [new(0, 2), new(1, 3)]));
}
