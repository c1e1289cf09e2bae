using PhaseFit.Reporting;
using PhaseFit.Support;

namespace PhaseFit.Workflows.Tests;

/// <summary>Simulated experiments in three windows, of which the second is under a drug.</summary>
public sealed class WindowsJobTests : IDisposable
{
    private static readonly NamedWindow[] Windows = [new("before", null, 150), new("drug", 150, 300), new("wash", 300, null)];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_drug_that_slows_the_cell_and_halves_Z_shows_in_both_differences_and_washes_out()
    {
        var drive = Drive.Noise(450, 0.1, seed: 1);
        var felt = Drive.Of([.. drive.Values.ToArray().Select((value, i) => IsDrug(drive.Time[i]) ? value / 2 : value)]);
        var cell = PhaseOscillator.Skewed with { Speed = time => IsDrug(time) ? 0.9 : 1 };
        string events = Events("cell", cell.Run(felt, seed: 1));
        string stimulus = _folder.Write("drive.csv", Lab.Column("drive", drive.Values.ToArray()));
        var job = new AnalysisJob(stimulus) { Events = events, Reading = new() { RateHz = Drive.RateHz } };

        var report = new WindowsJob(job, Windows).Run();
        report.Write(_folder.PathOf("out"));

        var windows = Result.Read(_folder.PathOf("out/result.json")).Windows;
        Assert.Empty(windows[0].PeriodChanges);
        AssertHolds(1 / 0.9 - 1, windows[1].PeriodChanges[0].Difference);
        AssertHolds(0, windows[2].PeriodChanges[0].Difference);
        var halved = new PhaseOscillator(phase => -cell.Z(phase) / 2);
        Assert.InRange(halved.ErrorOf(windows[1].CurveChanges[0].Difference), 0, 0.35);
        Assert.InRange(halved.CoverageOf(windows[1].CurveChanges[0].Difference), 0.85, 1);
        Assert.Equal([true, false], windows.Skip(1).Select(window => window.CurveChanges[0].PValue < 0.01));
        Assert.Equal("Z changes", report.Answers[0].Verdict);
        Assert.Equal("150", Result.Read(_folder.PathOf("out/window-2-result.json")).Provenance.Options["from"]);
    }

    [Fact]
    public void A_blocked_link_changes_and_the_other_does_not()
    {
        Influence blocked = new(0, 1, (own, other, time) => IsDrug(time) ? 0 : -0.2 * Math.Sin(own - other));
        var phases = new PhaseNetwork([1, 1.17], blocked, Influence.Sine(1, 0, 0.1)).Run(450, seed: 1);
        var job = new CouplingJob(null) { Events = [.. phases.Select(phase => Events(phase.Name, phase))] };

        var windows = new WindowsJob(job, Windows).Run().Result.Windows;

        var changed = Assert.Single(windows.SelectMany(window => window.CurveChanges), change => change.PValue < 0.01);
        Assert.Same(changed, windows[1].CurveChanges.Single(change => change.Source == "A"));
        Assert.Equal(0.2, changed.Difference.At(Math.PI / 2), 0.04);
    }

    [Fact]
    public void Z_is_compared_at_one_point_of_the_waveform_whatever_landmark_each_window_took()
    {
        // A waveform whose steep edge falls in the first window and rises in the second.
        var lab = new Lab(seed: 1, seconds: 300);
        double[] noise = lab.Noise(), phase = lab.Phase(noise);
        double[] wave = [.. lab.Wave(phase, lopsided: -0.35)[..7500], .. lab.Wave(phase, lopsided: 0.35)[7500..]];
        var job = new ResponseJob(_folder.Write("a.csv", Lab.Csv(("V", wave), ("I", noise)))) { Signal = "V" };

        var change = new WindowsJob(job, Windows[..2]).Run().Result.Windows[1].CurveChanges[0];

        Assert.Equal(Math.PI, Math.Abs(change.Shift), 0.1);
        Assert.InRange(change.PValue, 0.05, 1);
    }

    [Fact]
    public void A_silent_window_is_a_finding_and_one_outside_the_recording_a_mistake()
    {
        double[] times = [.. Enumerable.Range(0, 450).Select(i => i + 0.01 * (i % 3)).Where(time => !IsDrug(time))];
        var job = new EventPhaseJob(_folder.Write("cell.csv", Lab.Column("time", times)));

        var result = new WindowsJob(job, Windows).Run().Result;

        Assert.Contains("0 whole cycles", result.Windows[1].Refusal);
        AssertHolds(0, result.Windows[2].PeriodChanges[0].Difference);
        Assert.Matches("'late'.* from 500 s up to 600 s .* from 0 s to 449.02 s", Refusal(new("late", 500, 600)));
        Assert.Contains("overlap", Refusal(new("early", 99, null)));

        string Refusal(NamedWindow second) =>
            Assert.Throws<InputException>(() => new WindowsJob(job, [Windows[0], second]).Run()).Message;
    }

    private static bool IsDrug(double time) => time is >= 149.5 and < 300.5;

    private static void AssertHolds(double truth, Interval interval)
    {
        Assert.Equal(truth, interval.Value, 3 * interval.StandardError);
        Assert.InRange(interval.StandardError, 0, 0.003);
    }

    private string Events(string name, Phase phase) =>
        _folder.Write($"{name}.csv", Lab.Column("time", phase.Cycles.Select(cycle => cycle.Start)));
}
