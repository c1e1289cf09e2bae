using PhaseFit.Support;

namespace PhaseFit.Inference.Tests;

/// <summary>Stimulus channels as a bench records them.</summary>
public class BenchTests
{
    private static readonly PhaseOscillator Cell = PhaseOscillator.Skewed;

    [Fact]
    public void Noise_on_the_monitor_between_pulses_is_ignored()
    {
        var (felt, random) = (Drive.Pulses(500, 3, 4, seed: 1, 0.1), new Random(2));
        var monitor = Drive.Of(Array.ConvertAll(felt.Values.ToArray(), value => value + random.NextNormal()));

        Assert.InRange(Cell.ErrorOf(new BayesianResponse().Fit(Cell.Run(felt, seed: 1), monitor).Model.Z), 0, 0.12);
    }

    [Fact]
    public void Noise_with_heavy_tails_is_not_taken_for_pulses()
    {
        var random = new Random(1);
        var noise = Drive.Of(300, _ => 0.5 * random.NextNormal() * Math.Exp(0.5 * random.NextNormal()));

        Assert.False(new Stimuli.Stimulus(noise, period: 1).IsPulsed);
    }

    [Fact]
    public void A_given_delay_undoes_a_dead_time()
    {
        var felt = Drive.Noise(300, spread: 0.1, seed: 1);
        var command = new Signal("drive", TimeBase.Uniform(felt.Time.Count, Drive.RateHz, start: -0.25), felt.Values.ToArray());

        var response = new BayesianResponse { StimulusDelay = 0.25 }.Fit(Cell.Run(felt, seed: 1), command);

        Assert.InRange(Cell.ErrorOf(response.Model.Z), 0, 0.06);
    }

    [Fact]
    public void Balanced_pulses_leave_the_mean_unknown()
    {
        double[] lobes = Drive.Pulses(500, 2, 3, seed: 1, 0.3).Values.ToArray();
        var balanced = Drive.Of(
            [.. lobes.Select((_, i) => i < 8 ? 0 : lobes[(i - 4)..i].Average() - lobes[(i - 8)..(i - 4)].Average())]);

        var response = new BayesianResponse().Fit(Cell with { Noise = 0.005 }, balanced);

        Assert.Equal("unknown-mean", Assert.Single(response.Warnings).Code);
        Assert.InRange(Cell.CoverageOf(response.Model.Z), 0.9, 1);
    }

    [Theory, InlineData(1, "unknown-mean"), InlineData(3, null)]
    public void So_does_a_pulse_in_every_cycle(int every, string code)
    {
        var (phase, stimulus) = Cell.RunTriggered(300, area: 0.05, every, seed: 1);

        Assert.Equal(code, new BayesianResponse().Fit(phase, stimulus).Warnings.SingleOrDefault()?.Code);
    }
}
