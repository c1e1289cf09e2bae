using System.CommandLine;
using System.Globalization;
using PhaseFit.Forward;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Options;

/// <summary>The options that make a network of copies of a model.</summary>
internal sealed class LinkOptions(double usualRadians)
{
    private readonly ValueOption _detunings =
        new("--detunings", "SHARE,…", "A network: one copy for each, faster by that share.");
    private readonly ValueOption _links =
        new("--links", "1to2[=RAD],…", Invariant($"Its links, with the largest shift in a cycle. [default: {usualRadians}]"));

    public IEnumerable<System.CommandLine.Option> All => [_detunings, _links];

    public double[] Detunings(ParseResult call) => _detunings.Numbers(call) ?? [];

    public Connection[] Links(ParseResult call) => [.. (_links.List(call) ?? []).Select(LinkIn)];

    private Connection LinkIn(string text)
    {
        string[] parts = text.Split(["to", "="], StringSplitOptions.TrimEntries);
        double? radians = parts.Length == 3 ? ValueOption.NumberIn(parts[2]) : parts.Length == 2 ? usualRadians : null;
        return radians is { } strength ? new(Member(parts[0]), Member(parts[1]), Strength.Radians(strength)) : throw Malformed();

        string Member(string number) =>
            int.TryParse(number, CultureInfo.InvariantCulture, out int value)
                ? ModelJob.MemberName(value)
                : throw Malformed();

        InputException Malformed() => _links.Needs("a source and a target by number, such as 1to2 or 1to2=0.05", text);
    }
}
