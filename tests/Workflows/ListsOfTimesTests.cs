using PhaseFit.Inference;
using PhaseFit.Support;

namespace PhaseFit.Workflows.Tests;

/// <summary>Experiments that are known only as times.</summary>
public sealed class ListsOfTimesTests : IDisposable
{
    private static readonly PhaseOscillator Cell = new(phase => 1 - Math.Cos(phase)) { Noise = 0.05 };

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Z_is_in_radians_a_pulse()
    {
        var job = Experiment("time", (time, _) => $"{time:R}", 0.1);

        var report = job.Run();

        Assert.Equal(0.2, report.Result.Responses[0].Z.At(Math.PI), 0.025);
        Assert.Contains("Z is in rad/pulse", report.Answers[0].Detail);
        Assert.Empty(report.Result.Warnings);
    }

    [Fact]
    public void With_sizes_it_is_in_radians_for_each_unit_of_them()
    {
        var job = Experiment("time (ms),size (pC)", (time, area) => $"{1000 * time:F1},{100 * area:F1}", 0.1, -0.05);

        var report = job.Run();

        Assert.Equal(0.02, report.Result.Responses[0].Z.At(Math.PI), 0.003);
        Assert.Contains("Z is in rad/pC", report.Answers[0].Detail);
    }

    [Fact]
    public void Lists_that_do_not_overlap_are_refused_with_both_ranges()
    {
        var job = Experiment("time", (time, _) => $"{time + 5000:R}", 0.1);

        string message = Assert.Throws<InputException>(() => job.Run()).Message;

        Assert.Contains("the pulses run from 5002 s to", message);
        Assert.Matches(@"the oscillator from 0\.\d+ s to 49\d\.\d+ s", message);
    }

    [Fact]
    public void An_analysis_picks_the_channel_that_a_list_leaves_open()
    {
        var lab = new Lab(seed: 1);
        double[] pulses = lab.Pulses(), phase = lab.Phase(pulses);
        var centres = Enumerable.Range(1, pulses.Length - 1).Where(i => pulses[i] > pulses[i - 1])
            .Select(i => (i + 1) / Lab.RateHz);
        string path = _folder.Write("a.csv", Lab.Csv(("A", lab.Drift()), ("B", lab.Wave(phase)), ("C", pulses)));

        var byPulses = new AnalysisJob(path) { StimulusTimes = _folder.Write("p.csv", Lab.Column("time", centres)) }.Run().Result;
        var byEvents = new AnalysisJob(path) { Events = _folder.Write("e.csv", Lab.Events(phase)) }.Run().Result;

        Assert.Equal(("B", Verdict.Detected), (byPulses.Responses[0].Oscillator, byPulses.Responses[0].Verdict));
        Assert.Equal(("C", Verdict.Detected), (byEvents.Responses[0].Stimulus, byEvents.Responses[0].Verdict));

        // Fifty pulses are fewer than the fit's columns, which must not let the curve run away.
        var z = byEvents.Responses[0].Z;
        Assert.All(Enumerable.Range(0, z.Count), i => Assert.Equal(Math.Sin(z.PhaseOf(i)), z.Value[i], 0.4));
    }

    [Fact]
    public void A_channel_and_a_list_are_fitted_together()
    {
        var lab = new Lab(seed: 2);
        double[] pulses = lab.Pulses(), noise = lab.Noise(), phase = lab.Phase([.. noise.Zip(pulses, (a, b) => a - b)]);
        var centres = Enumerable.Range(1, pulses.Length - 1).Where(i => pulses[i] > pulses[i - 1])
            .Select(i => (i + 1) / Lab.RateHz);
        string path = _folder.Write("a.csv", Lab.Csv(("V", lab.Wave(phase)), ("I", noise), ("idle", lab.Noise())));
        string taps = _folder.Write("taps.csv", Lab.Column("time", centres));
        var job = new AnalysisJob(path) { Stimulus = "I,idle", StimulusTimes = taps, Estimator = new RegressionResponse() };

        var responses = job.Run().Result.Responses;

        Assert.Equal([("I", Verdict.Detected), ("idle", Verdict.None), ("taps", Verdict.Detected)],
            responses.Select(response => (response.Stimulus, response.Verdict)));
        Assert.Equal(1, responses[0].Z.At(Math.PI / 2), 0.15);
        Assert.Equal(-0.18, responses[2].Z.At(Math.PI / 2), 0.04);
    }

    [Fact]
    public void Replicates_share_one_list()
    {
        var lab = new Lab(seed: 3, seconds: 30);
        double[] pulses = lab.Pulses();
        var centres = Enumerable.Range(1, pulses.Length - 1).Where(i => pulses[i] > pulses[i - 1])
            .Select(i => (i + 1) / Lab.RateHz);
        var wells = Enumerable.Range(0, 8).Select(n => ($"W{n}", lab.Wave(lab.Phase(pulses, period: 0.96 + 0.01 * n))));
        var job = new AnalysisJob(_folder.Write("plate.csv", Lab.Csv([.. wells])))
        {
            StimulusTimes = _folder.Write("taps.csv", Lab.Column("time", centres)),
            Replicates = [],
            Estimator = new RegressionResponse(),
        };

        Assert.Equal(0.18, Assert.Single(job.Run().Result.Responses).Z.At(Math.PI / 2), 0.03);
    }

    // A sweep of 4 s holds two to four cycles of 1 ± 0.16 s. Those with four are the fast ones.
    [Fact]
    public void Short_sweeps_keep_the_period_and_show_no_response_where_there_is_none()
    {
        var random = new Random(1);
        _folder.Write("pulse.csv", Lines("time,pulse",
            Enumerable.Range(-200, 401).Select(i => Row($"{i / 100.0},{(i is 0 or 1 ? 1 : 0)}"))));
        var sweeps = Enumerable.Range(0, 200).Select(sweep =>
        {
            double time = -16;
            var spikes = Enumerable.Range(0, 30).Select(_ => time += 1 + 0.16 * random.NextNormal())
                .Where(at => Math.Abs(at) < 2);
            return "pulse.csv," + _folder.Write($"{sweep}.csv", Lines("time", spikes.Select(at => Row($"{at:R}"))));
        });

        var result = new PooledResponseJob(_folder.Write("sweeps.csv", Lines("recording,events", sweeps))).Run().Result;

        Assert.Equal(1, result.Oscillators[0].Period!.Value.Value, 0.03);
        Assert.Equal(Verdict.None, result.Responses[0].Verdict);
    }

    private static string Row(FormattableString cells) => FormattableString.Invariant(cells);

    private static string Lines(string header, IEnumerable<string> rows) => string.Join('\n', rows.Prepend(header)) + '\n';

    private PulseListJob Experiment(string header, Func<double, double, FormattableString> row, params double[] areas)
    {
        var felt = Drive.Pulses(500, 2, 4, seed: 1, areas);
        double[] events = [.. Cell.Run(felt, seed: 1).Cycles.Select(cycle => cycle.Start)];
        var rows = felt.Values.ToArray().Index().Where(sample => sample.Item != 0)
            .Select(sample => Row(row(felt.Time[sample.Index], sample.Item / Drive.RateHz)));
        string spikes = _folder.Write("spikes.csv", Lines("time", events.Select(time => Row($"{time:R}"))));
        return new(_folder.Write("pulses.csv", Lines(header, rows))) { Events = spikes };
    }
}
