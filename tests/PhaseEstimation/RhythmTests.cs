using PhaseFit.PhaseEstimation.Tests.Simulation;

namespace PhaseFit.PhaseEstimation.Tests;

public class RhythmTests
{
    private static readonly Dictionary<string, Func<Bench, Bench>> Conditions = new()
    {
        ["noiseless"] = bench => bench with { Noise = 0, Jitter = 0 },
        ["noisy"] = bench => bench with { Noise = 0.05 },
        ["jittery"] = bench => bench with { Jitter = 0.15 },
        ["drifting"] = bench => bench with { Drift = 0.35 },
        ["fading"] = bench => bench with { Fade = 0.25 },
        ["on a steep trend"] = bench => bench with { Added = time => 0.3 * time / bench.Period },
        ["on large wander"] = bench => bench with { Added = time => 1.5 * Math.Sin(Math.Tau * time / (31 * bench.Period)) },
        ["breathing"] = bench => bench with { Added = time => 0.2 * Math.Sin(Math.Tau * time / (4.3 * bench.Period)) },
        ["under hum"] = bench => bench with { Period = 0.83, Cycles = 60, Added = time => 0.3 * Math.Sin(Math.Tau * 50 * time) },
        ["brief"] = bench => bench with { Cycles = 10 },
    };

    /// <summary>A harmonic that is stronger than its fundamental can be told from it only in a steady rhythm.</summary>
    public static MatrixTheoryData<string, string> Oscillators =>
        new(Shapes.ByName.Keys.Where(shape => shape != "strong harmonic"), Conditions.Keys);

    public static TheoryData<string> NonOscillators => [.. Noises.ByName.Keys];

    [Theory]
    [MemberData(nameof(Oscillators))]
    public void The_period_is_found(string shape, string condition)
    {
        var run = Conditions[condition](new(Shapes.ByName[shape]) { SamplesPerCycle = 371.3, Cycles = 150 }).Record();

        var phase = new AutomaticPhase().Estimate(run.Signal);

        Assert.Equal(1, Math.Tau / phase.Omega / run.Period, 0.03);
        Assert.InRange(phase.Cycles.Count, 0.9 * run.Events.Length - 3, run.Events.Length);
    }

    [Theory]
    [MemberData(nameof(NonOscillators))]
    public void What_does_not_oscillate_is_refused(string kind)
    {
        List<Phase> found = [];
        foreach (int count in new[] { 3, 100, 400, 2000, 20000 })
        {
            for (int seed = 0; seed < 4; seed++)
            {
                var signal = Noises.Record(kind, count, seed);
                var refusal = Record.Exception(() => found.Add(new AutomaticPhase().Estimate(signal)));
                Assert.True(refusal is null or UnanswerableException, refusal?.ToString());
            }
        }

        // The test against noise lets through up to one recording in a hundred.
        Assert.InRange(found.Count, 0, 1);
    }

    [Theory]
    [InlineData(3.5)]
    [InlineData(5.3)]
    [InlineData(5.7)]
    public void Each_loop_of_a_period_doubled_or_chaotic_orbit_is_a_cycle(double c)
    {
        var (signal, period) = Rossler.Record(c, variable: 0);

        Assert.Equal(1, Math.Tau / new AutomaticPhase().Estimate(signal).Omega / period, 0.005);
    }

    [Fact]
    public void Each_spike_of_a_strongly_driven_train_is_a_cycle()
    {
        // The rate swings between 38 and 62 spikes a second, three times a second.
        const double Drive = 3 * Math.Tau, RateHz = 1e4;
        double[] values = [.. Enumerable.Range(0, 100_000).Select(i => i / RateHz)
            .Select(time => Shapes.Spike((50 * time + 12 / Drive * Math.Sin(Drive * time)) % 1))];
        var signal = new Signal("x", TimeBase.Uniform(values.Length, RateHz), values);

        Assert.InRange(new AutomaticPhase().Estimate(signal).Cycles.Count, 480, 500);
    }

    [Fact]
    public void Twenty_uneven_breaths_are_enough()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var run = new Bench(Shapes.Sine) { Cycles = 20, Jitter = 0.07, Drift = 0.15, Seed = seed }.Record();

            Assert.Equal(1, Math.Tau / new AutomaticPhase().Estimate(run.Signal).Omega / run.Period, 0.03);
        }
    }

    [Fact]
    public void A_strong_harmonic_is_named_and_a_hint_follows_it()
    {
        var run = new Bench(Shapes.ByName["strong harmonic"]).Record();

        var phase = new AutomaticPhase().Estimate(run.Signal);
        var hinted = new AutomaticPhase { PeriodHint = 0.55 * run.Period }.Estimate(run.Signal);

        Assert.Equal(1, Math.Tau / phase.Omega / run.Period, 0.001);
        Assert.Equal("second-rhythm", Assert.Single(phase.Warnings).Code);
        Assert.Equal(0.5, Math.Tau / hinted.Omega / run.Period, 0.001);
    }

    [Fact]
    public void A_hint_does_not_conjure_a_rhythm() => Assert.Throws<UnanswerableException>(() =>
        new AutomaticPhase { PeriodHint = 0.01 }.Estimate(new Bench(Shapes.Sine).Record().Signal));

    [Theory]
    [InlineData("sine", 50)]
    [InlineData("relaxation", 60)]
    [InlineData("spike", 50)]
    public void A_clean_oscillator_at_the_mains_frequency_is_an_oscillator(string shape, double hertz)
    {
        var run = new Bench(Shapes.ByName[shape]) { Period = 1 / hertz, Jitter = 0.0005 }.Record();

        var phase = new AutomaticPhase().Estimate(run.Signal);

        Assert.Equal(hertz, phase.Omega / Math.Tau, 0.02);
        Assert.Equal("mains-frequency", Assert.Single(phase.Warnings).Code);
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void The_unit_does_not_matter(double scale)
    {
        var run = new Bench(Shapes.Ecg).Record();
        var scaled = run with { Values = [.. run.Values.Select(value => scale * (value - 7))] };

        Assert.Equal(
            1, new ThresholdPhase().Estimate(scaled.Signal).Omega / new ThresholdPhase().Estimate(run.Signal).Omega, 1e-7);
    }

    [Fact]
    public void A_long_recording_loses_no_event_between_its_chunks()
    {
        var run = new Bench(Shapes.Relaxation) { Cycles = 20000, SamplesPerCycle = 40.3 }.Record();

        var phase = new ThresholdPhase().Estimate(run.Signal);

        Assert.Equal(20000 - 1, phase.Cycles.Count);
        Assert.Empty(phase.Warnings);
    }
}
