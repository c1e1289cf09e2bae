using System.Text.Json.Nodes;
using PhaseFit.Reporting;
using PhaseFit.Reporting.Json;
using PhaseFit.Support;
using PhaseFit.Workflows.Tests;

namespace PhaseFit.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Lab _lab = new(seed: 4);
    private readonly string _recording, _events;

    public CommandTests()
    {
        double[] drive = _lab.Pulses(), phase = _lab.Phase(drive);
        _recording = _folder.Write("a.csv",
            Lab.Csv(("x (V)", _lab.Wave(phase)), ("y (V)", _lab.Wave(phase, shift: 1.5)), ("I (µA)", drive)));
        _events = _folder.Write("spikes.txt", Lab.Events(phase));
    }

    private string Out => _folder.PathOf("out");

    private Result Result => Result.Read(Path.Combine(Out, "result.json"));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Analyze_takes_the_sample_to_a_report_and_says_what_it_picked()
    {
        var call = Call.Of("analyze", Repository.Sample("led-pulses.csv"), "--out", Out);

        Assert.Equal(0, call.Code);
        Assert.Matches(@"The phase of V[12] responds to Stimulus\.", call.Output);
        Assert.Contains("V1 and V2 keep in step", call.Output);
        Assert.Contains("--signal", call.Output);
        Assert.Contains(Path.Combine(Out, "report.html"), call.Output);
        Assert.Equal(Verdict.Detected, Assert.Single(Result.Responses).Verdict);
    }

    [Fact]
    public void Coupling_says_who_drives_whom_and_records_its_options()
    {
        var call = Call.Of("coupling", Repository.Sample("led-pair.csv"), "--signals", "b, a", "--surrogates",
            "99", "--out", Out);

        Assert.Equal(0, call.Code);
        Assert.Contains("A drives B; no sign of the reverse.", call.Output);
        Assert.Equal(("B,A", "99"), (Result.Provenance.Options["signals"], Result.Provenance.Options["surrogates"]));
    }

    [Theory]
    [InlineData("x", 2)]
    [InlineData("x,x", 2)]
    [InlineData("x,", 2)]
    [InlineData("x,z", 2)]
    [InlineData("x,y", 0)]
    public void Coupling_needs_two_different_channels(string signals, int code) =>
        Assert.Equal(code, Call.Of("coupling", _recording, "--signals", signals, "--out", Out).Code);

    [Fact]
    public void Inspect_prints_a_table_or_the_JSON_of_the_contract()
    {
        Assert.Matches(@"3 +I +µA +7,500 +0 +50 ", Call.Of("inspect", _recording).Output);

        var json = JsonNode.Parse(Call.Of("inspect", _recording, "--json").Output);

        var channel = json["channels"][2];
        Assert.Equal((1, "I", "µA", 7500),
            ((int)json["segments"], (string)channel["name"], (string)channel["unit"], (int)channel["samples"]));
        Assert.Equal((0.0, 3.0), ((double)channel["minimum"], (double)channel["maximum"]));
        Assert.Equal(50, (double)channel["sampleRateHz"], 6);
        Assert.InRange((double)channel["mean"], 0.04, 0.08);
    }

    [Theory]
    [InlineData("threshold", "--threshold -0.25")]
    [InlineData("hilbert", "--method Hilbert --origin maximum")]
    [InlineData("extended-hilbert", "--method extended-hilbert")]
    [InlineData("wavelet", "--method wavelet --period 1.1")]
    [InlineData("plane", "--second-signal y")]
    public void Phase_uses_the_method_asked_for(string method, string options)
    {
        var call = Call.Of(["phase", _recording, "--signal", "1", "--out", Out, .. options.Split(' ')]);

        Assert.Equal(0, call.Code);
        Assert.Equal((method, method), (Result.Oscillators[0].Method, Result.Provenance.Options["method"]));
        Assert.Equal(Math.Tau, Result.Oscillators[0].Omega, 0.05);
    }

    [Fact]
    public void Phase_needs_no_recording_for_events()
    {
        Assert.Contains("The period of the oscillator is", Call.Of("phase", "--events", _events, "--out", Out).Output);
        Assert.Equal(Math.Tau, Result.Oscillators[0].Omega, 0.05);
    }

    [Theory]
    [InlineData("bayes", "--seed 7")]
    [InlineData("regression", "--harmonics 2 --seed 7")]
    [InlineData("direct", "--estimator direct --seed 7")]
    public void Prc_uses_the_estimator_asked_for(string estimator, string options)
    {
        var call = Call.Of(["prc", _recording, "--events", _events, "--stimulus", "I", "--grid",
            "16", "--out", Out, .. options.Split(' ')]);

        Assert.Equal(0, call.Code);
        Assert.Equal((estimator, 7, 16), (Result.Responses[0].Estimator, Result.Provenance.Seed, Result.Responses[0].Z.Count));
        Assert.Equal(1, Result.Responses[0].Z.At(Math.PI / 2), 0.4);
    }

    [Fact]
    public void Prc_pools_a_list_of_trials()
    {
        string list = _folder.Write("list.csv", "recording,events\na.csv,spikes.txt\n");

        Assert.Equal(0, Call.Of("prc", "--trials", list, "--stimulus", "I", "--out", Out).Code);
        Assert.Contains("phasefit prc --trials list.csv --stimulus I ", File.ReadAllText(Path.Combine(Out, "report.html")));
    }

    [Fact]
    public void The_resolved_options_give_the_same_bytes_again_in_any_culture()
    {
        Call.Of("prc", _recording, "--signal", "1", "--stimulus", "i", "--period", "1.05", "--out", Out);
        string[] options = [.. Result.Provenance.Options.SelectMany(option => new[] { $"--{option.Key}", option.Value })];
        using var culture = new CultureScope();

        Call.Of(["prc", _recording, .. options, "--out", _folder.PathOf("again")]);

        Assert.All(ResultReader.FilesIn(Out), name =>
            Assert.Equal(File.ReadAllText(Path.Combine(Out, name)), File.ReadAllText(_folder.PathOf($"again/{name}"))));
    }

    [Fact]
    public void A_verdict_of_unidentifiable_is_still_exit_0()
    {
        string path = _folder.Write("b.csv", Lab.Csv(("x", _lab.Wave(_lab.Phase())), ("stimulus", _lab.Constant())));

        var call = Call.Of("analyze", path, "--out", Out);

        Assert.Equal((0, Verdict.Unidentifiable), (call.Code, Result.Responses[0].Verdict));
        Assert.StartsWith("Cannot tell", call.Output);
    }

    [Fact]
    public void A_signal_that_does_not_oscillate_is_exit_3_and_the_earlier_result_stays()
    {
        Call.Of("phase", _recording, "--signal", "x", "--out", Out);

        var call = Call.Of("phase", _folder.Write("b.csv", Lab.Csv(("flat", _lab.Constant()))), "--out", Out);

        Assert.Equal((3, ""), (call.Code, call.Output));
        Assert.StartsWith("error: ", call.Error);
        Assert.Equal("x", Result.Oscillators[0].Name);
    }

    [Fact]
    public void An_unwritable_folder_is_refused_before_the_input_is_read()
    {
        var call = Call.Of("analyze", _folder.PathOf("missing.csv"), "--out", Path.Combine(_recording, "out"));

        Assert.Equal(2, call.Code);
        Assert.Contains("Cannot write", call.Error);
    }

    [Theory]
    [InlineData("analyse FILE", "no command 'analyse'")]
    [InlineData("analyze", "analyze --help")]
    [InlineData("analyze missing.csv", "missing.csv")]
    [InlineData("analyze FILE --sigal x", "no option --sigal")]
    [InlineData("analyze --fast", "no option --fast")]
    [InlineData("analyze FILE --second-signal y", "--signal")]
    [InlineData("phase FILE", "x (1), y (2), I (3)")]
    [InlineData("phase FILE --signal @z", "no channel '@z'")]
    [InlineData("phase FILE --rate 2,5", "--rate needs a number above zero")]
    [InlineData("phase FILE --rate NaN", "--rate needs")]
    [InlineData("phase FILE --period -1", "--period needs")]
    [InlineData("phase FILE --grid 0", "from 8 to 16384")]
    [InlineData("phase FILE --time-unit parsec", "a unit of time")]
    [InlineData("phase FILE --method magic", "one of auto, threshold")]
    [InlineData("phase FILE --method plane", "--second-signal")]
    [InlineData("phase FILE --method hilbert --threshold 1", "for the method threshold")]
    [InlineData("phase FILE --events FILE --origin rise", "does not go with --events")]
    [InlineData("prc", "Give the recording's file")]
    [InlineData("prc FILE --trials FILE", "not both")]
    [InlineData("prc FILE --estimator direct --harmonics 3", "for the estimator regression")]
    public void A_wrong_call_is_exit_2_with_its_remedy_and_writes_nothing(string words, string complaint)
    {
        var call = Call.Of([.. words.Split(' ').Select(word => word == "FILE" ? _recording : word), "--out", Out]);

        Assert.Equal((2, ""), (call.Code, call.Output));
        Assert.Contains(complaint, call.Error);
        Assert.DoesNotContain("   at ", call.Error);
        Assert.False(Directory.Exists(Out));
    }

    [Fact]
    public void A_name_cannot_send_control_codes_to_the_terminal()
    {
        string path = _folder.Write("b.csv", Lab.Csv(("a\u001b]0;b\u009b", _lab.Wave(_lab.Phase()))));

        Call[] calls = [Call.Of("inspect", path), Call.Of("analyze", path, "--out", Out),
            Call.Of("phase", path, "--signal", "\u001b[2J", "--out", Out)];

        Assert.All(calls,
            call => Assert.DoesNotContain(call.Output + call.Error, letter => char.IsControl(letter) && letter != '\n'));
        Assert.Contains("\uFFFD[2J", calls[2].Error);
    }
}
