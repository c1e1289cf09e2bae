using System.Globalization;
using PhaseFit.PhaseEstimation;
using PhaseFit.Support;

namespace PhaseFit.Workflows.Tests;

/// <summary>Simulated sweeps of a few cycles each, round a pulse at 2 s.</summary>
public sealed class SweepTests : IDisposable
{
    private const double Area = 0.2;

    private static readonly PhaseOscillator Cell = new(phase => 1 - Math.Cos(phase)) { Noise = 0.1 };

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_analysis_finds_the_spikes_beside_the_artefact_and_gives_Z()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 80).SelectMany(sweep =>
        {
            double[] spikes = Spikes(Cell, sweep, pulseAt: 2);
            double baseline = 3 * random.NextNormal();
            return Enumerable.Range(0, 450).Select(i =>
            {
                double pulse = i is 200 or 201 ? Area * Drive.RateHz / 2 : 0, time = (double)i / Drive.RateHz;
                double spike = spikes.Sum(at => 90 * Math.Exp(-Math.Pow((time - at - 0.025) / 0.03, 2)));
                return Row(sweep, time, baseline + spike + 8 * pulse + 0.3 * random.NextNormal(), pulse);
            });
        });

        var result = new AnalysisJob(Table("a.csv", "sweep,time,A,B", rows)).Run().Result;

        var response = Assert.Single(result.Responses);
        Assert.Equal(("A", "B"), (response.Oscillator, response.Stimulus));
        Assert.InRange(Cell.ErrorOf(response.Z), 0, 0.25);
        Assert.InRange(Cell.CoverageOf(response.Z), 0.9, 1);
    }

    [Fact]
    public void Tables_of_sweep_and_time_give_Z_where_each_sweep_has_its_own_pulse_or_none()
    {
        var sweeps = Enumerable.Range(1, 100).Select(n => (Number: n, Pulse: n % 5 == 0 ? 9 : 1.5 + n / 100.0)).ToList();
        var spikes = sweeps.SelectMany(sweep => Spikes(Cell, sweep.Number, sweep.Pulse).Where(time => time is > 0 and < 5)
            .Select(time => Row(sweep.Number, time)));
        var pulses = sweeps.Where(sweep => sweep.Pulse < 5).Select(sweep => Row(sweep.Number, sweep.Pulse + 0.005, Area));
        var job = new PulseListJob(Table("p.csv", "Trial,time,size", pulses)) { Events = Table("a.csv", "Trial,time", spikes) };

        var report = job.Run();
        report.Write(_folder.PathOf("out"));

        Assert.InRange(Cell.ErrorOf(report.Result.Responses[0].Z), 0, 0.25);
        string[] last = File.ReadLines(_folder.PathOf("out/pulses.csv")).Last().Split(',');
        Assert.Equal(1.505 + Number(last[2]) / 100, Number(last[3]), 1e-3);
    }

    [Fact]
    public void An_irregular_cell_that_ignores_the_pulse_is_not_said_to_be_reset()
    {
        var deaf = PhaseOscillator.Deaf with { Noise = 1 };
        var spikes = Enumerable.Range(0, 200).SelectMany(sweep =>
            Spikes(deaf, sweep, pulseAt: 2).Where(time => time is > 0 and < 4).Select(time => Row(sweep, time)));
        var job = new PulseListJob(_folder.Write("p.csv", "2\n")) { Events = Table("a.csv", "sweep,time", spikes) };

        var response = (job with { Estimator = new Inference.RegressionResponse() }).Run().Result.Responses[0];

        Assert.Equal((Verdict.None, null), (response.Verdict, response.Resetting));
    }

    // Of intervals of 1 ± 0.2 s, those that fit into a sweep of 2.2 s are 3% too short on average.
    [Theory, InlineData(false), InlineData(true)]
    public void Sweeps_of_two_cycles_give_the_true_period(bool isWaveform)
    {
        var random = new Random(2);
        var rows = Enumerable.Range(0, 1000).SelectMany(sweep =>
        {
            double latest = -12;
            double[] events = [.. Enumerable.Range(0, 24).Select(_ => latest += Math.Max(0.4, 1 + 0.2 * random.NextNormal()))];
            return !isWaveform
                ? events.Where(time => time is > 0 and < 2.2).Select(time => Row(sweep, time))
                : Enumerable.Range(0, 66).Select(i => Row(sweep, i / 30.0, Math.Cos(Math.Tau * Turns(i / 30.0))));

            double Turns(double time) => Array.FindIndex(events, at => at > time) is var next and > 0
                ? (time - events[next - 1]) / (events[next] - events[next - 1])
                : 0;
        });
        string path = Table("a.csv", isWaveform ? "sweep,time,V" : "sweep,time", rows);
        var byPeak = new ThresholdPhase { Origin = Landmark.Maximum };
        Job job = isWaveform ? new PhaseJob(path) { Method = byPeak } : new EventPhaseJob(path);

        var oscillator = job.Run().Result.Oscillators[0];

        Assert.Equal(1, oscillator.Period!.Value.Value, 0.018);
        Assert.Equal(1, oscillator.Waveform?.At(0) ?? 1, 0.1);
    }

    [Theory, InlineData(3), InlineData(12)]
    public void Sweeps_of_smooth_noise_are_refused(int smoothness)
    {
        var random = new Random(3);
        double[] noise = [.. Enumerable.Range(0, 15_000).Select(_ => random.NextNormal())];
        for (int pass = 0; pass < 4; pass++)
            noise = [.. noise.Select((_, i) => Enumerable.Range(i, smoothness).Average(j => noise[j % noise.Length]))];
        string path = Table("a.csv", "sweep,time,V", noise.Select((value, i) => Row(i / 100, i % 100, value)));

        Assert.Contains("show no rhythm", Assert.Throws<UnanswerableException>(() => new PhaseJob(path).Run()).Message);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Trials_of_several_trains_give_their_coupling(bool isOneTable)
    {
        var pair = new PhaseNetwork([1, 1.17], Influence.Sine(0, 1, 0.2));
        var trains = Enumerable.Range(1, 12).SelectMany(trial => pair.Run(20, seed: trial)
            .Select(phase => (Trial: trial, phase.Name, Times: phase.Cycles.Select(cycle => cycle.Start)))).ToList();
        var rows = trains.SelectMany(train => train.Times.Select(time => $"{train.Name},{Row(train.Trial, time)}"));
        var files = trains.Select(train => _folder.Write($"{train.Name}{train.Trial}.csv", Lab.Column("time", train.Times)))
            .Chunk(2).Select(two => string.Join(',', two));
        var job = isOneTable
            ? new CouplingJob(null) { Events = [Table("units.csv", "unit,trial,time", rows)] }
            : new CouplingJob(null) { Trials = Table("list.csv", "events A,events B", files) };

        var link = Assert.Single(job.Run().Result.Couplings, each => each.Verdict == Verdict.Detected);

        Assert.Equal(("A", "B"), (link.Source, link.Target));
        Assert.Equal(-0.2, link.Gamma.At(Math.PI / 2), 0.04);
    }

    [Fact]
    public void Trains_that_do_not_overlap_are_refused_with_both_ranges()
    {
        string early = _folder.Write("early.csv", "1\n2.1\n3\n"), late = _folder.Write("late.csv", "101\n102.1\n103\n");

        string message = Assert.Throws<InputException>(() => new CouplingJob(null) { Events = [early, late] }.Run()).Message;

        Assert.Contains("early runs from 1 s to 3 s, and late runs from 101 s to 103 s", message);
    }

    // The cell runs from before the sweep, for a time that sets its phase.
    private static double[] Spikes(EventOscillator cell, int seed, double pulseAt)
    {
        int lead = 200 + seed * 61 % 100, onset = lead + (int)Math.Round(pulseAt * Drive.RateHz);
        var drive = Drive.Of([.. Enumerable.Range(0, 1000).Select(i => i - onset is 0 or 1 ? Area * Drive.RateHz / 2 : 0)]);
        return [.. cell.Run(drive, seed).Cycles.Select(cycle => cycle.Start - (double)lead / Drive.RateHz)];
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static string Row(params double[] cells) =>
        string.Join(',', cells.Select(cell => cell.ToString("0.#####", CultureInfo.InvariantCulture)));

    private string Table(string name, string header, IEnumerable<string> rows) =>
        _folder.Write(name, string.Join('\n', rows.Prepend(header)) + '\n');
}
