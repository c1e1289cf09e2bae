using PhaseFit.Inference.Sensitivity;
using PhaseFit.Support;

namespace PhaseFit.Inference.Tests;

/// <summary>Irregular oscillators, and each term that the forecast of a cycle needs for them.</summary>
public class ForecastTests(ITestOutputHelper output)
{
    private static readonly PhaseOscillator Neuron = new(phase => 1 - Math.Cos(phase));

    public static TheoryData<string> Names => ["bayes", "regression"];

    [Theory, MemberData(nameof(Names))]
    public void Over_oscillators_stimuli_jitters_and_lengths_no_curve_is_confidently_wrong(string name)
    {
        EventOscillator[] oscillators =
            [Neuron, PhaseOscillator.Skewed, PhaseOscillator.IntegrateAndFire, new StuartLandau(3, 0.5)];
        var runs = Enumerable.Range(0, 24).Select(seed =>
        {
            var random = new Random(seed);
            double jitter = 0.002 * Math.Pow(50, seed / 23.0), strength = Math.Min(0.4, 3 * Math.Tau * jitter);
            int seconds = (int)(200 * Math.Pow(4, random.NextDouble()));
            var oscillator = oscillators[seed % 4] with { Noise = Math.Tau * jitter };
            var (phase, stimulus) = (seed % 3) switch
            {
                0 => Driven(oscillator, Drive.Noise(seconds, strength, seed), seed),
                1 => Driven(oscillator, Drive.Pulses(2 * seconds, 2.5, 3.5, seed, strength), seed),
                _ => oscillator.RunTriggered(2 * seconds, strength, every: 3, seed),
            };
            var response = Estimators.ForManySeeds(name).Fit(phase, stimulus);
            var z = response.Model.Z;
            output.WriteLine($"{jitter:F3} {response.Verdict} {oscillator.ErrorOf(z):F2} {oscillator.CoverageOf(z):F2}");
            return (response.Verdict, Error: oscillator.ErrorOf(z), Coverage: oscillator.CoverageOf(z));
        }).ToList();

        Assert.InRange(runs.Count(run => run.Verdict == Verdict.Detected), 22, 24);
        Assert.All(runs, run => Assert.InRange(run.Error, 0, 0.8));
        Assert.InRange(runs.Average(run => run.Coverage), 0.9, 1);
    }

    // Late in a cycle of 10% jitter the phase is 0.6 rad from its mean, which would halve a second harmonic, and leave 0.71
    // of it over the whole cycle.
    [Fact]
    public void The_spread_of_the_phase_does_not_flatten_Z()
    {
        var oscillator = new PhaseOscillator(phase => Math.Sin(2 * phase)) { Noise = 0.6 };

        var z = new BayesianResponse().Fit(oscillator, Drive.Noise(8000, spread: 0.35, seed: 1)).Model.Z;

        Assert.InRange(2 * z.Value.Select((value, i) => value * oscillator.Z(z.PhaseOf(i))).Average(), 0.8, 1.15);
    }

    [Theory, InlineData(1), InlineData(2)]
    public void Pulses_that_do_nothing_fake_no_late_delay(int every)
    {
        var (phase, stimulus) = (PhaseOscillator.Deaf with { Noise = 0.6 }).RunTriggered(6000, area: 1, every, seed: 1);

        var response = new BayesianResponse().Fit(phase, stimulus);

        Assert.Equal(Verdict.None, response.Verdict);
        Assert.InRange(response.Model.Z.Peak, 0, 0.1);
    }

    [Fact]
    public void The_lag_of_the_surviving_cycles_is_that_of_a_direct_simulation()
    {
        var random = new Random(1);
        double[] noises = [.. Enumerable.Range(0, 200_000).Select(_ => 0.5 * Math.Sqrt(0.95) * random.NextNormal())];

        double lag = new PhaseSpread(jitter: 0.5, step: 1).SurvivorLag(0.95 * SensitivityBasis.Steps);

        Assert.Equal(noises.Where(noise => noise < 0.05 * Math.Tau).Average(), lag, 0.003);
    }

    // The pulses raise the observed frequency by 0.3 rad every 1.5 s, or 3%.
    [Theory, MemberData(nameof(Names))]
    public void Omega_is_free_of_the_stimulus_and_its_interval_holds(string name)
    {
        Interval[] omegas = [.. Enumerable.Range(1, 12).Select(seed => Estimators.Named(name)
            .Fit(Neuron with { Noise = 0.1 }, Drive.Pulses(200, 1, 2, seed, 0.3), seed).OmegaInterval)];

        Assert.InRange(omegas.Count(omega => omega.Lower < Math.Tau && Math.Tau < omega.Upper), 10, 12);
        Assert.All(omegas, omega => Assert.InRange(omega.Upper - omega.Lower, 0.02, 0.2));
    }

