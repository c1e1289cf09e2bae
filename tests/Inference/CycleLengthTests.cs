using PhaseFit.Support;

namespace PhaseFit.Inference.Tests;

/// <summary>The two estimators that take any stimulus.</summary>
public class CycleLengthTests
{
    private static readonly Signal Noise = Drive.Noise(600, spread: 0.1, seed: 1);

    public static TheoryData<string> Names => ["bayes", "regression"];

    [Theory, MemberData(nameof(Names))]
    public void Drift_and_timing_error_do_not_spoil_Z(string name)
    {
        var untidy = PhaseOscillator.Skewed with { TimingError = 0.004, Speed = time => 1 + 0.1 * Math.Sin(time / 70) };

        var response = Estimators.Named(name).Fit(untidy, Noise);

        Assert.InRange(untidy.ErrorOf(response.Model.Z), 0, 0.07);
        Assert.Contains(response.Notes, note => note.Contains("drifts"));
        Assert.Contains(response.Notes, note => note.Contains("timing error"));
    }

    [Theory, MemberData(nameof(Names))]
    public void Stray_events_and_a_step_in_frequency_do_not_spoil_Z(string name)
    {
        var cycles = (PhaseOscillator.Skewed with { Speed = time => time < 300 ? 1 : 1.1 }).Run(Noise, seed: 1).Cycles;
        double[] events = [.. cycles.Select((cycle, k) => cycle.Start + (k % 100 == 0 ? 0.2 : 0))];
        var phase = new Phase("cell", events.Zip(events[1..], (start, end) => new Cycle(start, end)));

        Assert.InRange(PhaseOscillator.Skewed.ErrorOf(Estimators.Named(name).Fit(phase, Noise).Model.Z), 0, 0.06);
    }

    [Theory, MemberData(nameof(Names))]
    public void A_strong_stimulus_is_followed_through_the_cycle(string name)
    {
        var response = Estimators.Named(name).Fit(PhaseOscillator.Skewed, Drive.Noise(600, spread: 0.5, seed: 2));

        Assert.InRange(PhaseOscillator.Skewed.ErrorOf(response.Model.Z), 0, 0.03);
    }

    [Theory, MemberData(nameof(Names))]
    public void A_sweep_of_slow_sines_gives_a_coarse_Z_with_a_band_that_holds(string name)
    {
        var neuron = PhaseOscillator.IntegrateAndFire with { Noise = 0.3 };
        var trials = Enumerable.Range(1, 24).Select(trial => Drive.Sine(80, amplitude: 2, hertz: 0.093 * trial))
            .Select((stimulus, trial) => new StimulusTrial(neuron.Run(stimulus, trial), stimulus));

        var response = Estimators.Named(name).Fit([.. trials]);

        Assert.InRange(neuron.ErrorOf(response.Model.Z), 0, 0.15);
        Assert.InRange(neuron.CoverageOf(response.Model.Z), 0.85, 1);
        Assert.Contains("shift of the next event", response.Reason);
    }

    [Theory, MemberData(nameof(Names))]
    public void One_sine_shows_a_response_but_not_its_shape(string name)
    {
        var response = Estimators.Named(name).Fit(PhaseOscillator.Skewed, Drive.Sine(600, amplitude: 0.1, hertz: 1.137));

        Assert.Equal(Verdict.Detected, response.Verdict);
        Assert.Contains(response.Warnings, warning => warning.Code == "narrow-stimulus");
        Assert.InRange(PhaseOscillator.Skewed.CoverageOf(response.Model.Z), 0.8, 1);
    }

    [Fact]
    public void A_long_recording_is_used_whole()
    {
        var response = new BayesianResponse().Fit(PhaseOscillator.Skewed, Drive.Noise(12_000, spread: 0.01, seed: 3));

        Assert.InRange(response.Cycles, 11_990, 12_010);
        Assert.InRange(PhaseOscillator.Skewed.ErrorOf(response.Model.Z), 0, 0.08);
    }

    [Fact]
    public void A_jump_in_the_waveform_lets_Z_jump_there()
    {
        const double Switch = 2;
        var relaxation = new PhaseOscillator(phase => phase < Switch ? -1 : 0.7);
        var phase = new Phase("capacitor", relaxation.Run(Noise, seed: 1).Cycles)
        {
            Waveform = new(Core.Numerics.Angle.Tabulate(
                256, theta => theta < Switch ? theta / Switch : (Math.Tau - theta) / (Math.Tau - Switch))),
        };

        var response = new BayesianResponse().Fit(phase, Noise);

        Assert.InRange(relaxation.ErrorOf(response.Model.Z), 0, 0.15);
        Assert.Equal([0, Switch], response.Jumps.Order().Select(jump => Math.Round(jump, 1)));
    }

    [Fact]
    public void Missing_stimulus_is_bridged_where_brief_and_reported_where_long()
    {
        double[] holed =
            [.. Noise.Values.ToArray().Select((value, i) => i % 997 == 0 || i is > 10_000 and < 20_000 ? double.NaN : value)];

        var response = new BayesianResponse().Fit(PhaseOscillator.Skewed.Run(Noise, seed: 1), Drive.Of(holed));

        Assert.InRange(response.Cycles, 490, 500);
        Assert.Contains(response.Warnings, warning => warning.Code == "stimulus-missing");
        Assert.InRange(PhaseOscillator.Skewed.ErrorOf(response.Model.Z), 0, 0.06);
    }

    [Fact]
    public void A_stimulus_on_another_clock_is_named_as_the_cause()
    {
        var late = new Signal("drive", TimeBase.Uniform(Noise.Time.Count, Drive.RateHz, start: 5000), Noise.Values.ToArray());

        var refusal = Assert.Throws<UnanswerableException>(
            () => new BayesianResponse().Fit(PhaseOscillator.Skewed.Run(Noise, 1), late));

        Assert.Contains("one clock", refusal.Message);
    }

    [Fact]
    public void Trials_in_different_units_are_refused()
    {
        var phase = PhaseOscillator.Skewed.Run(Noise, seed: 1);
        var inVolts = new Signal("drive", Noise.Time, Noise.Values.ToArray(), "V");

        Assert.Throws<InputException>(() => new BayesianResponse().Fit([new(phase, Noise), new(phase, inVolts)]));
    }

    [Fact]
    public void A_fixed_order_gives_just_those_harmonics()
    {
        var z = new RegressionResponse { Harmonics = 1 }.Fit(PhaseOscillator.Skewed, Noise).Model.Z;

        Assert.InRange(new PhaseOscillator(phase => 0.4 - Math.Sin(phase)).ErrorOf(z), 0, 0.2);
        Assert.Equal(z.At(1) + z.At(1 + Math.PI), z.At(2.5) + z.At(2.5 + Math.PI), 1e-3);
        Assert.Throws<ArgumentOutOfRangeException>(() => new RegressionResponse { Harmonics = 0 });
    }
}
