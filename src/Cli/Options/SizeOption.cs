using System.CommandLine;

namespace PhaseFit.Cli.Options;

/// <summary>Reads an amount of memory as Slurm spells it: a number with K, M, G or T, which are powers of 1,024.</summary>
internal static class SizeOption
{
    private const string Prefixes = "KMGT";

    public static long? Bytes(this ValueOption option, ParseResult call)
    {
        if (option.Text(call) is not { } text)
            return null;
        return text.ToUpperInvariant().TrimEnd('B').TrimEnd('I') is [.. var digits, var prefix] && Prefixes.Contains(prefix)
            && ValueOption.NumberIn(digits) * Math.Pow(1024, Prefixes.IndexOf(prefix) + 1) is >= 1 << 20 and < 1e18 and var bytes
            ? (long)bytes
            : throw option.Needs("a size with its unit, such as 500M or 8G", text);
    }
}