    // Uncorrected, ½ A Z Z′ would be 7.5% of Z.
    [Theory, InlineData("bayes"), InlineData("direct")]
    public void The_second_order_of_a_kick_is_taken_out_of_Z(string name)
    {
        var oscillator = new PhaseOscillator(Math.Sin) { Noise = 0.005 };

        var z = Estimators.Named(name).Fit(oscillator, PulsesOf(samples: 2)).Model.Z;

        Assert.InRange(oscillator.ErrorOf(z), 0, 0.05);
    }

    // Here the second order is twice the phase model's, so half of it stays in the curve. The pulses last 2 or 8 samples.
    [Theory, InlineData(2), InlineData(8)]
    public void The_band_holds_the_second_order_that_depends_on_the_amplitude(int samples)
    {
        var oscillator = new StuartLandau(Relaxation: 4, Shear: 0) { Noise = 0.002 };
        var z = new BayesianResponse().Fit(oscillator, PulsesOf(samples)).Model.Z;

        Assert.InRange(oscillator.CoverageOf(z), 0.9, 1);
    }

    [Fact]
    public void Harmonics_that_a_square_wave_never_probed_get_a_wide_band_and_no_ripple()
    {
        var square = Drive.Of(600, time => 0.1 * Math.Sign(Math.Sin(Math.Tau * 0.37 * time)));

        var z = new BayesianResponse().Fit(PhaseOscillator.Skewed, square).Model.Z;

        Assert.InRange(PhaseOscillator.Skewed.ErrorOf(z), 0, 0.6);
        Assert.InRange(PhaseOscillator.Skewed.CoverageOf(z), 0.95, 1);
    }

    [Fact]
    public void Under_periodic_stimuli_Z_is_the_shift_of_the_next_event_and_the_band_reaches_the_lasting_one()
    {
        var oscillator = new StuartLandau(Relaxation: 3, Shear: 1) { Noise = 0.02 };
        var trials = Enumerable.Range(1, 20).Select(trial => Drive.Sine(60, amplitude: 0.1, hertz: 0.143 * trial))
            .Select((stimulus, trial) => new StimulusTrial(oscillator.Run(stimulus, trial), stimulus));

        var z = new BayesianResponse().Fit([.. trials]).Model.Z;

        // A push along x just before the event cannot move that event, though its lasting effect is −shear.
        Assert.InRange(z.At(6.1), -0.4, 0.4);
        Assert.InRange(z.Lower[248] - oscillator.Z(z.PhaseOf(248)), -0.4, 0.1);
    }

    // The oscillator stalls now and then, so most cycles end before the mean and a few long after it.
    [Fact]
    public void A_skewed_distribution_of_cycle_lengths_does_not_pull_Z_down_before_the_event()
    {
        var random = new Random(1);
        bool[] stalls = [.. Enumerable.Range(0, 1000).Select(_ => random.NextDouble() < 0.06)];
        var oscillator = new PhaseOscillator(_ => 1) { Noise = 0.1, Speed = time => stalls[(int)(4 * time)] ? 0 : 1 };
        var trials = Enumerable.Range(1, 20).Select(trial => Drive.Sine(200, amplitude: 1.5, hertz: 0.143 * trial))
            .Select((stimulus, trial) => new StimulusTrial(oscillator.Run(stimulus, trial), stimulus));

        Assert.InRange(new BayesianResponse().Fit([.. trials]).Model.Z.At(6.1), 0.92, 1.08);
    }

    [Fact]
    public void Noise_that_does_not_grow_with_the_stimulus_is_not_said_to()
    {
        int[] cycles = [.. Enumerable.Range(0, 500)];
        var table = new Cycles.CycleTable([[.. cycles.Select(k => new Cycle(k, k + 1))]]);
        double[] energies = Array.ConvertAll(cycles, k => k % 10 == 0 ? 10.0 : 0);

        Assert.All(Enumerable.Range(1, 10).Select(seed => new Random(seed)), random => Assert.InRange(
            new Cycles.NoiseFit(table, cycles, [.. cycles.Select(_ => random.NextNormal())], energies).Find(robust: true).Driven,
            0, 0.3));
    }

    [Fact]
    public void A_drift_that_all_trials_share_is_no_response()
    {
        var oscillator = new PhaseOscillator(Math.Sin) { Noise = 0.03, Speed = time => 1 + 0.006 * Math.Sin(time / 3.5) };
        var trials = Enumerable.Range(0, 200).Select(trial =>
        {
            var pulse = Drive.Of(11, time => Math.Abs(time - 5 - trial / 200.0) < 0.01 ? 5 : 0);
            return new StimulusTrial(oscillator.Run(pulse, trial), pulse);
        });

        Assert.InRange(oscillator.ErrorOf(new BayesianResponse().Fit([.. trials]).Model.Z), 0, 0.15);
    }

    private static Signal PulsesOf(int samples)
    {
        double[] brief = Drive.Pulses(900, 3, 4, seed: 1, 0.3).Values.ToArray();
        return Drive.Of([.. brief.Select((_, i) => brief[Math.Max(0, i + 1 - samples)..(i + 1)].Sum() / samples)]);
    }

    private static (Phase, Signal) Driven(EventOscillator oscillator, Signal stimulus, int seed) =>
        (oscillator.Run(stimulus, seed), stimulus);
}
