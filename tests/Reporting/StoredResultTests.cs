using System.Text.Json.Nodes;
using PhaseFit.Reporting.Json;
using PhaseFit.Support;

namespace PhaseFit.Reporting.Tests;

/// <summary>Results as the commands stored them in format 1. They stand for users' files, so they are never rewritten.</summary>
public class StoredResultTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Reporting", "stored-1");

    public static TheoryData<string> Names => [.. Directory.GetFiles(Folder).Select(Path.GetFileName).Order()];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_stored_result_opens_whole(string name)
    {
        var stored = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, name)));
        using var written = new MemoryStream();

        ResultWriter.Write(Result.Read(Path.Combine(Folder, name)), [.. stored["files"].AsArray().GetValues<string>()], written);

        Assert.Empty(Leaves(stored).Except(Leaves(JsonNode.Parse(written.ToArray()))));
    }

    private static IEnumerable<string> Leaves(JsonNode node) => node switch
    {
        null => [],
        JsonObject members => members.SelectMany(member => Leaves(member.Value)),
        JsonArray items => items.SelectMany(Leaves),
        _ => [$"{node.GetPath()} = {node.ToJsonString()}"],
    };
}
