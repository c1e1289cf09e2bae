using System.Text.Json.Nodes;
using PhaseFit.Reporting;
using PhaseFit.Support;

namespace PhaseFit.Cli.Tests;

public sealed class PredictionCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_Z_fitted_from_a_simulated_recording_predicts_a_range_that_holds_the_full_models()
    {
        Run("lab", "simulate", "fitzhugh-nagumo", "--cycles", "300");
        Run("fit", "analyze", _folder.PathOf("lab/recording.csv"));
        Assert.Contains("What it predicts", File.ReadAllText(_folder.PathOf("fit/report.html")));
        var fitted = Run("fitted", "predict", "forcing", _folder.PathOf("fit"), "--amplitude", "0.01").Prediction!;
        var full = Run("full", "predict", "forcing", "fitzhugh-nagumo", "--amplitude", "0.01").Prediction!;
        var width = fitted.Quantities["width"].Predicted;
        Assert.InRange(full.Quantities["width"].Simulated!.Value.Value, width.Lower, width.Upper);
        Assert.InRange(width.Upper / width.Lower, 1.001, 1.4);
        Assert.Equal((false, true), (fitted.IsFullModel, full.IsFullModel));

        // A result from before the modes were stored still predicts; one without a finding does not.
        string old = Edited("fit", "responses", response => response.Remove("modes"));
        string[] codes = [.. Run("old", "predict", "impulses", old, "--size", "5").Warnings.Select(warning => warning.Code)];
        Assert.Superset(new HashSet<string> { "no-posterior", "strong-input", "outside-experiment" }, codes.ToHashSet());
        Assert.All(["none", "unidentifiable"], verdict =>
            Refused(
                3, $"'{verdict}'", "predict", "noise", Edited("fit", "responses", response => response["verdict"] = verdict)));
    }

    [Fact]
    public void A_folder_stands_for_its_result_and_a_reduction_points_back_to_its_model()
    {
        Run("fit", "analyze", Repository.Sample("led-pulses.csv"));
        Run("model", "reduce", "stuart-landau");

        Assert.NotNull(Run("lab", "simulate", _folder.PathOf("fit"), "--cycles", "30").Simulation);
        Refused(3, "Give the model itself", "predict", "forcing", _folder.PathOf("model"));
    }

    [Fact]
    public void A_fitted_pair_predicts_its_own_slips_and_runs_as_a_network()
    {
        var fit = Run("fit", "coupling", Repository.Sample("led-pair.csv"));
        Assert.All(fit.Couplings, link => Assert.Equal(link.Verdict == Core.Verdict.Detected, link.Modes.Count > 0));
        var slip = Run("pair", "predict", "pair", _folder.PathOf("fit")).Prediction!.Quantities["slipFrequency"].Predicted;
        Assert.InRange(fit.Oscillators[0].Omega - fit.Oscillators[1].Omega, slip.Lower, slip.Upper);
        var state = Run("tuned", "predict", "pair", _folder.PathOf("fit"), "--detuning", "0")
            .Prediction!.States.First(each => each.IsStable);
        Assert.InRange(state.Phase.Upper - state.Phase.Lower, 0.01, 1.5);

        Assert.InRange(Run("network", "network", _folder.PathOf("fit"), "--strength", "10").Network!.OrderParameter, 0.9, 1);
        var threshold = Run("crowd", "network", _folder.PathOf("fit"), "--link", "A,B", "--frequencies", "lorentzian:0.01")
            .Network!.Threshold;
        Assert.True(threshold is { } found && found.Lower < found.Value && found.Value < found.Upper);
        Refused(3, "'none'", "network", _folder.PathOf("fit"), "--link", "B,A");
        Refused(3, "'unidentifiable'", "predict", "pair", Edited("fit", "couplings", link => link["verdict"] = "unidentifiable"));
    }

    [Fact]
    public void The_plain_network_is_Kuramotos_model()
    {
        var result =
            Run("out", "network --nodes 3000 --frequencies lorentzian:0.5 --strength 2 --duration 60 --step 0.02".Split(' '));
        Assert.Equal(Math.Sqrt(0.5), result.Network!.OrderParameter, 0.01);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Two_clusters_show_in_the_even_order_parameters()
    {
        var orders = Run("out", "network", "--gamma", "0,0,0,-1").Network!.OrderParameters;
        Assert.All(orders, (order, i) => Assert.Equal(i % 2, order, 0.1));
        Assert.Contains("clusters 1/2 of a turn apart", File.ReadAllText(_folder.PathOf("out/report.html")));
    }

    [Fact]
    public void A_network_of_equations_is_simulated_in_full_on_request()
    {
        string call = "network stuart-landau --nodes 9 --graph ring:2 --strength 0.02 --delay 0.2 --duration 100 --dynamics full";
        var network = Run("out", call.Split(' ')).Network!;
        Assert.All(network.FullOrderParameters.Take(2), (order, i) => Assert.Equal(network.OrderParameters[i], order, 0.05));
        Assert.NotEmpty(network.FullOrderParameters);
    }

    [Fact]
    public void Files_give_the_links_and_the_frequencies_and_names_stay_text()
    {
        string links = _folder.Write("links.csv", "# a chain\ntarget,source,weight\n=B,<A>,2\nC,=B,2\n");
        Run("out", "network", "--graph", links, "--frequencies", _folder.Write("omega.txt", "omega\n1\n1.2\n1.4\n"));
        string[][] rows = [.. File.ReadLines(_folder.PathOf("out/nodes.csv")).Skip(1).Select(line => line.Split(','))];
        Assert.Equal(["<A>", "'=B", "C"], rows.Select(row => row[0]));
        Assert.All(rows, row => Assert.Equal(1, double.Parse(row[3], System.Globalization.CultureInfo.InvariantCulture), 1e-4));
    }

    [Theory]
    [InlineData("a b\nb\n", "line 2")]
    [InlineData("a,b,1\n\nb,c,heavy\n", "line 3")]
    [InlineData("a,b,1,-1\n", "line 1")]
    [InlineData("source,target,colour\n", "line 1")]
    [InlineData("# nothing\n", "no link")]
    public void A_bad_edge_list_is_refused_with_its_line(string text, string complaint) =>
        Refused(2, complaint, "network", "--graph", _folder.Write("links.txt", text));

    [Theory]
    [InlineData(2, "network --frequencies cauchy:1", "lorentzian:HALFWIDTH")]
    [InlineData(2, "network --graph lattice --nodes 10", "square")]
    [InlineData(2, "network --graph ring:3", "even")]
    [InlineData(2, "network --strength 100 --step 1", "far too long")]
    [InlineData(2, "network --nodes 1000000000 --graph random:1000", "GB of memory")]
    [InlineData(2, "predict forcing stuart-landau --ratio 2:4", "lowest terms")]
    [InlineData(2, "network --dynamics full", "no equations")]
    [InlineData(2, "network stuart-landau --dynamics full --nodes 600", "--nodes")]
    [InlineData(2, "predict pair stuart-landau --ratio 2:4", "lowest terms")]
    [InlineData(2, "predict noise stuart-landau --telegraph", "--correlation-time")]
    [InlineData(3, "predict forcing stuart-landau --amplitude 50", "Weaken")]
    public void A_wrong_call_names_its_remedy(int code, string call, string complaint) =>
        Refused(code, complaint, call.Split(' '));

    private Result Run(string folder, params string[] arguments)
    {
        var call = Call.Of([.. arguments, "--out", _folder.PathOf(folder)]);
        Assert.True(call.Code == 0, call.Error);
        return Result.Read(_folder.PathOf($"{folder}/result.json"));
    }

    private void Refused(int code, string complaint, params string[] arguments)
    {
        var call = Call.Of([.. arguments, "--out", _folder.PathOf("refused")]);
        Assert.Contains(complaint, call.Error);
        Assert.Equal(code, call.Code);
    }

    private string Edited(string folder, string list, Action<JsonObject> edit)
    {
        var result = JsonNode.Parse(File.ReadAllText(_folder.PathOf($"{folder}/result.json")))!;
        edit(result[list]![0]!.AsObject());
        return _folder.Write("edited.json", result.ToJsonString());
    }
}
