using PhaseFit.Support;
using PhaseFit.Workflows.Pooling;

namespace PhaseFit.Workflows.Tests;

public sealed class PooledResponseJobTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Lab _lab = new(seed: 3, seconds: 40);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Trials_at_different_rates_give_one_oscillator_and_one_Z()
    {
        var result = Job("recording,events", EventTrial("a", 1), EventTrial("b", 1.1), EventTrial("c", 0.9)).Run().Result;

        Assert.InRange(Assert.Single(result.Oscillators).Cycles, 112, 120);
        Assert.Equal(1, Assert.Single(result.Responses).Z.At(Math.PI / 2), 0.25);
        Assert.Equal(["list.csv", "in/a.csv", "in/a.txt"], result.Provenance.Inputs.Take(3).Select(input => input.Name));
    }

    [Fact]
    public void Trials_without_a_phase_are_left_out_under_one_warning()
    {
        var result = Job("recording", FlatTrial("a"), WaveTrial("b"), FlatTrial("c"), WaveTrial("d")).Run().Result;

        Assert.InRange(result.Oscillators[0].Cycles, 70, 80);
        string message = Assert.Single(result.Warnings, warning => warning.Code == "trial-left-out").Message;
        Assert.StartsWith("Trial 1 (a.csv)", message);
        Assert.EndsWith("Likewise for 1 other trial: 3.", message);
    }

    [Fact]
    public void The_first_trials_landmark_holds_where_another_trial_would_choose_the_other_edge()
    {
        var origin = new SharedOrigin();
        var method = new PhaseEstimation.ThresholdPhase();
        Signal steepRise = Wave(0.2), steepFall = Wave(-0.2);
        Assert.True(method.Estimate(steepFall).Waveform.At(1) < 0);

        Assert.True(origin.Estimate(method, steepRise).Waveform.At(1) > 0);
        Assert.True(origin.Estimate(method, steepFall).Waveform.At(1) > 0);

        Signal Wave(double lopsided) => new("x", TimeBase.Uniform(2000, Lab.RateHz), _lab.Wave(_lab.Phase(), lopsided: lopsided));
    }

    [Fact]
    public void No_trial_with_a_phase_is_unanswerable() =>
        Assert.Throws<UnanswerableException>(() => Job("recording", FlatTrial("a"), FlatTrial("b")).Run());

    [Fact]
    public void Units_must_agree()
    {
        var job = Job("recording", WaveTrial("a"), WaveTrial("b", unit: "nA"));

        Assert.Contains("the unit nA, but the unit pA in trial 1", Assert.Throws<InputException>(() => job.Run()).Message);
    }

    [Fact]
    public void Events_for_only_some_trials_are_refused() =>
        Assert.Throws<InputException>(() => Job("recording,events", EventTrial("a", 1), WaveTrial("b") + ",").Run());

    [Fact]
    public void A_warning_of_every_trial_is_given_once()
    {
        var log = new Steps.JobLog([], progress: null);
        Warning clipping = new("clipping", "x is clipped.");

        new TrialLog(log).TakeAll(
            Enumerable.Range(1, 100).Select(i => new TrialInput(i, "Trial one", [], [], [clipping])), _ => { });

        Assert.Equal(new("clipping", "Trial one: x is clipped. Likewise for all 100 trials."), Assert.Single(log.Warnings));
    }

    private PooledResponseJob Job(params string[] lines) =>
        new(_folder.Write("list.csv", string.Join('\n', lines))) { Stimulus = "I" };

    private string EventTrial(string name, double period)
    {
        double[] drive = _lab.Noise();
        _folder.Write($"in/{name}.csv", Lab.Csv(("I", drive)));
        _folder.Write($"in/{name}.txt", Lab.Events(_lab.Phase(drive, period)));
        return $"in/{name}.csv,in/{name}.txt";
    }

    private string WaveTrial(string name, string unit = "pA")
    {
        double[] drive = _lab.Noise();
        return Path.GetFileName(_folder.Write($"{name}.csv",
            Lab.Csv(("x", _lab.Wave(_lab.Phase(drive))), ($"I ({unit})", drive))));
    }

    private string FlatTrial(string name) =>
        Path.GetFileName(_folder.Write($"{name}.csv", Lab.Csv(("x", _lab.Constant()), ("I (pA)", _lab.Noise()))));
}
