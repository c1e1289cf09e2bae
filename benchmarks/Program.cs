using PhaseFit.Benchmarks;
using PhaseFit.Support;

// Arguments are prefixes of the cases' names; none runs all.
Console.WriteLine($"| Case | Time | Peak memory |{Environment.NewLine}|---|---|---|");
foreach (var (name, measure) in Cases.All.Where(each =>
    args.Length == 0 || args.Any(prefix => each.Name.StartsWith(prefix, StringComparison.Ordinal))))
{
    using var folder = new ScratchFolder();
    var (seconds, megabytes) = measure(folder);
    Console.WriteLine($"| `{name}` | {(seconds < 0.1 ? $"{1000 * seconds:F1} ms" : $"{seconds:F2} s")} | "
        + $"{(megabytes > 0 ? $"{megabytes:F0} MB" : "")} |");
}
