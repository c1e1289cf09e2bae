using PhaseFit.Reporting;
using PhaseFit.Support;

namespace PhaseFit.Workflows.Tests;

public sealed class RhythmsJobTests : IDisposable
{
    private const double Hour = 3600;

    private readonly ScratchFolder _folder = new();
    private readonly Lab _lab = new(seed: 1, seconds: 24);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_sample_plate_gives_what_was_simulated_and_opens_again()
    {
        var report = new RhythmsJob(Repository.Sample("plate.csv")).Run();
        report.Write(_folder.PathOf("out"));
        var result = Result.Read(_folder.PathOf("out/result.json"));

        Assert.Equal(["D5", "D6"], result.Rhythms.Refused.Select(channel => channel.Name));
        Assert.Equal(24.2, PeriodOf('A') / Hour, 0.3);
        Assert.Equal(26, PeriodOf('B') / Hour, 0.3);
        Assert.Equal(1 / 100.0 + 1 / 200.0, MeanOf('A', channel => channel.Damping.Value.Value) * Hour, 0.002);
        Assert.Equal(1 / 100.0 + 1 / 60.0, MeanOf('C', channel => channel.Damping.Value.Value) * Hour, 0.003);
        Assert.Equal(1.5 / Math.Tau * 24.2, MeanOf('A', channel => channel.FirstPeak) / Hour, 0.7);
        Assert.InRange(MeanOf('B', channel => channel.Lead.Value), -1.3, -0.6);
        Assert.Equal(25, File.ReadAllLines(_folder.PathOf("out/rhythms.csv")).Length);

        double PeriodOf(char row) =>
            result.Oscillators.Where(each => each.Name[0] == row).Average(each => each.Period.Value.Value);

        double MeanOf(char row, Func<ChannelRhythm, double> measure) =>
            result.Rhythms.Channels.Where(channel => channel.Name[0] == row).Average(measure);
    }

    [Fact]
    public void Two_rhythms_a_quarter_turn_apart_have_the_order_parameter_of_that_angle()
    {
        var rhythms = Job(("early", Wave(1, peakAt: 0.25, size: 3)), ("late", Wave(1, peakAt: 0.5))).Run().Result.Rhythms;

        Assert.Equal(Math.Cos(Math.PI / 4), rhythms.OrderParameter.Value, 0.01);
        Assert.Equal(Math.PI / 4, rhythms.Channels[0].Lead.Value, 0.02);
        Assert.Equal(3, rhythms.Channels[0].Amplitude, 0.05);
    }

    [Fact]
    public void Each_channel_is_entrained_at_its_own_ratio_and_phase_or_drifts()
    {
        var job = Job(("once", Wave(1, peakAt: 0.3)), ("twice", Wave(0.5, peakAt: 0.1)), ("half", Wave(2, peakAt: 0.6)),
            ("free", Wave(1.04)), ("light", Light()));

        foreach (var driven in new[] { job with { Drive = "light" }, job with { DrivePeriod = 1 } })
        {
            var found = driven.Run().Result.Rhythms.Channels.Take(4).Select(channel => channel.Entrainment).ToList();

            Assert.Equal([Verdict.Detected, Verdict.Detected, Verdict.Detected, Verdict.None],
                found.Select(each => each.Verdict));
            Assert.Equal([new(1, 1), new(2, 1), new(1, 2), new(1, 1)], found.Select(each => each.Ratio));
            Assert.All(found.Zip([0.3, 0.1, 0.6]), each => Assert.Equal(each.Second, each.First.Phase.Value / Math.Tau, 0.02));
        }
    }

    [Fact]
    public void A_drive_must_be_one_and_periodic()
    {
        var job = Job(("a", Wave(1)), ("b", _lab.Noise())) with { Drive = "b" };

        Assert.Contains("must be periodic", Assert.Throws<UnanswerableException>(() => job.Run()).Message);
        Assert.Throws<InputException>(() => (job with { DrivePeriod = 1 }).Run());
    }

    [Fact]
    public void An_analysis_of_cells_in_step_keeps_each_and_takes_none_for_a_stimulus()
    {
        var cells = Enumerable.Range(1, 6).Select(n => ($"cell{n}", Wave(1))).Append(("cell7", _lab.Noise()));

        var result = new AnalysisJob(Job([.. cells]).Path).Run().Result;

        Assert.Equal(6, result.Oscillators.Count);
        Assert.Empty(result.Responses);
        Assert.Equal("cell7", Assert.Single(result.Rhythms.Refused).Name);
    }

    [Fact]
    public void An_analysis_of_a_forced_population_reports_its_entrainment()
    {
        var random = new Random(1);
        double lag = 0;
        double[] forced = Sampled(time => Math.Cos(Math.Tau * time - 2 - (lag = 0.97 * lag + 0.1 * random.NextNormal())));

        var rhythms = new AnalysisJob(Job(("algae", forced), ("medium", Light())).Path).Run().Result.Rhythms;

        Assert.Equal("medium", rhythms.Drive);
        Assert.Equal(2, Assert.Single(rhythms.Channels).Entrainment.Phase.Value, 0.3);
    }

    [Fact]
    public void A_lamp_as_steady_as_a_clock_is_not_the_oscillator_that_an_insect_drives()
    {
        var random = new Random(1);
        HashSet<int> insect = [], lamp = [];
        for (double frame = 0; frame < 9000; frame += insect.Count % 6 == 0 ? random.Next(100, 300) : 24 + random.NextNormal())
            insect.Add((int)frame);
        for (double frame = 5; frame < 9000; frame += 15.6)
            lamp.Add((int)(frame + 0.25 * random.NextNormal()));

        var result = new AnalysisJob(Job(("a", Flashes(insect)), ("b", Flashes(lamp))).Path).Run().Result;

        Assert.Equal(("a", "b"), (Assert.Single(result.Responses).Oscillator, result.Responses[0].Stimulus));

        static double[] Flashes(HashSet<int> frames) => [.. Enumerable.Range(0, 9000).Select(i => frames.Contains(i) ? 1.0 : 0)];
    }

    private static double[] Sampled(Func<double, double> value) =>
        [.. Enumerable.Range(0, (int)(24 * Lab.RateHz)).Select(i => value(i / Lab.RateHz))];

    private static double[] Light() => Sampled(time => (time + 0.001) % 1 < 0.5 ? 1 : 0);

    private double[] Wave(double period, double peakAt = 0, double size = 1) => Array.ConvertAll(
        _lab.Wave(Sampled(time => Math.Tau * (time - peakAt) / period), shift: Math.PI / 2, lopsided: 0), value => size * value);

    private RhythmsJob Job(params (string, double[])[] channels) => new(_folder.Write("a.csv", Lab.Csv(channels)));
}
