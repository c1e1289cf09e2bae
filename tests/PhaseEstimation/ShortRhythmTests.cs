using PhaseFit.PhaseEstimation.Sampling;
using PhaseFit.PhaseEstimation.Tests.Simulation;
using PhaseFit.Support;

namespace PhaseFit.PhaseEstimation.Tests;

/// <summary>Rhythms as labs record them: few cycles, fading, on a trend, or only now and then.</summary>
public class ShortRhythmTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(4.4, 0, 0.85)]
    [InlineData(6, 0.04, 0.95)]
    [InlineData(16, 0.04, 0.95)]
    public void A_few_fading_cycles_on_a_trend_give_the_period_within_its_interval(double cycles, double jitter, double least)
    {
        const int Runs = 100;
        const double Period = 31.3;
        List<Interval> periods = [];
        for (int seed = 0; seed < Runs; seed++)
        {
            var random = new Random(seed);
            int count = (int)(cycles * Period);
            double phase = Math.Tau * random.NextDouble(), slow = 0;
            var signal = Sampled(count, i =>
            {
                phase += Math.Tau * (1 / Period + jitter / Math.Sqrt(Period) * random.NextNormal());
                slow = 0.8 * slow + 0.006 * random.NextNormal();
                double wave = 0.3 * Math.Exp(-1.0 * i / count) * Math.Cos(phase);
                return Math.Exp(-2.0 * i / count) * (1 + wave + slow + 0.015 * random.NextNormal());
            });
            if (PhaseOrNull(signal) is { } found)
                periods.Add(MeanPeriod.Of([found]));
        }

        double coverage = periods.Average(period => period.Lower <= Period && Period <= period.Upper ? 1.0 : 0);
        output.WriteLine($"{periods.Count} of {Runs} found; coverage {coverage:F2}");
        Assert.InRange(periods.Count, least * Runs, Runs);
        Assert.All(periods, period => Assert.Equal(1, period.Value / Period, 0.08));
        Assert.InRange(coverage, 0.86, 1);
        Assert.InRange(periods.Average(period => period.Upper / period.Value - 1), 0, 0.05);
    }

    [Fact]
    public void The_peaks_of_a_fading_rhythm_on_a_hump_are_timed_up_to_both_ends()
    {
        var signal = Sampled(200, i => 8 * Math.Exp(-Math.Pow((i - 120) / 70.0, 2))
            + Math.Exp(-i / 150.0) * Math.Cos(Math.Tau * (i - 5) / 21));

        var phase = new AutomaticPhase().Estimate(signal);

        Assert.Equal("harmonic", phase.Account.Method);
        Assert.Equal(9, phase.Cycles.Count);
        Assert.All(phase.Cycles.Index(), each => Assert.Equal(5 + 21 * each.Index, each.Item.Start, 0.5));
    }

    [Fact]
    public void Counts_between_idle_ends_have_a_phase_only_while_they_last()
    {
        var random = new Random(1);
        var signal = Sampled(2600, i => i is < 300 or >= 2200 ? 0 : random.Next(i % 200 < 110 ? 200 : 10));

        var phase = new AutomaticPhase().Estimate(signal);

        Assert.Equal(200, MeanPeriod.Of([phase]).Value, 4.0);
        Assert.InRange(phase.Cycles[0].Start, 290, 520);
        Assert.InRange(phase.Cycles[^1].End, 1980, 2225);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void Spikes_during_one_current_step_are_the_rhythm_even_beside_a_faint_tone(double tone)
    {
        double[] spikes = [.. Enumerable.Range(0, 12).Select(k => 20_300 + 500 * k + 12.0 * k * k)];

        var phase = new AutomaticPhase().Estimate(Neuron(spikes, tone));

        Assert.Equal(spikes.Length - 1, phase.Cycles.Count);
        Assert.All(phase.Cycles.Index(),
            each => Assert.Equal(spikes[each.Index + 1] - spikes[each.Index], each.Item.Length, 1.0));
    }

    [Fact]
    public void A_faint_tone_does_not_stand_in_for_spikes_that_have_no_rhythm()
    {
        double[] spikes = [20_200, 20_400, 22_000, 22_300, 24_500, 25_000, 27_400, 27_600];

        var refusal = Assert.Throws<UnanswerableException>(() => new AutomaticPhase().Estimate(Neuron(spikes, tone: 0.1)));

        Assert.Contains("interference", refusal.Message);
    }

    [Fact]
    public void Each_flash_of_a_bout_is_a_cycle()
    {
        var random = new Random(1);
        var flashes = new HashSet<int>();
        for (double time = 0; time < 20_000;)
        {
            flashes.Add((int)time);
            time += flashes.Count % 5 == 0 ? random.Next(150, 600) : 30 + 2 * random.NextNormal();
        }

        var phase = new AutomaticPhase().Estimate(Sampled(20_000, i => flashes.Contains(i) ? 1 : 0));

        Assert.Equal(30, Math.Tau / phase.Omega, 0.5);
        Assert.InRange(phase.Cycles.Count, 0.75 * flashes.Count, 0.8 * flashes.Count);
    }

    [Fact]
    public void A_repeating_pattern_of_loops_is_not_passed_off_as_one_cycle()
    {
        double[] lengths = [25, 48, 33];
        var signal = Sampled(8000, i => Math.Sin(Math.Tau * (i % 106 < 25 ? i % 106 / 25.0
            : i % 106 < 73 ? (i % 106 - 25) / 48.0 : (i % 106 - 73) / 33.0)));

        var phase = new AutomaticPhase().Estimate(signal);

        Assert.True(Math.Abs(Math.Tau / phase.Omega - lengths.Average()) < 1 || WarningKind.SecondRhythm.IsIn(phase.Warnings));
    }

    [Theory]
    [InlineData("white", 150, 0.01)]
    [InlineData("white", 1000, 0.02)]
    [InlineData("red", 150, 0.02)]
    [InlineData("red", 1000, 0.02)]
    [InlineData("random walk", 150, 0.02)]
    [InlineData("low-pass", 150, 0.15)]
    [InlineData("low-pass", 1000, 0.05)]
    [InlineData("octave band", 100, 0.1)]
    [InlineData("octave band", 400, 0.01)]
    public void Noise_is_seldom_given_a_rhythm(string kind, int count, double most)
    {
        int runs = int.TryParse(Environment.GetEnvironmentVariable("PHASEFIT_NOISE_RUNS"), out int given) ? given : 100;

        Phase[] found =
            [.. Enumerable.Range(1000, runs).Select(seed => PhaseOrNull(Noises.Record(kind, count, seed))).OfType<Phase>()];

        output.WriteLine($"{kind}, {count} samples: {found.Length} of {runs}, "
            + $"{found.Count(phase => !WarningKind.WeakRhythm.IsIn(phase.Warnings))} without weak-rhythm");
        Assert.InRange(found.Length, 0, most * runs);
    }

    [Fact]
    public void The_smoother_halves_a_wave_at_its_cut_off_and_bridges_a_gap_in_a_parabola()
    {
        float[] wave = [.. Enumerable.Range(0, 400).Select(i => (float)Math.Cos(Math.Tau * i / 20))];
        float[] parabola = [.. Enumerable.Range(0, 60).Select(i => i is > 20 and < 35 ? float.NaN : i * i / 100f)];

        Assert.Equal(0.5, SmoothRegression.Fit(wave, SmoothRegression.Term.Trend(20))[0][200], 1e-4);
        Assert.Equal(9, SmoothRegression.Fit(parabola, SmoothRegression.Term.Trend(20))[0][30], 1e-4);
    }

    private static Signal Sampled(int count, Func<int, double> value) =>
        new("x", TimeBase.Uniform(count, 1), Enumerable.Range(0, count).Select(value).ToArray());

    private static Signal Neuron(double[] spikes, double tone)
    {
        var random = new Random(1);
        return Sampled(60_000, i => -60 + (i is > 20_000 and < 28_000 ? 25 : 0) + tone * Math.Sin(1.7 * i)
            + spikes.Sum(spike => Math.Abs(i - spike) < 60 ? 90 * Math.Exp(-Math.Pow((i - spike) / 12, 2)) : 0)
            + 0.02 * random.NextNormal());
    }

    private static Phase? PhaseOrNull(Signal signal)
    {
        try
        {
            return new AutomaticPhase().Estimate(signal);
        }
        catch (UnanswerableException)
        {
            return null;
        }
    }
}
