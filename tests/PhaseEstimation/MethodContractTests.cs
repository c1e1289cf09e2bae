using PhaseFit.Core.Numerics;
using PhaseFit.PhaseEstimation.Tests.Simulation;

namespace PhaseFit.PhaseEstimation.Tests;

/// <summary>What every method must do, on a lopsided waveform whose protophase is not its phase.</summary>
public class MethodContractTests
{
    private static readonly Bench Lopsided = new(Wave) { Jitter = 0.005, Noise = 0.002, Drift = 0.1, Cycles = 120 };

    public static TheoryData<string> Methods => ["auto", "threshold", "hilbert", "extended-hilbert", "wavelet", "plane"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_phase_follows_the_truth_and_never_falls(string method)
    {
        var run = Lopsided.Record();

        var phase = Create(method).Estimate(run.Signal);

        double[] times =
            [.. Enumerable.Range(0, 5000).Select(i => double.Lerp(phase.Cycles[0].Start, phase.Cycles[^1].End, i / 5000.0))];
        Assert.InRange(
            Statistics.StandardDeviation([.. times.Select(time => phase.At(time) - Math.Tau * run.CyclesAt(time))]), 0, 0.03);
        Assert.All(times.Zip(times.Skip(1)), pair => Assert.True(phase.At(pair.Second) >= phase.At(pair.First)));
        Assert.Equal(1, phase.Omega * run.Period / Math.Tau, 0.003);
        Assert.InRange(phase.Cycles.Count, Lopsided.Cycles - 5, Lopsided.Cycles);
        Assert.Empty(phase.Warnings);
        Assert.Empty(phase.Account.Conditioning);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_waveform_is_in_the_phase_of_the_cycles_and_the_unit_of_the_signal(string method)
    {
        var run = (Lopsided with { Shape = u => 1e6 - 3 * Wave(u) }).Record();

        var phase = Create(method).Estimate(run.Signal);

        double origin = run.CyclesAt(phase.Cycles[50].Start);
        var waveform = phase.Waveform!;
        Assert.Equal(256, waveform.Count);
        Assert.All(Enumerable.Range(0, 256), i => Assert.Equal(1e6 - 3 * Wave(origin + i / 256.0), waveform.Value[i], 0.08));
        Assert.Equal("V", phase.Account.SignalUnit);
        Assert.NotNull(phase.Account.HilbertLead);
        Assert.InRange(phase.Account.EventReach, 0, Math.Tau);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_user_chooses_the_origin(string method)
    {
        var run = new Bench(Shapes.Sine) { Cycles = 60, Noise = 0.002 }.Record();
        var second = new Bench(u => Shapes.Sine(u + 0.2)) { Cycles = 60, Noise = 0.002 }.Record();
        Landmark[] quarters = [Landmark.Rise, Landmark.Maximum, Landmark.Fall, Landmark.Minimum];
        foreach (var (quarter, landmark) in quarters.Index())
        {
            double share = quarter / 4.0;
            var phase = (Create(method, second.Signal) with { Origin = landmark }).Estimate(run.Signal);

            Assert.Equal(0, phase.Cycles.Average(cycle => Math.IEEERemainder(run.CyclesAt(cycle.Start) - share, 1)), 0.005);
            Assert.Contains(landmark.ToString()[..3], phase.Account.Origin, StringComparison.OrdinalIgnoreCase);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Gaps_and_pauses_are_left_out_and_the_rest_is_accounted_for(string method)
    {
        Run run = Lopsided.Record(), second = (Lopsided with { Shape = Partner }).Record();
        run.Between(30.3, 32.8).Fill(double.NaN);
        foreach (var channel in new[] { run, second })
            channel.Between(70.5, 85.5).Fill(0.1);

        var phase = Create(method, second.Signal).Estimate(run.Signal);

        Assert.Equal([InvalidReason.Edge, InvalidReason.Gap, InvalidReason.Pause, InvalidReason.Edge],
            phase.Invalid.Select(span => span.Reason));
        Assert.Equal(["gap", "pause"], phase.Warnings.Select(warning => warning.Code));
        Assert.Equal(double.NaN, phase.At(run.TimeAt(31)));
        Assert.Equal(double.NaN, phase.At(run.TimeAt(78)));
        Assert.All(phase.Cycles, cycle => Assert.Equal(1, run.CyclesAt(cycle.End) - run.CyclesAt(cycle.Start), 0.1));
        Assert.Equal(
            run.Signal.Time.End, phase.Cycles.Sum(cycle => cycle.Length) + phase.Invalid.Sum(span => span.End - span.Start), 9);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Noise_and_three_cycles_are_refused(string method)
    {
        var brief = (Lopsided with { Cycles = 3 }).Record().Signal;
        var noise = Noises.Record("red", 5000, seed: 1);

        Assert.Throws<UnanswerableException>(() => Create(method, brief).Estimate(brief));
        Assert.Throws<UnanswerableException>(() => Create(method, noise).Estimate(noise));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_spoilt_recording_gives_a_phase_or_a_refusal(string method)
    {
        var random = new Random(5);
        Func<double, double>[] shapes = [.. Shapes.ByName.Values];
        int answered = 0, trials = 80;
        for (int trial = 0; trial < trials; trial++)
        {
            var bench = new Bench(shapes[trial % shapes.Length])
            {
                Cycles = random.Next(1, 40),
                SamplesPerCycle = Math.Pow(100, random.NextDouble()) + 2,
                Noise = random.Next(3) * 0.05 * random.NextDouble(),
                Jitter = random.Next(3) * 0.1 * random.NextDouble(),
                Seed = trial,
            };
            var signal = Spoil(bench.Record(), random);
            var second = new Signal("y", signal.Time, (double[])[0, .. signal.Values[..^1]]);
            try
            {
                Landmark? origin = random.Next(2) == 0 ? null : (Landmark)random.Next(4);
                var phase = (Create(method, second) with { Origin = origin }).Estimate(signal);
                Assert.All(phase.InnerKnots, knot => Assert.InRange(knot, 0, 1));
                Assert.Equal(phase.Warnings.Count, phase.Warnings.DistinctBy(warning => warning.Code).Count());
                answered++;
            }
            catch (UnanswerableException refusal)
            {
                Assert.DoesNotContain("NaN", refusal.Message, StringComparison.Ordinal);
            }
        }

        Assert.InRange(answered, trials / 5, trials);
    }

    private static double Wave(double u) => Shapes.Sine(u) + 0.15 * Shapes.Sine(2 * u + 0.2);

    private static double Partner(double u) => 5 + Shapes.Sine(u + 0.2) + 0.1 * Shapes.Sine(3 * u);

    private static PhaseEstimator Create(string method, Signal? second = null) => method switch
    {
        "auto" => new AutomaticPhase(),
        "threshold" => new ThresholdPhase(),
        "hilbert" => new HilbertPhase(),
        "extended-hilbert" => new ExtendedHilbertPhase(),
        "wavelet" => new WaveletPhase(),
        _ => new PlanePhase(second ?? (Lopsided with { Shape = Partner }).Record().Signal),
    };

    /// <summary>Writes gaps, flat spells and glitches into a run, and may jitter its clock and make it jump.</summary>
    private static Signal Spoil(Run run, Random random)
    {
        double[] values = run.Values, fills = [double.NaN, double.NaN, 0, 9.9e37, -50];
        for (int spell = random.Next(5); spell > 0; spell--)
        {
            int start = random.Next(values.Length), length = (int)Math.Pow(values.Length / 3.0, random.NextDouble());
            values.AsSpan(start, Math.Min(length, values.Length - start)).Fill(fills[random.Next(fills.Length)]);
        }

        if (random.Next(2) == 0)
            return run.Signal;
        int jump = random.Next(2 * values.Length);
        double[] times = [.. values.Select((_, i) => (i + 0.6 * random.NextDouble() + (i > jump ? 1e7 : 0)) / run.RateHz)];
        return new("x", TimeBase.Listed(times), values);
    }
}
