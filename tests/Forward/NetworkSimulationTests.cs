using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Lab;

namespace PhaseFit.Forward.Tests;

public class NetworkSimulationTests
{
    private static PeriodicCurve Sine(double size) => new(Angle.Tabulate(256, phi => -size * Math.Sin(phi)));

    [Fact]
    public void Cycle_lengths_have_the_spread_of_first_passages_although_steps_are_long()
    {
        var cycles = NetworkSimulation.Run(new([new("a", 5, diffusion: 0.2)], []), 20_000, seed: 1)[0].Cycles;

        double[] lengths = [.. cycles.Select(cycle => cycle.Length)];
        Assert.Equal(Math.Tau / 5, Statistics.Mean(lengths), 0.004);
        Assert.Equal(Math.Sqrt(2 * 0.2 * Math.Tau / 125), Statistics.StandardDeviation(lengths), 0.003);
    }

    [Fact]
    public void A_driven_phase_slips_at_the_rate_of_Adlers_equation()
    {
        var phases = NetworkSimulation.Run(new([new("a", 6), new("b", 6.5)], [new("a", "b", Sine(0.3))]), 3000, seed: 1);

        Assert.Equal(0.4, phases[1].Omega - phases[0].Omega, 0.002);
    }

    [Fact]
    public void A_link_locks_at_its_ratio_and_its_phase_difference()
    {
        var model = new NetworkModel([new("a", 3), new("b", 6.1)], [new("a", "b", Sine(0.2)) { Ratio = new(2, 1) }]);

        var phases = NetworkSimulation.Run(model, 200, seed: 1, start: [0, 1]);

        Assert.Equal(0, phases[0].Cycles[0].Start);
        Assert.Equal(Math.Asin(0.5), Angle.WrapSigned(phases[1].At(190) - 2 * phases[0].At(190)), 1e-3);
    }
}
