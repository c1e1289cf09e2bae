using PhaseFit.Support;

namespace PhaseFit.Benchmarks;

/// <summary>Reductions of built-in models with resets, delays and space, and those beyond one phase.</summary>
internal static class SystemCases
{
    public static IReadOnlyList<(string Name, Func<ScratchFolder, Cost> Measure)> All { get; } =
    [
        Reduce("hybrid", "izhikevich"),
        Reduce("delay", "mackey-glass"),
        Reduce("amplitude-and-noise", "van-der-pol", "--amplitude", "--noise-strength", "0.1"),
        Reduce("slow-input", "van-der-pol", "--slow", "mu=1.5+sin(t/40)", "--duration", "250"),
        Reduce("locked-network", "van-der-pol", "--detunings", "0,0.002,0.004", "--links", "1to2,2to1,2to3,3to2"),
        Reduce("population", "stuart-landau", "--population", "0.02", "--noise-strength", "0.06"),
        Reduce("spot", "oscillating-spot"),
        Reduce("spiral-120x120", "pinned-spiral"),
    ];

    private static (string, Func<ScratchFolder, Cost>) Reduce(string name, params string[] arguments) =>
        ("reduce-" + name, folder => Command.Measure(folder, ["reduce", .. arguments]));
}
