using PhaseFit.Support;

namespace PhaseFit.Inference.Tests;

/// <summary>What every estimator must do.</summary>
public class EstimatorContractTests
{
    private static readonly Signal Pulses = Drive.Pulses(700, 3, 4, seed: 1, 0.1);

    public static TheoryData<string> Names => ["bayes", "regression", "direct"];

    [Theory, MemberData(nameof(Names))]
    public void Recovers_a_known_Z(string name)
    {
        var response = Estimators.Named(name).Fit(PhaseOscillator.Skewed, Pulses);

        Assert.Equal(Verdict.Detected, response.Verdict);
        Assert.InRange(PhaseOscillator.Skewed.ErrorOf(response.Model.Z), 0, 0.1);
        Assert.Equal(Math.Tau, response.Model.Omega, 0.005);
        Assert.Equal(("cell", "drive"), (response.Oscillator, response.Stimulus));
        Assert.InRange(Math.Tau, response.OmegaInterval.Lower, response.OmegaInterval.Upper);
        Assert.Equal("unresolved-pulses", Assert.Single(response.Warnings).Code);
    }

    [Theory, MemberData(nameof(Names))]
    public void Follows_a_jump_at_the_spike(string name)
    {
        var neuron = PhaseOscillator.IntegrateAndFire with { Noise = 0.005 };

        var response = Estimators.Named(name).Fit(neuron, Drive.Pulses(1200, 3, 4, seed: 2, 0.05));

        Assert.InRange(neuron.ErrorOf(response.Model.Z), 0, 0.06);
        Assert.Equal([0], response.Jumps);
    }

    [Theory, MemberData(nameof(Names))]
    public void Leaves_the_off_cycle_transient_out_of_Z(string name)
    {
        var oscillator = new StuartLandau(Relaxation: 1.5, Shear: 1.5) { Noise = 0.005 };

        var response = Estimators.Named(name).Fit(oscillator, Drive.Pulses(1500, 7, 8, seed: 3, 0.04));

        Assert.InRange(oscillator.ErrorOf(response.Model.Z), 0, 0.08);
    }

    [Theory, MemberData(nameof(Names))]
    public void Scales_with_the_stimulus_and_ignores_its_resting_level(string name)
    {
        var phase = PhaseOscillator.Skewed.Run(Pulses, seed: 1);
        var inOtherUnits = Drive.Of(Array.ConvertAll(Pulses.Values.ToArray(), value => 3e-9 - 1e-9 * value));

        var z = Estimators.Named(name).Fit(phase, inOtherUnits).Model.Z;

        Assert.InRange(new PhaseOscillator(theta => -1e9 * PhaseOscillator.Skewed.Z(theta)).ErrorOf(z), 0, 0.1);
    }

    [Theory, MemberData(nameof(Names))]
    public void Pools_trials_that_differ_in_frequency(string name)
    {
        var trials = Enumerable.Range(0, 12).Select(trial =>
        {
            var stimulus = Drive.Pulses(60, 3, 4, seed: trial, 0.1);
            var oscillator = PhaseOscillator.Skewed with { Speed = _ => 0.85 + 0.03 * trial };
            return new StimulusTrial(oscillator.Run(stimulus, trial), stimulus);
        });

        Assert.InRange(PhaseOscillator.Skewed.ErrorOf(Estimators.Named(name).Fit([.. trials]).Model.Z), 0, 0.12);
    }

    [Theory, MemberData(nameof(Names))]
    public void Gives_the_same_numbers_for_the_same_seed(string name)
    {
        var estimator = Estimators.Named(name) with { Seed = 5 };

        var phase = PhaseOscillator.Skewed.Run(Pulses, seed: 1);

        Assert.Equal<double>(estimator.Fit(phase, Pulses).Model.Z.Upper, estimator.Fit(phase, Pulses).Model.Z.Upper);
    }

    [Theory, MemberData(nameof(Names))]
    public void Copes_with_no_noise_at_all(string name)
    {
        var exact = PhaseOscillator.Skewed with { Noise = 0 };
        var metronome = new Phase("clock", Enumerable.Range(0, 600).Select(k => new Cycle(k, k + 1)));

        Assert.InRange(exact.ErrorOf(Estimators.Named(name).Fit(exact, Drive.Pulses(400, 3, 4, seed: 1, 0.01)).Model.Z), 0, 0.02);
        Assert.Equal(Verdict.None, Estimators.Named(name).Fit(metronome, Pulses).Verdict);
    }

    [Theory, MemberData(nameof(Names))]
    public void Refuses_too_few_cycles(string name)
    {
        var brief = Drive.Pulses(15, 1, 2, seed: 1, 0.1);

        var refusal = Assert.Throws<UnanswerableException>(() => Estimators.Named(name).Fit(PhaseOscillator.Skewed, brief));

        Assert.Contains("at least 20 cycles", refusal.Message);
    }

    [Theory, MemberData(nameof(Names))]
    public void A_constant_stimulus_is_unidentifiable(string name)
    {
        var response = Estimators.Named(name).Fit(PhaseOscillator.Skewed, Drive.Of(100, _ => 0.3));

        Assert.Equal(Verdict.Unidentifiable, response.Verdict);
        Assert.Contains("constant", response.Reason);
        Assert.False(response.Model.Z.HasBand);
    }
}
