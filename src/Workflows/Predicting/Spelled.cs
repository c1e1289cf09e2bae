using System.Globalization;
using PhaseFit.Forward.Populations;
using PhaseFit.Ingest;

namespace PhaseFit.Workflows.Predicting;

/// <summary>
/// Reads a distribution or a graph as it is spelled: a name with its numbers after colons, or else a file's path.
/// </summary>
internal static class Spelled
{
    public const string Distributions =
        "identical, lorentzian:HALFWIDTH, gaussian:SD, uniform:HALFWIDTH, bimodal:HALFWIDTH:OFFSET";

    public const string Wirings =
        "all, scale-free:DEGREE, small-world:DEGREE:CHANCE, random:DEGREE, ring:DEGREE, lattice, nonlocal:DECAY";

    private static readonly string[] Words = [.. $"{Distributions}, {Wirings}".Split(", ").Select(form => form.Split(':')[0])];

    /// <summary>Whether it names a file. A file that is called like a distribution or a graph needs its ./ before it.</summary>
    public static bool IsFile(string? text) => text is not null && !Words.Contains(Parts(text).Name) && File.Exists(text);

    public static Frequencies Distribution(string text, double centre) => Parts(text) switch
    {
        ("identical", []) => Frequencies.Identical(centre),
        ("lorentzian", [> 0 and var width]) => Frequencies.Lorentzian(width, centre),
        ("gaussian", [> 0 and var deviation]) => Frequencies.Gaussian(deviation, centre),
        ("uniform", [> 0 and var width]) => Frequencies.Uniform(width, centre),
        ("bimodal", [> 0 and var width, > 0 and var offset]) => Frequencies.Bimodal(width, offset, centre),
        _ when IsFile(text) => Frequencies.Of(NumberColumns.Read(text, "one frequency in rad/s")[0]),
        _ => throw new InputException(
            $"--frequencies needs a file or one of {Distributions}, with numbers above zero; not '{text}'."),
    };

    /// <summary>The population on a standard graph, and how it is coupled in words.</summary>
    public static (Population Population, string Words) Wiring(string text, int nodes, Frequencies frequencies, int seed) =>
        Parts(text) switch
        {
            ("all", []) => (new(nodes, frequencies), "coupled all-to-all"),
            ("scale-free", [var degree]) when IsWhole(degree) =>
                (new(Graphs.ScaleFree(nodes, (int)degree, seed), frequencies), "on a scale-free graph"),
            ("small-world", [var degree, var chance]) when IsWhole(degree) =>
                (new(Graphs.SmallWorld(nodes, (int)degree, chance, seed), frequencies), "on a small-world graph"),
            ("random", [var degree]) => (new(Graphs.Random(nodes, degree, seed), frequencies), "on a random graph"),
            ("ring", [var degree]) when IsWhole(degree) => (new(Graphs.Ring(nodes, (int)degree), frequencies), "on a ring"),
            ("lattice", []) => (new(Graphs.Lattice(nodes), frequencies), "on a lattice"),
            ("nonlocal", [var decay]) => (Population.OnNonlocalRing(nodes, frequencies, decay), "on a nonlocal ring"),
            _ => throw new InputException($"--graph needs an edge list or one of {Wirings}; not '{text}'."),
        };

    private static bool IsWhole(double value) => double.IsInteger(value) && value is > 0 and < int.MaxValue;

    // What is not a finite number is NaN, which fits no pattern above and passes no check.
    private static (string Name, double[] Numbers) Parts(string text)
    {
        string[] parts = text.Split(':');
        return (parts[0].ToLowerInvariant(), Array.ConvertAll(parts[1..], part =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                ? value
                : double.NaN));
    }
}
