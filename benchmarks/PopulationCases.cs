using PhaseFit.Support;

namespace PhaseFit.Benchmarks;

/// <summary>Populations and predictions. Each pair of sizes shows how the cost of a step grows.</summary>
internal static class PopulationCases
{
    private const string Lorentzian = "--frequencies lorentzian:0.5 --step 0.02";

    public static IReadOnlyList<(string Name, Func<ScratchFolder, Cost> Measure)> All { get; } =
    [
        Case("kuramoto-1e5-nodes-3000-steps", $"network --nodes 100000 --strength 2 --duration 60 {Lorentzian}"),
        Case("kuramoto-1e6-nodes-3000-steps", $"network --nodes 1000000 --strength 2 --duration 60 {Lorentzian}"),
        Case("4-harmonics-1e5-nodes-3000-steps",
            $"network --nodes 100000 --gamma 0,-2,0,0.2,0,0.1,0,0.1 --duration 60 {Lorentzian}"),
        Case("graph-1e6-links-50-steps", $"network --nodes 100000 --graph random:10 --duration 1 {Lorentzian}"),
        Case("graph-1e7-links-50-steps", $"network --nodes 1000000 --graph random:10 --duration 1 {Lorentzian}"),
        Case("nonlocal-1e5-nodes-50-steps", $"network --nodes 100000 --graph nonlocal:4 --duration 1 {Lorentzian}"),
        Case("nonlocal-1e6-nodes-50-steps", $"network --nodes 1000000 --graph nonlocal:4 --duration 1 {Lorentzian}"),
        Case("sweep-32-runs-of-1e4-nodes", $"network --nodes 10000 --sweep 0:3:16 --duration 60 {Lorentzian}"),
        Case("predict-forcing", "predict forcing fitzhugh-nagumo"),
        Case("predict-noise", "predict noise fitzhugh-nagumo"),
    ];

    private static (string, Func<ScratchFolder, Cost>) Case(string name, string call) =>
        (name, folder => Command.Measure(folder, call.Split(' ')));
}
