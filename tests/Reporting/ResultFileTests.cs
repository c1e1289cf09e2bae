using System.Text;
using System.Text.Json.Nodes;
using PhaseFit.Reporting.Json;
using PhaseFit.Support;
using PhaseFit.Validation;

namespace PhaseFit.Reporting.Tests;

public sealed class ResultFileTests : IDisposable
{
    private static readonly string Stored = Path.Combine(Repository.Root, "tests", "Reporting", "format-1.json");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_file_has_the_keys_of_the_contract()
    {
        var json = JsonNode.Parse(Json(new Example().Report().Result));

        Assert.Equal(1, (int)json["formatVersion"]);
        Assert.Equal(["version", "command", "options", "seed", "inputs"], json["provenance"].AsObject().Select(pair => pair.Key));
        Assert.Equal("pause", (string)json["warnings"][0]["code"]);
        var (oscillator, response) = (json["oscillators"][0], json["responses"][0]);
        Assert.Equal(("x", 26), ((string)oscillator["name"], (int)oscillator["cycles"]));
        Assert.Equal(Math.Tau, (double)oscillator["omega"], 12);
        Assert.Equal(1, (double)oscillator["waveform"]["value"][64], 12);
        Assert.Empty(oscillator["waveform"]["lower"].AsArray());
        Assert.Equal(("x", "drive"), ((string)response["oscillator"], (string)response["stimulus"]));
        Assert.Equal("detected", (string)response["verdict"]);
        Assert.Equal(0.9, (double)response["z"]["lower"][64], 12);
        Assert.Equal(1.1, (double)response["z"]["upper"][64], 12);
    }

    [Theory]
    [InlineData(Verdict.Detected, CheckOutcome.Passed)]
    [InlineData(Verdict.None, CheckOutcome.Doubtful)]
    [InlineData(Verdict.Unidentifiable, CheckOutcome.Skipped)]
    public void A_result_is_read_back_whole(Verdict verdict, CheckOutcome outcome)
    {
        using var culture = new CultureScope();
        var result = new Example { Name = "θ \"1\"\\\u001b", Verdict = verdict, Outcome = outcome }.Report().Result;

        var read = Result.Read(_folder.Write("result.json", Json(result)));

        Assert.Equal(Json(result), Json(read));
        Assert.Equal(result.Responses[0].Z.Upper.ToArray(), read.Responses[0].Z.Upper.ToArray());
        Assert.Equal((verdict, outcome), (read.Responses[0].Verdict, read.Responses[0].Checks[0].Outcome));
    }

    [Fact]
    public void A_stored_file_of_format_1_is_still_read()
    {
        var result = Result.Read(Stored);

        Assert.Equal(("x", 26), (result.Oscillators[0].Name, result.Oscillators[0].Cycles));
        Assert.Equal(1.1, result.Responses[0].Z.Upper[1]);
        Assert.Equal(0.75, result.Responses[0].Checks[0].Figures["explained"]);
        Assert.Null(result.Oscillators[1].Waveform);
    }

    [Fact]
    public void Every_key_of_format_1_is_still_written() =>
        Assert.Subset(Keys(JsonNode.Parse(Json(new Example().Report().Result))).ToHashSet(),
            Keys(JsonNode.Parse(File.ReadAllText(Stored))).ToHashSet());

    [Fact]
    public void Keys_of_a_later_version_are_ignored()
    {
        string path = _folder.Write("result.json",
            File.ReadAllText(Stored).Replace("\"picks\"", "\"later\": [{}], \"picks\""));

        Assert.Single(Result.Read(path).Responses);
    }

    [Theory]
    [InlineData("\"formatVersion\": 1", "\"formatVersion\": 2", "Update PhaseFit")]
    [InlineData("\"omega\"", "\"omegas\"", "'omega' is missing")]
    [InlineData("\"detected\"", "\"maybe\"", "'maybe' is not one of")]
    [InlineData("\"lower\": [-0.1, ", "\"lower\": [", "as many points")]
    [InlineData("\"files\"", "", "not a whole PhaseFit result")]
    public void A_newer_or_damaged_file_is_refused(string before, string after, string complaint)
    {
        string path = _folder.Write("result.json", File.ReadAllText(Stored).Replace(before, after));

        Assert.Contains(complaint, Assert.Throws<InputException>(() => Result.Read(path)).Message);
    }

    [Fact]
    public void A_missing_file_is_refused() => Assert.Throws<InputException>(() => Result.Read(_folder.PathOf("none.json")));

    private static string Json(Result result)
    {
        using var stream = new MemoryStream();
        ResultWriter.Write(result, [], stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static IEnumerable<string> Keys(JsonNode node) => node switch
    {
        JsonObject members =>
            members.SelectMany(member => Keys(member.Value).Select(key => $"{member.Key}.{key}").Append(member.Key)),
        JsonArray items => items.SelectMany(Keys),
        _ => [],
    };
}
