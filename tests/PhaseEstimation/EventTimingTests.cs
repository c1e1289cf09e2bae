using PhaseFit.PhaseEstimation.Tests.Simulation;

namespace PhaseFit.PhaseEstimation.Tests;

public class EventTimingTests
{
    private static readonly ThresholdPhase OnTheRise = new() { Origin = Landmark.Rise };

    /// <summary>The limits are in per cent of a period.</summary>
    [Theory]
    [InlineData("sine", 0.01, 0, 0.08, 3)]
    [InlineData("sine", 0.04, 0, 0.32, 3)]
    [InlineData("relaxation", 0.01, 0, 0.04, 1.6)]
    [InlineData("spike", 0.01, 0.45, 0.022, 1.6)]
    [InlineData("flash", 0.01, 0.5, 0.06, 2.5)]
    [InlineData("flash", 0.001, 0.5, 0.02, 8)]
    public void The_template_beats_a_single_crossing(string shape, double noise, double level, double limit, double gain)
    {
        var run = new Bench(Shapes.ByName[shape]) { Noise = noise, Cycles = 600 }.Record();

        double error = 100 * run.TimingError(OnTheRise.Estimate(run.Signal));
        double plain = 100 * run.TimingError(run.SingleCrossings(level));

        TestContext.Current.TestOutputHelper!.WriteLine($"{error:F3}% of a period, against {plain:F3}% for a single crossing");
        Assert.InRange(error, 0, Math.Min(limit, plain / gain));
    }

    [Fact]
    public void A_sinusoid_is_timed_near_the_Cramer_Rao_bound_of_its_window()
    {
        var bench = new Bench(Shapes.Sine) { Noise = 0.02, Cycles = 800 };
        var run = bench.Record();

        var phase = OnTheRise.Estimate(run.Signal);

        // Σ g′² over ±r radians, for g = sin(θ)/2 and θ in radians.
        double reach = phase.Account.EventReach;
        double information = bench.SamplesPerCycle / Math.Tau * (reach + Math.Sin(2 * reach) / 2) / 4;
        Assert.InRange(reach, 0.6, Math.Tau / 8 + 0.01);
        Assert.InRange(Math.Tau * run.TimingError(phase) / (bench.Noise / Math.Sqrt(information)), 0.9, 1.2);
    }

    [Fact]
    public void A_sharp_edge_reaches_only_a_few_samples_ahead()
    {
        var run = new Bench(Shapes.Flash(edge: 0.02)).Record();

        Assert.InRange(OnTheRise.Estimate(run.Signal).Account.EventReach / Math.Tau * 100, 0.9, 3);
    }

    [Fact]
    public void One_late_event_does_not_move_its_neighbours()
    {
        var run = new Bench(Shapes.Relaxation) { Jitter = 0, Noise = 0.001, SamplesPerCycle = 100 }.Record();
        var edge = run.Between(99.8, 100.25);
        edge[..^2].CopyTo(edge[2..]);

        double[] phases = [.. OnTheRise.Estimate(run.Signal).Cycles.Select(cycle => run.CyclesAt(cycle.Start))];

        Assert.All(phases, phase => Assert.Equal(Math.Round(phase) == 100 ? 0.02 : 0, phase - Math.Round(phase), 0.001));
    }

    [Fact]
    public void An_oscillator_in_step_with_the_sampling_clock_is_not_spread_out()
    {
        var run = new Bench(Shapes.Flash(edge: 0.008)) { SamplesPerCycle = 100, Jitter = 0, Noise = 0.003 }.Record();

        Assert.InRange(100 * run.TimingError(OnTheRise.Estimate(run.Signal)), 0, 0.02);
    }

    [Fact]
    public void Fading_does_not_move_the_events()
    {
        var run = new Bench(Shapes.Relaxation) { Fade = 0.2, Noise = 0.001 }.Record();

        Assert.InRange(100 * run.TimingError(OnTheRise.Estimate(run.Signal)), 0, 0.03);
    }

    [Fact]
    public void The_steeper_edge_is_the_natural_origin()
    {
        var run = new Bench(Shapes.Sawtooth).Record();

        var phase = new ThresholdPhase().Estimate(run.Signal);

        Assert.StartsWith("the falling edge", phase.Account.Origin, StringComparison.Ordinal);
        Assert.Equal(0.97, phase.Waveform!.At(-0.03 * Math.Tau), 0.01);
        Assert.Equal(0.03, phase.Waveform.At(0.03 * Math.Tau), 0.01);
    }

    [Fact]
    public void A_chosen_level_is_phase_zero()
    {
        var run = new Bench(Shapes.Sine).Record();

        var phase = (OnTheRise with { Level = 0.25 }).Estimate(run.Signal);

        Assert.Equal("the rising edge through 0.25 V", phase.Account.Origin);
        Assert.Equal(1.0 / 12, phase.Cycles.Average(cycle => run.CyclesAt(cycle.Start) % 1), 0.001);
    }

    [Fact]
    public void A_level_outside_the_swing_is_a_wrong_call() =>
        Assert.Throws<InputException>(() => new ThresholdPhase { Level = 2 }.Estimate(new Bench(Shapes.Sine).Record().Signal));

    [Fact]
    public void The_band_of_the_waveform_covers_the_truth()
    {
        int covered = 0, all = 0;
        for (int seed = 0; seed < 8; seed++)
        {
            var run = new Bench(Shapes.Sine) { Noise = 0.03, Seed = seed }.Record();
            var phase = OnTheRise.Estimate(run.Signal);
            double origin = phase.Cycles.Average(cycle => Math.IEEERemainder(run.CyclesAt(cycle.Start), 1));
            var waveform = phase.Waveform!;
            for (int i = 0; i < waveform.Count; i++, all++)
            {
                double truth = Shapes.Sine(origin + (double)i / waveform.Count);
                covered += waveform.Lower[i] <= truth && truth <= waveform.Upper[i] ? 1 : 0;
            }
        }

        Assert.InRange((double)covered / all, 0.92, 0.98);
    }
}
