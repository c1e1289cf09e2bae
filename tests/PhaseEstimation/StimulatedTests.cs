using PhaseFit.Support;

namespace PhaseFit.PhaseEstimation.Tests;

/// <summary>The phase of a simulated oscillator with a period of 1 s, as a fit of Z needs it.</summary>
public class StimulatedTests
{
    private static readonly AutomaticPhase ForResponse = new() { ForResponse = true };

    [Theory, InlineData(1, 0, 0), InlineData(1, 0.03, 0), InlineData(20, 0.1, 0), InlineData(5, 0.02, 1)]
    public void An_artefact_and_its_tail_move_no_event(double size, double tail, int skew)
    {
        var pulses = Drive.Pulses(200, 1, 2, seed: 1, 0.01);
        double leak = 0;
        var signal = Recorded(time => Math.Sin(Math.Tau * time)
            + (leak = leak * Math.Exp(-0.01 / tail) + size * pulses.Values[Math.Max(0, (int)Math.Round(time * 100) - skew)]));

        var phase = ForResponse.Estimate(signal, pulses);

        Assert.InRange(phase.Cycles.Count, 197, 199);
        Assert.All(phase.Cycles, cycle => Assert.Equal(1, cycle.Length, 0.006));
        Assert.Contains("artefact", phase.Account.Conditioning[0]);
    }

    [Fact]
    public void An_oscillation_that_is_locked_to_a_sine_is_not_taken_for_its_artefact() =>
        Assert.Empty(ForResponse.Estimate(Recorded(time => Math.Sin(Math.Tau * time)), Drive.Sine(200, 1, 1))
            .Account.Conditioning);

    [Theory, InlineData(2), InlineData(3), InlineData(4)]
    public void A_strong_second_harmonic_does_not_halve_the_period(double harmonic)
    {
        var signal = Recorded(time => Math.Cos(Math.Tau * time) + harmonic * Math.Cos(2 * Math.Tau * time));
        var alone = new AutomaticPhase().Estimate(signal);

        Assert.Equal(Math.Tau, ForResponse.Estimate(signal, Drive.Noise(200, 0.1, seed: 2)).Omega, 0.01);
        Assert.True(alone.Omega < 7 || alone.Warnings.Any(warning => warning.Code == "second-rhythm"));
    }

    [Fact]
    public void A_spike_is_timed_at_its_onset_though_its_end_is_steeper()
    {
        var spikes = Recorded(time => Math.Exp(-Math.Pow((time % 1 - 0.5) / (time % 1 < 0.5 ? 0.08 : 0.03), 2)));

        Assert.Contains("falling", new AutomaticPhase().Estimate(spikes).Account.Origin);
        Assert.Contains("rising", ForResponse.Estimate(spikes).Account.Origin);
    }

    private static Signal Recorded(Func<double, double> value)
    {
        var random = new Random(1);
        return Drive.Of(200, time => value(time) + 0.005 * random.NextNormal());
    }
}
