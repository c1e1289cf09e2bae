using PhaseFit.Support;

namespace PhaseFit.Inference.Tests;

public class DirectResponseTests
{
    [Fact]
    public void Late_pulses_that_do_nothing_show_no_delay()
    {
        var stimulus = Drive.Pulses(30_000, 3.5, 4.5, seed: 1, 0.1);
        var phase = (PhaseOscillator.Deaf with { Noise = 0.6 }).Run(stimulus, seed: 1);

        var pulses = new DirectResponse().Fit(phase, stimulus).PulseGroups.Single().Pulses;
        var late = pulses.Where(pulse => pulse.Phase > 0.9 * Math.Tau).ToList();

        // Read from the cycle that held each pulse, the same data fake a delay.
        double naive = late.Select(pulse => phase.Cycles.First(cycle => cycle.End > pulse.Time))
            .Where((cycle, i) => late[i].Time - cycle.Start > 0.9).Average(cycle => Math.Tau * (1 - cycle.Length));
        Assert.InRange(naive, -1, -0.2);
        Assert.InRange(late.Average(pulse => pulse.Shift), -0.12, 0.12);
    }

    [Fact]
    public void Each_pulse_size_gets_its_own_curve()
    {
        var pulses = Drive.Pulses(900, 3, 4, seed: 1, 0.08, -0.04, 0.02);

        var response = new DirectResponse().Fit(PhaseOscillator.Skewed with { Noise = 0.003 }, pulses);

        Assert.Equal([0.02, -0.04, 0.08], response.PulseGroups.Select(group => Math.Round(group.Area, 6)));
        Assert.All(response.PulseGroups, group =>
            Assert.InRange(
                new PhaseOscillator(phase => group.Area * PhaseOscillator.Skewed.Z(phase)).ErrorOf(group.Shift), 0, 0.1));
        Assert.Equal("unresolved-pulses", Assert.Single(response.Warnings).Code);
    }

    [Fact]
    public void Large_kicks_follow_the_closed_form_and_stay_out_of_Z()
    {
        const double Large = 0.7;
        var oscillator = new StuartLandau(Relaxation: 12, Shear: 0) { Noise = 0.003 };

        var response = new DirectResponse().Fit(oscillator, Drive.Pulses(1200, 3, 4, seed: 1, 0.03, Large));

        var finiteKick = new PhaseOscillator(phase =>
            Math.IEEERemainder(Math.Atan2(Math.Sin(phase), Math.Cos(phase) + Large) - phase, Math.Tau));
        Assert.InRange(finiteKick.ErrorOf(response.PulseGroups[1].Shift), 0, 0.08);
        Assert.InRange(oscillator.ErrorOf(response.Model.Z), 0, 0.06);
        Assert.Equal(["unresolved-pulses", "nonlinear-pulses"], response.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void Pulses_too_close_for_a_slow_transient_are_reported()
    {
        var sluggish = new StuartLandau(0.4, Shear: 2) { Noise = 0.003 };

        var response = new DirectResponse().Fit(sluggish, Drive.Pulses(1500, 2.5, 3.5, seed: 1, 0.03));

        Assert.Contains(response.Warnings, warning => warning.Code == "unsettled-pulses");
    }

    [Fact]
    public void Pulses_are_found_on_a_noisy_baseline()
    {
        var (stimulus, random) = (Drive.Pulses(600, 3, 4, seed: 1, 0.1), new Random(1));
        var measured = Drive.Of(Array.ConvertAll(stimulus.Values.ToArray(), value => 2 + value + 0.2 * random.NextNormal()));

        var response = new DirectResponse().Fit(PhaseOscillator.Skewed.Run(stimulus, seed: 1), measured);

        Assert.Equal(0.1, Assert.Single(response.PulseGroups).Area, 0.002);
        Assert.InRange(PhaseOscillator.Skewed.ErrorOf(response.Model.Z), 0, 0.1);
    }

    [Fact]
    public void A_stimulus_that_does_not_suit_it_is_refused_with_the_remedy()
    {
        var pulses = Drive.Pulses(200, 3, 4, seed: 1, 0.1).Values.ToArray();
        var biphasic = Drive.Of([.. pulses.Select((value, i) => value - (i > 0 ? pulses[i - 1] : 0))]);

        foreach (var stimulus in (Signal[])[Drive.Noise(100, 0.1, seed: 1), Drive.Pulses(100, 0.5, 0.9, seed: 1, 0.1), biphasic])
        {
            var refusal = Assert.Throws<UnanswerableException>(() => new DirectResponse().Fit(PhaseOscillator.Skewed, stimulus));
            Assert.Contains("Bayesian fit", refusal.Message);
        }
    }
}
