using PhaseFit.PhaseEstimation.Tests.Simulation;

namespace PhaseFit.PhaseEstimation.Tests;

public class ConditioningTests
{
    /// <summary>At a period of 0.1 s, the mains fall on the oscillator's fifth or sixth harmonic.</summary>
    [Theory]
    [InlineData("sine", 0.137, 50)]
    [InlineData("spike", 0.137, 60)]
    [InlineData("relaxation", 0.1, 50)]
    [InlineData("spike", 0.1, 50)]
    public void Wandering_hum_with_a_harmonic_costs_little_precision(string shape, double period, int mains)
    {
        var quiet = new Bench(Shapes.ByName[shape]) { Period = period, Cycles = 600 };
        var humming = (quiet with { Added = Hum }).Record();
        double quietError = humming.TimingError(new ThresholdPhase().Estimate(quiet.Record().Signal));

        var phase = new ThresholdPhase().Estimate(humming.Signal);

        Assert.InRange(humming.TimingError(phase), 0, 1.25 * quietError);
        Assert.Matches($"at {mains} Hz.*at {3 * mains} Hz", Assert.Single(phase.Account.Conditioning));

        double Hum(double time) => 0.05 * Math.Sin(MainsAngle(time)) + 0.015 * Math.Sin(3 * MainsAngle(time));

        // The frequency swings by ±0.05 Hz in 20 s.
        double MainsAngle(double time) => Math.Tau * mains * time + Math.Sin(Math.Tau * time / 20);
    }

    [Theory]
    [InlineData("spike", 0.1, 1)]
    [InlineData("flash", 0.1, 1)]
    [InlineData("sawtooth", 0.2, 1)]
    [InlineData("relaxation", 0.1, 0.3)]
    public void A_harmonic_at_the_mains_frequency_is_not_taken_for_hum(string shape, double period, double fade)
    {
        var run = new Bench(Shapes.ByName[shape]) { Period = period, Fade = fade, Jitter = 0.0005, Cycles = 400 }.Record();

        Assert.Empty(new ThresholdPhase().Estimate(run.Signal).Account.Conditioning);
    }

    [Fact]
    public void Wander_goes_and_the_mean_level_stays()
    {
        var run = new Bench(Shapes.Sine) { Cycles = 400, Added = time => 3 + 0.4 * Math.Sin(time * 1.15) }.Record();

        var phase = new ThresholdPhase().Estimate(run.Signal);

        Assert.StartsWith("Baseline wander of 0.8 V", Assert.Single(phase.Account.Conditioning), StringComparison.Ordinal);
        Assert.InRange(100 * run.TimingError(phase), 0, 0.1);
        Assert.Equal(3.5, phase.Waveform!.Value.Max(), 0.01);
        Assert.Equal(2.5, phase.Waveform.Value.Min(), 0.01);
    }

    [Fact]
    public void A_short_run_of_missing_samples_is_bridged_unless_it_hides_the_edge()
    {
        var run = new Bench(Shapes.Flash(edge: 0.02)).Record();
        run.Between(20.5, 20.6).Fill(double.NaN);
        var bridged = new ThresholdPhase().Estimate(run.Signal);
        run.Between(49.97, 50.06).Fill(double.NaN);

        var broken = new ThresholdPhase().Estimate(run.Signal);

        Assert.Empty(bridged.Warnings);
        Assert.Contains("bridge 10 missing samples", Assert.Single(bridged.Account.Conditioning), StringComparison.Ordinal);
        Assert.Equal(bridged.Cycles.Count - 2, broken.Cycles.Count);
        Assert.Equal("gap", Assert.Single(broken.Warnings).Code);
    }

    [Fact]
    public void Days_between_two_sweeps_are_one_gap()
    {
        var run = new Bench(Shapes.Relaxation).Record();
        double[] times = [.. run.Values.Select((_, i) => i / run.RateHz + (i < 9000 ? 0 : 1e6))];

        var phase = new ThresholdPhase().Estimate(new("x", TimeBase.Listed(times), run.Values));

        Assert.Equal("gap", Assert.Single(phase.Warnings).Code);
        Assert.InRange(100 * run.TimingError(phase.Cycles.Select(cycle => cycle.Start % 1e6)), 0, 0.05);
    }
}
