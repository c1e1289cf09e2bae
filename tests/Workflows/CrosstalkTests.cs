using PhaseFit.Support;

namespace PhaseFit.Workflows.Tests;

/// <summary>Two channels that seem coupled: by a leak between their wires, or by a true link.</summary>
public sealed class CrosstalkTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Lab _lab = new(seed: 1, seconds: 400);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_leak_between_independent_oscillators_is_suspected()
    {
        double[] source = _lab.Wave(_lab.Phase(), lopsided: 0), target = _lab.Wave(_lab.Phase(period: 0.95), lopsided: 0);

        var warnings = WarningsFor(source, [.. target.Zip(source, (own, other) => own + 0.15 * other)]);

        Assert.Contains("A → B", Assert.Single(warnings, warning => warning.Code == "signal-leak").Message);
    }

    [Fact]
    public void A_true_link_of_the_same_size_is_not()
    {
        // Both swing B's phase by 0.15 rad: here Γ has the amplitude 0.1 / 2, and the beat is 0.33 rad/s.
        double[] source = _lab.Wave(_lab.Phase(), lopsided: 0);
        double[] target = _lab.Wave(_lab.Phase([.. source.Select(value => 0.1 * value)], period: 0.95), lopsided: 0);

        Assert.Empty(WarningsFor(source, target));
    }

    private IReadOnlyList<Warning> WarningsFor(double[] source, double[] target)
    {
        var report = new CouplingJob(_folder.Write("a.csv", Lab.Csv(("A", source), ("B", target)))).Run();
        Assert.Contains(report.Result.Couplings, link => (link.Source, link.Verdict) == ("A", Verdict.Detected));
        return report.Result.Warnings;
    }
}
