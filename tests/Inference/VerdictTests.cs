using PhaseFit.Support;

namespace PhaseFit.Inference.Tests;

public class VerdictTests
{
    [Fact]
    public void An_oscillator_locked_to_its_stimulus_is_unidentifiable()
    {
        var response = new BayesianResponse().Fit(PhaseOscillator.Skewed, Drive.Sine(400, amplitude: 0.6, hertz: 1.01));

        Assert.Equal(Verdict.Unidentifiable, response.Verdict);
        Assert.Contains("locked", response.Reason);
    }

    [Fact]
    public void Pulses_that_meet_few_phases_are_unidentifiable()
    {
        var response = PulsesAt(k => k % 3 > 0 ? double.NaN : k % 2 == 0 ? 0.2 : 0.7);

        Assert.Equal(Verdict.Unidentifiable, response.Verdict);
        Assert.Contains("met only", response.Reason);
    }

    [Fact]
    public void A_stretch_that_no_pulse_met_is_reported()
    {
        var random = new Random(1);

        var response = PulsesAt(k => k % 2 > 0 ? double.NaN : 0.7 * random.NextDouble());

        Assert.Contains(response.Warnings, warning => warning.Code == "unmet-phases");
    }

    [Fact]
    public void A_stimulus_that_only_leaks_into_the_event_times_is_no_response()
    {
        var stimulus = Drive.Noise(600, spread: 0.1, seed: 4);
        double[] events = [.. PhaseOscillator.Deaf.Run(stimulus, seed: 4).Cycles.Select(cycle => cycle.Start)
            .Select(time => time + 0.002 * Enumerable.Range(1, 8)
                .Sum(back => Math.Exp(-back / 3.0) * stimulus.Values[(int)(time * Drive.RateHz) - back]))];
        var phase = new Phase("cell", events.Zip(events[1..], (start, end) => new Cycle(start, end)));

        Assert.Equal(Verdict.None, new BayesianResponse().Fit(phase, stimulus).Verdict);
    }

    [Fact]
    public void Thirty_cycles_can_show_a_clear_response()
    {
        int detected = Enumerable.Range(1, 20)
            .Select(seed => new BayesianResponse().Fit(PhaseOscillator.Skewed, Drive.Noise(32, 0.15, seed), seed))
            .Count(response => response.Verdict == Verdict.Detected);

        Assert.InRange(detected, 17, 20);
    }

    // Pulses at a chosen share of each cycle, or none for NaN.
    private static Response PulsesAt(Func<int, double> shareOf)
    {
        var values = new double[300 * Drive.RateHz];
        var phase = PhaseOscillator.Deaf.Run(Drive.Of(values), seed: 1);
        foreach (var (k, cycle) in phase.Cycles.Index())
        {
            if (shareOf(k) is >= 0 and var share)
                values[(int)((cycle.Start + share * cycle.Length) * Drive.RateHz)] = 5;
        }

        return new BayesianResponse().Fit(phase, Drive.Of(values));
    }
}
