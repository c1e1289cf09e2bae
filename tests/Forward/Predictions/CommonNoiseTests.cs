using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Direct;

namespace PhaseFit.Forward.Tests.Predictions;

public sealed class CommonNoiseTests
{
    private static readonly PhaseModel Sinusoidal = new(2, new(Angle.Tabulate(256, Math.Sin)));

    // For Z = sin θ, Λ = −S(ω)/4.
    [Theory]
    [InlineData("white", 0.01)]
    [InlineData("coloured", 2 * 0.01 * 0.5 / 2)]
    [InlineData("telegraph", 2 * 0.01 * 0.5 / 2)]
    [InlineData("spectrum", 0.01 / Math.PI)]
    public void Each_noise_acts_by_its_power_at_the_frequency(string kind, double power)
    {
        var noise = kind switch
        {
            "white" => Noise.White(0.1),
            "coloured" => Noise.Coloured(0.1, 0.5),
            "telegraph" => Noise.Telegraph(0.1, 0.5),
            _ => Noise.FromSpectrum([0, 1, 2], [0, 0.02, 0]),
        };
        Assert.Equal(-power / 4, CommonNoise.LyapunovExponent(Sinusoidal, noise).Value, 1e-12);

        // A spectrum's filter delays the noise by many cycles, so short runs keep more of their sampling error.
        var subject = new Subject(Sinusoidal) { Effort = kind == "spectrum" ? 0.25 : 0.04 };
        Assert.Equal(1, TwinRuns.UnderNoise(subject, noise, seed: 1).Value / (-power / 4), 0.07);
    }

    [Fact]
    public void The_full_FitzHugh_Nagumo_equations_bear_the_exponent_out_better_for_weaker_noise()
    {
        var subject = Subject.Of(Known.FitzHughNagumo, "u") with { Effort = 0.3 };
        double[] errors = Array.ConvertAll([0.3, 0.015], amplitude => Math.Abs(
            TwinRuns.UnderNoise(subject, Noise.White(amplitude), seed: 1).Value
            / CommonNoise.LyapunovExponent(subject.Model, Noise.White(amplitude)).Value - 1));
        Assert.InRange(errors[1], 0, 0.05);
        Assert.InRange(errors[1], 0, errors[0] / 2);
    }

    [Fact]
    public void The_density_of_differences_has_its_closed_form()
    {
        // P ∝ 1 / (D (1 − cos φ) + E), whose integral is 2π / √(E (E + 2D)).
        var density = CommonNoise.PhaseDifferences(Sinusoidal, Noise.White(0.2), independent: 0.1);
        Known.AssertCurve(x => Math.Sqrt(0.01 * 0.09) / Math.Tau / (0.04 * (1 - Math.Cos(x)) + 0.01), density.Value, 1e-9);
    }

    [Fact]
    public void The_density_matches_a_histogram_of_the_full_FitzHugh_Nagumo_equations()
    {
        var subject = Subject.Of(Known.FitzHughNagumo, "u");
        var density = CommonNoise.PhaseDifferences(subject.Model, Noise.White(0.05), independent: 0.025);
        var histogram = CrowdRuns.Histogram(subject, Noise.White(0.05), 0.025, mixingRate: 7e-4, seed: 1)!;
        double misplaced =
            histogram.Value.Select((value, i) => Math.Abs(value - density.At(histogram.PhaseOf(i)))).Average() * Math.PI;
        double ifFlat = density.Value.Average(value => Math.Abs(value - 1 / Math.Tau)) * Math.PI;
        Assert.InRange(misplaced, 0, Math.Min(0.07, ifFlat / 3));
    }
}
