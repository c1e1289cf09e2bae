using PhaseFit.Support;

namespace PhaseFit.Inference.Tests;

/// <summary>A simulated phase oscillator under two stimuli at once, each with a Z of its own.</summary>
public sealed class SeveralStimuliTests
{
    private const int Seconds = 200;

    private static readonly PhaseOscillator Light = PhaseOscillator.Skewed, Heat = new(phase => 1 - Math.Cos(phase));

    [Theory, InlineData("bayes"), InlineData("regression")]
    public void Each_of_two_correlated_stimuli_gets_its_own_Z(string method)
    {
        var (light, heat) = Correlated(0.8);
        ResponseEstimator estimator = method == "bayes" ? new BayesianResponse() : new RegressionResponse();

        var fits = estimator.FitTogether(Run(light, heat, Heat), [light, heat]);

        foreach (var (fit, truth) in fits.Zip([Light, Heat]))
        {
            Assert.InRange(truth.ErrorOf(fit.Model.Z), 0, 0.15);
            Assert.InRange(truth.CoverageOf(fit.Model.Z), 0.85, 1);
        }
    }

    [Fact]
    public void A_stimulus_that_only_goes_along_with_the_true_one_is_not_credited()
    {
        var (light, heat) = Correlated(0.8);
        var phase = Run(light, heat, PhaseOscillator.Deaf);

        var together = new RegressionResponse().FitTogether(phase, [light, heat]);

        Assert.Equal(Verdict.Detected, new RegressionResponse().Fit(phase, heat).Verdict);
        Assert.Equal([Verdict.Detected, Verdict.None], together.Select(fit => fit.Verdict));
    }

    [Fact]
    public void Copies_cannot_be_told_apart()
    {
        var (light, heat) = Correlated(1);

        var fits = new BayesianResponse().FitTogether(Run(light, heat, Heat), [light, heat]);

        Assert.All(fits, fit => Assert.Equal(Verdict.Unidentifiable, fit.Verdict));
        Assert.Contains("goes along with heat", fits[0].Reason);
    }

    [Fact]
    public void Pulses_are_read_through_a_stronger_noise_on_the_cycles_that_both_cover()
    {
        Signal pulses = Drive.Pulses(Seconds, 1, 3, seed: 1, 0.1), noise = Drive.Noise(Seconds, 0.15, seed: 2);
        var phase = Run(pulses, noise, Heat);

        var fits = new BayesianResponse().FitTogether(phase, [pulses, noise.Within(20, Seconds)]);

        Assert.InRange(Light.ErrorOf(fits[0].Model.Z), 0, 0.3);
        Assert.All(fits, fit => Assert.InRange(fit.Cycles, 175, 181));
    }

    private static (Signal Light, Signal Heat) Correlated(double correlation)
    {
        double[] one = Drive.Noise(Seconds, 0.1, seed: 1).Values.ToArray();
        double[] two = Drive.Noise(Seconds, 0.1, seed: 2).Values.ToArray();
        double[] mixed = [.. one.Zip(two, (a, b) => correlation * a + Math.Sqrt(1 - correlation * correlation) * b)];
        return (Drive.Of(one).Renamed("light"), Drive.Of(mixed).Renamed("heat"));
    }

    // Midpoint steps, each centred on a sample.
    private static Phase Run(Signal light, Signal heat, PhaseOscillator toHeat)
    {
        const double Dt = 1.0 / Drive.RateHz;
        var random = new Random(3);
        List<double> events = [];
        double phase = 1;
        for (int i = 0; i < light.Time.Count; i++)
        {
            double before = phase;
            phase += Dt * Speed(phase + Dt * Speed(phase) / 2) + 0.02 * Math.Sqrt(Dt) * random.NextNormal();
            if (phase >= Math.Tau * (events.Count + 1))
                events.Add(Dt * (i - 0.5 + (Math.Tau * (events.Count + 1) - before) / (phase - before)));

            double Speed(double at) => Math.Tau + Light.Z(at) * light.Values[i] + toHeat.Z(at) * heat.Values[i];
        }

        return new("cell", events.Zip(events.Skip(1), (start, end) => new Cycle(start, end)));
    }
}
