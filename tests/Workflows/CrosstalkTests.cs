using PhaseFit.Reporting;
using PhaseFit.Support;

namespace PhaseFit.Workflows.Tests;

/// <summary>Two channels that seem coupled: by a leak between their wires, or by a true link.</summary>
public sealed class CrosstalkTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Lab _lab = new(seed: 1, seconds: 250);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_leak_between_independent_oscillators_is_taken_out()
    {
        double[] source = _lab.Wave(_lab.Phase(), lopsided: 0), target = _lab.Wave(_lab.Phase(period: 0.95), lopsided: 0);

        var result = ResultOf(source, Plus(target, 0.15, source));

        Assert.All(result.Couplings, link => Assert.Equal(Verdict.None, link.Verdict));
        Assert.Contains("A into B, at 15%", Assert.Single(result.Warnings, warning => warning.Code == "signal-leak").Message);
    }

    [Fact]
    public void A_true_link_of_the_same_size_is_not()
    {
        var (source, target) = Linked();

        var result = ResultOf(source, target);

        Assert.Equal([Verdict.None, Verdict.Detected], result.Couplings.Select(link => link.Verdict));
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void A_true_link_keeps_its_Gamma_under_crosstalk()
    {
        var (source, target) = Linked();

        var result = ResultOf(Plus(source, 0.2, target), Plus(target, 0.2, source));

        Assert.Equal([Verdict.None, Verdict.Detected], result.Couplings.Select(link => link.Verdict));
        Assert.Equal(0.05 / Math.Sqrt(2), result.Couplings[1].Strength.Value.Value, 0.005);
    }

    [Fact]
    public void An_average_reference_invents_no_link()
    {
        double[][] waves = Array.ConvertAll([1, 0.97, 1.05, 0.93, 1.09], period => _lab.Wave(_lab.Phase(period: period)));
        double[] mean = [.. waves[0].Select((_, i) => waves.Average(wave => wave[i]))];

        var result = new AnalysisJob(Write([.. waves.Select(wave => Plus(wave, -1, mean))])).Run().Result;

        Assert.Equal(20, result.Couplings.Count(link => link.Verdict != Verdict.Detected));
        Assert.Contains(result.Warnings, warning => warning.Code == "signal-leak");
    }

    private static double[] Plus(double[] own, double share, double[] other) => [.. own.Zip(other, (a, b) => a + share * b)];

    // It swings B's phase by 0.15 rad, as a leak of 15% does: Γ has the amplitude 0.1 / 2, and the beat is 0.33 rad/s.
    private (double[] Source, double[] Target) Linked()
    {
        double[] source = _lab.Wave(_lab.Phase(), lopsided: 0);
        return (source, _lab.Wave(_lab.Phase([.. source.Select(value => 0.1 * value)], period: 0.95), lopsided: 0));
    }

    private Result ResultOf(params double[][] channels) => new CouplingJob(Write(channels)).Run().Result;

    private string Write(double[][] channels) =>
        _folder.Write("a.csv", Lab.Csv([.. channels.Select((values, i) => (PhaseNetwork.NameOf(i), values))]));
}
