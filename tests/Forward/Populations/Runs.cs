using PhaseFit.Forward.Populations;

namespace PhaseFit.Forward.Tests.Populations;

/// <summary>Runs that end when their test is cancelled.</summary>
internal static class Runs
{
    public static PopulationRun On(this PopulationSimulator simulator, Population population, int threads = 2) =>
        simulator.Run(population, threads, null, TestContext.Current.CancellationToken);
}
