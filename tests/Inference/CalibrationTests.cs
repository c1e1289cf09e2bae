using PhaseFit.Support;

namespace PhaseFit.Inference.Tests;

/// <summary>Rates over many seeds.</summary>
public class CalibrationTests(ITestOutputHelper output)
{
    private const int Seeds = 40;

    [Theory]
    [InlineData("bayes", "noise")]
    [InlineData("bayes", "pulses")]
    [InlineData("bayes", "sheared")]
    [InlineData("regression", "noise")]
    [InlineData("regression", "sheared")]
    [InlineData("direct", "pulses")]
    public void The_95_percent_band_holds_the_truth_about_that_often(string name, string experiment)
    {
        EventOscillator oscillator = experiment == "sheared" ? new StuartLandau(Relaxation: 2, Shear: 1) : PhaseOscillator.Skewed;
        oscillator = oscillator with { Noise = 0.04, TimingError = 0.002 };

        int seeds = name == "bayes" ? Seeds / 2 : Seeds;
        double coverage = Enumerable.Range(1, seeds).Average(seed =>
        {
            var stimulus = experiment == "pulses" ? Drive.Pulses(300, 3, 4, seed, 0.1) : Drive.Noise(150, spread: 0.08, seed);
            return oscillator.CoverageOf(Estimators.ForManySeeds(name).Fit(oscillator, stimulus, seed).Model.Z);
        });

        output.WriteLine($"coverage {coverage:F3}");

        // Under pulses the band allows for a second order that depends on the amplitude, which this oscillator lacks.
        Assert.InRange(coverage, 0.88, experiment == "pulses" ? 0.999 : 0.995);
    }

    // With a true rate of 1%, three or more of 40 come once in 130 tries.
    [Theory]
    [InlineData("bayes", true)]
    [InlineData("bayes", false)]
    [InlineData("regression", true)]
    [InlineData("direct", true)]
    public void An_irregular_drifting_oscillator_that_feels_nothing_is_seldom_said_to_respond(string name, bool pulses)
    {
        var deaf = PhaseOscillator.Deaf with { Noise = 0.5, Speed = time => 1 + 0.05 * Math.Sin(time / 40) };

        int alarms = Enumerable.Range(1, Seeds).Count(seed =>
            Estimators.ForManySeeds(name)
                .Fit(deaf, pulses ? Drive.Pulses(300, 3, 5, seed, 0.1) : Drive.Noise(150, 0.1, seed), seed)
                .Verdict != Verdict.None);

        output.WriteLine($"false alarms {alarms}");
        Assert.InRange(alarms, 0, 2);
    }
}
