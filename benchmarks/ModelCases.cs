using System.Diagnostics;
using PhaseFit.Forward;
using PhaseFit.Support;

namespace PhaseFit.Benchmarks;

/// <summary>The reduction of the FitzHugh-Nagumo model, in process and as a command, and of large stiff models.</summary>
internal static class ModelCases
{
    private const string Model = "fitzhugh-nagumo";

    public static IReadOnlyList<(string Name, Func<ScratchFolder, Cost> Measure)> All { get; } =
    [
        ("reduce-in-process", _ => Reduce()),
        ("phase-map-200x200", _ => Map()),
        ("reduce-command", folder => Command.Measure(folder, "reduce", Model)),
        ("reduce-pacemaker-200", folder => Command.Measure(folder, "reduce", folder.Write("cell.ode", LargeModels.Pacemaker))),
        ("reduce-clock-199", folder => Command.Measure(folder, "reduce", folder.Write("clock.ode", LargeModels.Clock))),
    ];

    private static Cost Reduce()
    {
        var model = OdeModel.BuiltIn(Model);
        return Best(runs: 500, () => new AdjointMethod().Reduce(model));
    }

    private static Cost Map()
    {
        var reduction = new AdjointMethod().Reduce(OdeModel.BuiltIn(Model));
        var grid = new PhaseGrid { Points = 200 };
        return Best(runs: 3, () => reduction.Map(grid));
    }

    private static Cost Best(int runs, Action work) => new(Enumerable.Range(0, runs).Min(_ =>
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }), Megabytes: 0);
}
