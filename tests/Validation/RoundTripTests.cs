using PhaseFit.Forward;

namespace PhaseFit.Validation.Tests;

public class RoundTripTests
{
    private static readonly RoundTrip Short =
        new() { Lab = new RoundTrip().Lab with { Cycles = 400, SamplesPerCycle = 100.618 }, Seeds = 2 };

    [Theory]
    [InlineData("fitzhugh-nagumo", 0.12)]
    [InlineData("led-flasher", 0.2)]
    public void Z_is_recovered(string model, double limit)
    {
        var point = Assert.Single((Short with { Strengths = [0.1] }).Run(Reduce(model)));

        Assert.InRange(point.Error.Value, 0, limit);
        Assert.InRange(point.Coverage.Value, 0.8, 1);
    }

    [Theory]
    [InlineData("fitzhugh-nagumo", 0.15)]
    [InlineData("led-flasher", 0.33)]
    public void Gamma_is_recovered_until_the_pair_locks(string model, double limit)
    {
        var points = (Short with { Pair = new(), Strengths = [0.05, 1] }).Run(Reduce(model));

        Assert.InRange(points[0].Error.Value, 0, limit);
        Assert.InRange(points[0].Coverage.Value, 0.8, 1);
        Assert.Equal(RoundTripLimit.Unidentifiable, points[1].Limit);
        Assert.Contains("lock", points[1].Remark);
    }

    [Fact]
    public void Noise_limits_a_weak_stimulus_and_its_strength_a_strong_one()
    {
        var points = (Short with { Strengths = [1, 0.02] }).Run(Reduce("fitzhugh-nagumo"));

        Assert.Equal([RoundTripLimit.Noise, RoundTripLimit.Strength], points.Select(point => point.Limit));
    }

    [Fact]
    public void The_interval_of_omega_allows_for_the_second_order_of_a_noise()
    {
        var reduction = Reduce("fitzhugh-nagumo");
        var lab = new VirtualLab { Stimulus = new NoiseProtocol() };
        var recording = lab.Run(reduction, cancellation: TestContext.Current.CancellationToken).Recording;
        var phase = new PhaseEstimation.ThresholdPhase().Estimate(recording.Channels[0]);

        var omega = new Inference.BayesianResponse().Fit(phase, recording.Channels[^1]).OmegaInterval;

        Assert.InRange(Math.Tau / reduction.Period, omega.Lower, omega.Upper);
        Assert.InRange(omega.Upper / omega.Lower, 1, 1.01);
    }

    [Fact]
    public void A_trip_without_an_input_is_refused() =>
        Assert.Throws<InputException>(() => (Short with { Lab = new() }).Run(Reduce("stuart-landau")));

    private static Reduction Reduce(string model) => new AdjointMethod().Reduce(OdeModel.BuiltIn(model));
}
