using PhaseFit.Inference;
using PhaseFit.Reporting.Json;
using PhaseFit.Support;
using PhaseFit.Workflows.Picking;

namespace PhaseFit.Workflows.Tests;

public sealed class AnalysisJobTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Lab _lab = new(seed: 1);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Stimulus", true)]
    [InlineData("I_stim2", true)]
    [InlineData("lightDrive", true)]
    [InlineData("INPUT", true)]
    [InlineData("Input 2", false)]
    [InlineData("pulse", false)]
    [InlineData("current", false)]
    [InlineData("estimate", false)]
    public void Only_unambiguous_names_mark_a_stimulus(string name, bool expected) =>
        Assert.Equal(expected, NameHints.IsStimulus(name));

    [Fact]
    public void A_named_stimulus_is_taken_without_a_warning_and_the_better_of_two_views_with_it()
    {
        double[] drive = _lab.Noise(), phase = _lab.Phase(drive);

        var result = Job(("rough", _lab.Wave(phase, noise: 0.15, shift: 2)), ("stim", drive), ("clean", _lab.Wave(phase)))
            .Run().Result;

        Assert.Equal([("stimulus", "stim"), ("signal", "clean")], result.Picks.Select(pick => (pick.Option, pick.Value)));
        Assert.Contains("one oscillator", result.Picks[1].Reason);
        Assert.Equal(Verdict.Detected, Assert.Single(result.Responses).Verdict);
        Assert.Equal("clean", result.Provenance.Options["signal"]);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == "guessed-stimulus");
    }

    [Theory]
    [InlineData("pulses")]
    [InlineData("noise")]
    [InlineData("level to level")]
    [InlineData("sine")]
    public void Where_names_say_nothing_the_data_pick_the_stimulus_and_a_warning_says_so(string kind)
    {
        double[] drive = kind switch
        {
            "pulses" => _lab.Pulses(),
            "noise" => _lab.Noise(),
            "sine" => _lab.Sine(1.37),
            _ => _lab.Steps(),
        };

        var result = Job(("a", _lab.Constant()), ("b", drive), ("c", _lab.Wave(_lab.Phase(drive))), ("d", _lab.Drift()))
            .Run().Result;

        Assert.Equal(("c", "b"), (Assert.Single(result.Responses).Oscillator, result.Responses[0].Stimulus));
        Assert.Contains(kind, Assert.Single(result.Warnings, warning => warning.Code == "guessed-stimulus").Message);
    }

    [Fact]
    public void Of_two_possible_stimuli_the_warning_names_the_other()
    {
        double[] drive = _lab.Pulses();

        var result = Job(("a", _lab.Noise()), ("b", drive), ("c", _lab.Wave(_lab.Phase(drive)))).Run().Result;

        Assert.Equal("b", result.Responses[0].Stimulus);
        Assert.Contains(result.Warnings, warning => warning.Message.Contains("a could also be one", StringComparison.Ordinal));
    }

    [Fact]
    public void A_very_noisy_view_of_the_oscillator_is_not_taken_for_a_stimulus()
    {
        double[] phase = _lab.Phase();

        var result = Job(("a", _lab.Wave(phase, noise: 2)), ("b", _lab.Wave(phase))).Run().Result;

        Assert.Empty(result.Responses);
        Assert.Contains(result.Oscillators, oscillator => oscillator.Name == "b");
    }

    [Fact]
    public void Counts_without_a_rhythm_are_not_taken_for_a_stimulus()
    {
        double[] counts = Array.ConvertAll(_lab.Noise(), value => Math.Round(5 * Math.Exp(value)));

        Assert.Empty(Job(("a", _lab.Wave(_lab.Phase())), ("b", counts)).Run().Result.Responses);
    }

    [Fact]
    public void A_steady_flasher_is_not_taken_for_a_generator()
    {
        var result = new AnalysisJob(Repository.Sample("led-pair.csv")).Run().Result;

        Assert.Equal(["A", "B"], result.Oscillators.Select(oscillator => oscillator.Name));
        Assert.Empty(result.Responses);
    }

    [Fact]
    public void In_a_short_recording_the_flash_is_not_taken_for_the_stimulus()
    {
        var rows = File.ReadLines(Repository.Sample("led-pulses.csv")).Skip(1).Take(3000).Prepend("time,a,b,c");

        var result = new AnalysisJob(_folder.Write("a.csv", string.Join('\n', rows))).Run().Result;

        Assert.Equal("c", result.Picks[0].Value);
    }

    [Fact]
    public void Without_a_stimulus_each_oscillator_gets_its_phase()
    {
        var result = Job(("a", _lab.Wave(_lab.Phase())), ("b", _lab.Wave(_lab.Phase(period: 1.03))), ("c", _lab.Drift()))
            .Run().Result;

        Assert.Equal([("a", 1.0), ("b", 1.03)],
            result.Oscillators.Select(each => (each.Name, Math.Round(Math.Tau / each.Omega, 2))));
        Assert.Empty(result.Responses);
        Assert.Equal([null, "a and b"], result.Picks.Select(pick => pick.Value));
    }

    [Fact]
    public void Each_of_two_oscillators_gets_its_own_verdict()
    {
        double[] drive = _lab.Noise();

        var report = Job(("a", _lab.Wave(_lab.Phase(drive))), ("b", _lab.Wave(_lab.Phase(period: 1.2))), ("drive", drive)).Run();
        report.Write(_folder.PathOf("out"));

        Assert.Equal([Verdict.Detected, Verdict.None], report.Result.Responses.Select(response => response.Verdict));
        Assert.Superset(new HashSet<string> { "z-1.svg", "z-2.svg" }, ResultReader.FilesIn(_folder.PathOf("out")).ToHashSet());
    }

    [Fact]
    public void What_the_user_gives_is_not_picked()
    {
        double[] drive = _lab.Pulses(), phase = _lab.Phase(drive);
        var job = Job(("a", _lab.Wave(phase)), ("b", _lab.Wave(phase, noise: 0.05)), ("c", drive));

        var result = (job with { Signal = "2" }).Run().Result;

        Assert.Equal(("b", "c"), (result.Responses[0].Oscillator, result.Responses[0].Stimulus));
        Assert.Equal("stimulus", Assert.Single(result.Picks).Option);
    }

    [Fact]
    public void A_guessed_stimulus_that_cannot_be_fitted_leaves_the_phase()
    {
        double[] drive = _lab.Noise();
        var job = Job(("a", _lab.Wave(_lab.Phase(drive))), ("b", drive)) with { Estimator = new DirectResponse() };

        Assert.Contains(job.Run().Result.Warnings, warning => warning.Code == "no-fit");
        Assert.Throws<UnanswerableException>(() => (job with { Stimulus = "b" }).Run());
    }

    [Fact]
    public void A_recording_in_which_nothing_oscillates_is_refused() => Assert.Contains(
        "a is constant", Assert.Throws<UnanswerableException>(() => Job(("a", _lab.Constant()), ("b", _lab.Noise())).Run())
            .Message);

    private AnalysisJob Job(params (string, double[])[] channels) => new(_folder.Write("a.csv", Lab.Csv(channels)));
}
