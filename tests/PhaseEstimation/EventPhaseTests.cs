using PhaseFit.PhaseEstimation.Tests.Simulation;

namespace PhaseFit.PhaseEstimation.Tests;

public class EventPhaseTests
{
    [Fact]
    public void The_phase_is_zero_at_each_event()
    {
        var phase = Estimate([1, 2, 3.2, 4, 5]);

        Assert.Equal(Math.Tau, phase.Omega, 12);
        Assert.Equal(1.5 * Math.Tau, phase.At(2.6), 12);
        Assert.Null(phase.Waveform);
    }

    [Fact]
    public void Skipped_spikes_extra_spikes_and_pauses_are_left_out()
    {
        var phase = Estimate([0, 1, 2, 3, 5, 6, 7, 8, 8.3, 9, 10, 11, 12, 20, 21, 22]);

        Assert.Equal(
            [new(3, 5, InvalidReason.MissedEvent), new(8, 9, InvalidReason.ExtraEvent),
                new InvalidSpan(12, 20, InvalidReason.Pause)],
            phase.Invalid);
        Assert.Equal(["pause", "missed-events", "extra-events"], phase.Warnings.Select(warning => warning.Code));
        Assert.Equal(Math.Tau, phase.Omega, 12);
    }

    [Theory]
    [InlineData(0.1, 0.999)]
    [InlineData(0.2, 0.99)]
    [InlineData(0.3, 0.94)]
    public void Ordinary_long_and_short_cycles_are_kept(double jitter, double share)
    {
        double[] events =
            new Bench(Shapes.Spike) { Jitter = jitter, Cycles = 3000, SamplesPerCycle = 1, Drift = 0.3 }.Record().Events;

        Assert.InRange(Estimate(events).Cycles.Count / (events.Length - 1.0), share, 1);
    }

    [Fact]
    public void Skipped_spikes_are_found_among_jittery_ones()
    {
        double[] events = new Bench(Shapes.Spike) { Jitter = 0.1, Cycles = 2000, SamplesPerCycle = 1 }.Record().Events;

        var phase = Estimate([.. events.Where((_, k) => k % 20 != 10)]);

        Assert.InRange(phase.Invalid.Count(span => span.Reason == InvalidReason.MissedEvent), 98, 100);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(4)]
    public void Too_few_events_are_refused_with_the_remedy(int count)
    {
        var refusal = Assert.Throws<UnanswerableException>(() =>
            Estimate([.. Enumerable.Range(0, count).Select(k => (double)k)]));

        Assert.Contains("at least 4. Record for longer", refusal.Message, StringComparison.Ordinal);
    }

    private static Phase Estimate(double[] times) => new EventPhase().Estimate(new("cell", times));
}
