using PhaseFit.Reporting;
using PhaseFit.Reporting.Json;
using PhaseFit.Support;
using PhaseFit.Validation;

namespace PhaseFit.Cli.Tests;

public sealed class ModelCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_printed_model_reduces_as_a_file_with_all_that_was_asked_for()
    {
        string path = _folder.Write("mine.ode", Call.Of("models", "stuart-landau").Output);

        var reduction = Run("out", "reduce", path, "--set", "alpha=3", "--set", "beta=-1", "--grid", "32", "--kicks", "0.5,-1",
            "--heterogeneity", "x' = -0.01*y; y' = 0.01*x", "--sweep", "alpha=1:2:3").Reduction;

        Assert.Equal(Math.Tau / 4, reduction.Period, 1e-10);
        Assert.Equal(1, reduction.Variables[0].Z.Value[0], 1e-8);
        Assert.Equal(0.01, reduction.FrequencyShift.Value, 1e-8);
        Assert.Equal(Math.Log(1.5), reduction.Kicks[0].Shift[0], 1e-5);
        Assert.Equal([2, 2.5, 3], reduction.Sweep.Select(point => Math.Round(Math.Tau / point.Period.Value, 8)));
        Assert.Contains("isochrons.svg", Directory.GetFiles(_folder.PathOf("out")).Select(Path.GetFileName));
    }

    [Fact]
    public void A_simulated_recording_is_analysed_and_only_its_own_model_agrees()
    {
        var truth = Run("lab", "simulate", "morris-lecar", "--cycles", "300", "--samples-per-cycle", "100.6").Simulation;
        var fit = Run("fit", "analyze", _folder.PathOf("lab/recording.csv"));

        var right = Run("right", "validate", "morris-lecar", "--fit", _folder.PathOf("fit")).Validation.Comparisons[0].Comparison;
        var wrong = Run("wrong", "validate", "hodgkin-huxley", "--fit", _folder.PathOf("fit/result.json")).Validation;
        var again = Run("again", "simulate", _folder.PathOf("fit/result.json"), "--cycles", "20").Simulation;

        Assert.Equal(truth.Network.Nodes[0].Omega, fit.Oscillators[0].Omega, 1e-3);
        Assert.Equal(Agreement.Agrees, right.Agreement);
        Assert.Equal(1, right.Gain, 0.1);
        Assert.Equal(Agreement.Disagrees, wrong.Comparisons[0].Comparison.Agreement);
        Assert.Equal(fit.Responses[0].Omega, again.Network.Nodes[0].Omega);
    }

    [Fact]
    public void A_simulated_network_gives_its_link_back()
    {
        Run("lab", "simulate", "van-der-pol", "--detunings", "0,0.03", "--links", "2to1=0.06", "--samples-per-cycle", "40.6");
        var fit = Run("fit", "coupling", _folder.PathOf("lab/recording.csv"));

        var compared = Assert.Single(
            Run("out", "validate", "van-der-pol", "--fit", _folder.PathOf("fit")).Validation.Comparisons);

        Assert.Equal(("x2", "x1", Agreement.Agrees), (compared.Source, compared.Target, compared.Comparison.Agreement));
        Assert.Single(fit.ToNetworkModel().Links);
    }

    [Fact]
    public void A_round_trip_is_stored_and_read_back()
    {
        var trip = Run("out", "validate", "stuart-landau", "--strengths", "0.0001,0.1", "--seeds", "2", "--cycles",
            "100").Validation;

        Assert.Equal([0, 2], trip.RoundTrip.Select(point => point.Detected));
        Assert.InRange(trip.RoundTrip[1].Error.Value, 0, 0.2);
    }

    [Fact]
    public void A_mistake_in_the_equations_is_shown_with_a_caret()
    {
        var call = Call.Of("reduce", _folder.Write("bad.ode", "x'=y\ny'=-xx\n"), "--out", _folder.PathOf("out"));

        Assert.Equal(2, call.Code);
        Assert.Contains("\n  y'=-xx\n      ^\n", call.Error);
    }

    [Theory]
    [InlineData(3, "reduce", "fitzhugh-nagumo", "--set", "I=0")]
    [InlineData(2, "reduce", "fitzhugh-nagumo", "--set", "I")]
    [InlineData(2, "reduce", "fitzhugh-nagumo", "--set", "nothing=1")]
    [InlineData(2, "reduce", "fitzhugh-nagumo", "--sweep", "I=0:1")]
    [InlineData(2, "reduce", "fitzhugh")]
    [InlineData(2, "reduce", "absent.ode")]
    [InlineData(2, "simulate", "van-der-pol", "--links", "1to2")]
    [InlineData(2, "simulate", "van-der-pol", "--pulse-width", "0.1")]
    [InlineData(2, "simulate", "van-der-pol", "--cycles", "1e11")]
    [InlineData(2, "validate", "result.json")]
    [InlineData(2, "validate", "van-der-pol", "--gain", "2")]
    public void A_wrong_call_or_a_model_without_a_cycle_is_refused(int code, params string[] arguments) =>
        Assert.Equal(code, Call.Of([.. arguments, "--out", _folder.PathOf("out")]).Code);

    // Every result must also come back from its file unchanged.
    private Result Run(string folder, params string[] arguments)
    {
        var call = Call.Of([.. arguments, "--out", _folder.PathOf(folder)]);
        Assert.True(call.Code == 0, call.Error);
        string path = _folder.PathOf($"{folder}/result.json");
        var result = Result.Read(path);
        using var again = new MemoryStream();
        ResultWriter.Write(result, ResultReader.FilesIn(_folder.PathOf(folder)).Skip(1), again);
        Assert.Equal(File.ReadAllBytes(path), again.ToArray());
        return result;
    }
}
