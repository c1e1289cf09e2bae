using System.CommandLine;
using System.Globalization;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Options;

/// <summary>The values with colons that several predictions take. Each is null where its option was not given.</summary>
internal static class PredictionValues
{
    private const int MostTurns = 12;

    public static Ratio? Ratio(this ValueOption option, ParseResult call) => option.Text(call) is not { } text ? null
        : Array.ConvertAll(text.Split(':'), part => int.TryParse(part, CultureInfo.InvariantCulture, out int turns) ? turns : 0)
            is [> 0 and <= MostTurns and var n, > 0 and <= MostTurns and var m]
        ? new(n, m)
        : throw option.Needs(Invariant($"two whole numbers from 1 to {MostTurns}, such as 1:2"), text);

    public static Sweep? SweepOf(this ValueOption option, ParseResult call, string what) =>
        option.Text(call) is not { } text ? null
        : Array.ConvertAll(text.Split(':'), ValueOption.NumberIn)
            is [{ } first, { } last, >= 2 and <= Sweep.MostCount and { } count]
            && double.IsInteger(count) && double.IsFinite(last - first) && first != last
        ? new(what, first, last, (int)count)
        : throw option.Needs(Invariant($"two ends and from 2 to {Sweep.MostCount} {what}s, such as 0:3:16"), text);
}
