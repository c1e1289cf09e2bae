using System.Security.Cryptography;
using PhaseFit.Support;

namespace PhaseFit.Workflows.Tests;

public sealed class ResponseJobTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Lab _lab = new(seed: 2);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Events_and_a_stimulus_give_the_true_Z_on_the_grid_asked_for()
    {
        double[] drive = _lab.Noise();
        string events = _folder.Write("spikes.txt", Lab.Events(_lab.Phase(drive)));

        var result = new ResponseJob(_folder.Write("a.csv", Lab.Csv(("I (pA)", drive)))) { Events = events, Grid = 8 }.Run()
            .Result;

        var response = Assert.Single(result.Responses);
        Assert.Equal(("spikes", "I", "pA", 8), (response.Oscillator, response.Stimulus, response.StimulusUnit, response.Z.Count));
        Assert.All(Enumerable.Range(0, 8), i => Assert.Equal(Math.Sin(response.Z.PhaseOf(i)), response.Z.Value[i], 0.25));
        Assert.Null(result.Oscillators[0].Waveform);
        Assert.Equal(new("spikes.txt", Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(events)))),
            result.Provenance.Inputs[1]);
    }

    [Fact]
    public void The_only_other_channel_is_the_signal_and_a_pick_says_so()
    {
        double[] drive = _lab.Noise();
        string path = _folder.Write("a.csv", Lab.Csv(("x", _lab.Wave(_lab.Phase(drive))), ("I", drive)));

        var result = new ResponseJob(path) { Stimulus = "i" }.Run().Result;

        Assert.Equal(("signal", "x"), (Assert.Single(result.Picks).Option, result.Picks[0].Value));
        Assert.Equal(("x", "I"), (result.Provenance.Options["signal"], result.Provenance.Options["stimulus"]));
    }

    [Theory]
    [InlineData(null, null, "--stimulus: a (1), b (2), c (3)")]
    [InlineData(null, "c", "--signal")]
    [InlineData("A", "1", "two roles")]
    [InlineData("d", "c", "no channel 'd'")]
    public void Open_or_wrong_channels_are_refused(string signal, string stimulus, string complaint)
    {
        string path = _folder.Write("a.csv", Lab.Csv(("a", _lab.Noise()), ("b", _lab.Noise()), ("c", _lab.Noise())));
        var job = new ResponseJob(path) { Signal = signal, Stimulus = stimulus };

        Assert.Contains(complaint, Assert.Throws<InputException>(() => job.Run()).Message);
    }

    [Fact]
    public void A_curve_that_a_dead_time_has_shifted_is_not_headlined_until_the_delay_is_given()
    {
        double[] drive = _lab.Noise(), command = [.. drive[15..], .. drive[..15]];
        var job = new ResponseJob(_folder.Write("a.csv", Lab.Csv(("x", _lab.Wave(_lab.Phase(drive))), ("I", command))))
        { Stimulus = "I" };

        var (shifted, mended) = (job.Run(), (job with { Estimator = job.Estimator with { StimulusDelay = 0.3 } }).Run());

        Assert.Equal("stimulus-latency", shifted.Result.Warnings[0].Code);
        Assert.StartsWith("Do not rely on the curve.", shifted.Answers[0].Detail);
        Assert.Equal("Response detected", mended.Answers[0].Verdict);
        Assert.Equal("0.3", mended.Result.Provenance.Options["stimulus-delay"]);
    }

    [Fact]
    public void The_interval_of_omega_and_the_resetting_by_strong_pulses_are_stored_and_read_back()
    {
        double[] pulses = Array.ConvertAll(_lab.Pulses(), level => 6 * level);
        string path = _folder.Write("a.csv", Lab.Csv(("x", _lab.Wave(_lab.Phase(pulses))), ("I", pulses)));
        var report = new ResponseJob(path) { Stimulus = "I" }.Run();

        report.Write(_folder.PathOf("out"));

        var fitted = report.Result.Responses[0];
        var stored = Reporting.Result.Read(_folder.PathOf("out/result.json")).Responses[0];
        Assert.Equal(fitted.OmegaInterval!.Value.Upper, stored.OmegaInterval!.Value.Upper, 1e-6);
        Assert.Equal((fitted.Resetting.Type, fitted.Resetting.Pulses), (stored.Resetting.Type, stored.Resetting.Pulses));
        Assert.Equal(stored.Resetting.Pulses + 1, File.ReadAllLines(_folder.PathOf("out/resetting.csv")).Length);
        Assert.Contains("The phase transition curve", File.ReadAllText(_folder.PathOf("out/report.html")));
    }

    [Fact]
    public void Replicates_too_short_to_fit_alone_give_one_Z()
    {
        var lab = new Lab(seed: 3, seconds: 16);
        double[] drive = lab.Noise();
        var wells = Enumerable.Range(1, 12)
            .Select(well => ($"W{well}", lab.Wave(lab.Phase(drive, 0.8 + 0.03 * well), lopsided: 0)));
        var job = new AnalysisJob(_folder.Write("plate.csv", Lab.Csv([.. wells, ("stimulus", drive)]))) { Replicates = [] };

        var response = Assert.Single(job.Run().Result.Responses);

        Assert.Equal(("W1, W2 and 10 more", Verdict.Detected), (response.Oscillator, response.Verdict));
        Assert.Equal(Math.Sqrt(0.5), response.Z.Rms, 0.12);
        Assert.Contains("different", Assert.Throws<InputException>(() => (job with { Replicates = ["W1", "1"] }).Run()).Message);
    }

    [Fact]
    public void A_grid_beyond_the_limits_is_refused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new PhaseJob("a.csv") { Grid = 1 });
}
