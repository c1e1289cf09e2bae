using PhaseFit.PhaseEstimation.Tests.Simulation;
using PhaseFit.Support;

namespace PhaseFit.PhaseEstimation.Tests;

public class WarningTests
{
    [Theory]
    [InlineData(0.01, 100.5, 160.5)]
    [InlineData(0.05, 100.5, 160.5)]
    [InlineData(0.01, 80.5, 200.4)]
    public void A_noisy_pause_is_left_out_of_omega(double noise, double from, double to)
    {
        var run = new Bench(Shapes.Relaxation) { Noise = noise }.Record();
        var random = new Random(2);
        foreach (ref double value in run.Between(from, to))
            value = noise * random.NextNormal();

        var phase = new AutomaticPhase().Estimate(run.Signal);

        Assert.Equal("pause", Assert.Single(phase.Warnings).Code);
        Assert.Equal(1, phase.Omega * run.Period / Math.Tau, 0.002);
        Assert.InRange(phase.Cycles.Count, 200 - (to - from) - 4, 200 - (to - from));
    }

    [Fact]
    public void A_warning_says_where_and_how_much_in_the_recordings_unit_in_any_culture()
    {
        using var culture = new CultureScope();
        var run = new Bench(Shapes.Sine) { Period = 0.1, Jitter = 0, Noise = 0 }.Record();
        run.Between(50.5, 60.5).Fill(double.NaN);
        var time = TimeBase.Uniform(run.Values.Length, run.RateHz, unit: new("ms", 0.001));

        var warning = Assert.Single(new ThresholdPhase().Estimate(new("V1", time, run.Values)).Warnings);

        Assert.Equal(
            "V1 has missing samples in 1 place (4960 ms to 6060 ms). Left out: 1100 ms, or 5.5% of the recording.",
                warning.Message);
    }

    [Fact]
    public void A_missed_and_an_extra_spike_are_left_out()
    {
        var run = new Bench(Shapes.Spike).Record();
        run.Between(40.3, 40.8).Clear();
        run.Between(90.4, 90.6).CopyTo(run.Between(90.8, 91.2));

        var phase = new AutomaticPhase().Estimate(run.Signal);

        Assert.Equal(["missed-events", "extra-events"], phase.Warnings.Select(warning => warning.Code));
        Assert.All(phase.Cycles, cycle => Assert.Equal(1, cycle.Length / run.Period, 0.02));
    }

    [Theory]
    [InlineData(0.4, "x is clipped at 0.4 V in 21% of its samples")]
    [InlineData(0.6, null)]
    public void A_sinusoid_that_meets_the_limit_is_clipped(double limit, string? expected)
    {
        var run = new Bench(Shapes.Sine).Record();
        double[] converted = [.. run.Values.Select(value => Math.Min(Math.Round(value, 3), limit))];

        var warnings = new AutomaticPhase().Estimate((run with { Values = converted }).Signal).Warnings;

        Assert.Equal(expected, warnings.SingleOrDefault(warning => warning.Code == "clipping")?.Message.Split(',')[0]);
    }

    [Theory]
    [InlineData("flash")]
    [InlineData("relaxation")]
    [InlineData("sine")]
    [InlineData("spike")]
    public void An_exactly_flat_top_from_a_coarse_converter_is_not_clipping(string shape)
    {
        var run = new Bench(u => Math.Round(Shapes.ByName[shape](u) * 200) / 200) { Noise = 0 }.Record();

        Assert.Empty(new AutomaticPhase().Estimate(run.Signal).Warnings);
    }

    [Fact]
    public void Seven_uneven_samples_a_cycle_with_missing_cells_still_give_a_period()
    {
        const double Day = 86400;
        var random = new Random(3);
        double[] times = [.. Enumerable.Range(0, 360).Select(i => (i + 0.5 * random.NextDouble()) * Day)];
        double[] values = [.. times.Select(time =>
            random.Next(30) == 0 ? double.NaN : Math.Exp(Math.Sin(Math.Tau * time / (7.1 * Day)) + 0.4 * random.NextNormal()))];

        var phase = new AutomaticPhase().Estimate(new("algae", TimeBase.Listed(times, new("d", Day)), values));

        Assert.Equal(7.1, Math.Tau / phase.Omega / Day, 0.1);
        Assert.Superset(
            new HashSet<string> { "few-samples", "uneven-time" }, phase.Warnings.Select(warning => warning.Code).ToHashSet());
    }

    [Theory]
    [InlineData(0.2, true)]
    [InlineData(0.03, false)]
    public void A_rhythm_is_irregular_when_its_cycles_vary_widely(double jitter, bool irregular)
    {
        var signal = new Bench(Shapes.Sawtooth) { Jitter = jitter }.Record().Signal;

        foreach (var method in new PhaseEstimator[] { new ThresholdPhase(), new WaveletPhase() })
            Assert.Equal(irregular, method.Estimate(signal).Warnings.Any(warning => warning.Code == "irregular-rhythm"));
    }

    [Fact]
    public void A_method_that_does_not_suit_the_waveform_says_so()
    {
        var phase = new HilbertPhase().Estimate(new Bench(Shapes.ByName["strong harmonic"]).Record().Signal);

        Assert.Contains(phase.Warnings, warning => warning.Code == "miscounted-cycles");
    }

    [Fact]
    public void A_rhythm_at_the_limit_of_detection_is_called_weak()
    {
        List<Phase> found = [];
        for (int seed = 0; seed < 20; seed++)
        {
            var run = new Bench(Shapes.Sine) { Cycles = 22, SamplesPerCycle = 8, Noise = 0.6, Seed = seed }.Record();
            var lopsided = run with { Values = [.. run.Values.Select(Math.Exp)] };
            if (Record.Exception(() => found.Add(new AutomaticPhase().Estimate(lopsided.Signal))) is { } error)
                Assert.IsType<UnanswerableException>(error);
        }

        Assert.Contains(found, phase => phase.Warnings.Any(warning => warning.Code == "weak-rhythm"));
        Assert.All(found, phase => Assert.Equal(1, Math.Tau / phase.Omega / 0.137, 0.1));
    }
}
