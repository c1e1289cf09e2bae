using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Numerics;
using static PhaseFit.Forward.Tests.Known;

namespace PhaseFit.Forward.Tests;

public class CollectiveTests
{
    private static readonly Reduction StuartLandau = BuiltIn("stuart-landau", 8);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void A_locked_network_agrees_with_kicks_node_by_node()
    {
        var ensemble = new Ensemble([new("a"), new("b") { Detuning = 0.03 }, new("c") { Heterogeneity = "y' = x/50" }],
            [new("a", "b", Strength.Raw(0.3)), new("b", "a", Strength.Raw(0.1)), new("b", "c", Strength.Raw(0.2))]);
        var network = new LockedNetworkMethod(ensemble)
            .Reduce(new AdjointMethod { Grid = 8 }.Reduce(Model(VanDerPol), Token), Token);
        var whole = new AdjointMethod { Grid = 8 }.Reduce(Model("f(x,y)=(1-x^2)*y-x; a'=p+.1*(b-a); p'=f(a,p); "
            + "b'=1.03*q+.3*(a-b); q'=1.03*f(b,q); c'=r+.2*(b-c); r'=f(c,r)+c/50; init a=1,b=1,c=1"), Token);

        Assert.Equal(whole.Omega, network.Omega, 1e-9);
        foreach (var node in network.Nodes.Take(2))
            AssertTable(node.Z.Value, [.. whole.Kick(node.Name, 1e-3, Token).Shift.Select(shift => shift / 1e-3)], 0.01);
        Assert.Equal(1, network.Nodes.Sum(node => node.Weight), 1e-8);
        Assert.Equal(0, network.Nodes[2].Weight, 1e-8);
    }

    [Fact]
    public void A_network_that_does_not_lock_is_unanswerable()
    {
        var method = new LockedNetworkMethod(
            new([new("a"), new("b") { Detuning = 0.31416 }], [new("a", "b", Strength.Raw(0.01))]));

        Assert.Contains("does not lock", Assert.Throws<UnanswerableException>(() => method.Reduce(StuartLandau, Token)).Message);
    }

    [Fact]
    public void A_noisy_population_agrees_with_kicks_of_its_members()
    {
        // Z = cos θ − sin θ, D = σ²/2, and Γ(φ) = K (cos φ − sin φ − 1)/2. Time is counted in units of 2/K, so D is 0.2.
        const double Kick = 0.05, Coupling = 0.02, Diffusion = 0.2;
        var population = new FokkerPlanckMethod(Coupling, Math.Sqrt(Coupling * Diffusion)).Reduce(StuartLandau, Token);
        double[] settled = Run(new double[10_000], seed: 2);
        double mean = Direction(settled);
        double[] shifts = Parallelism.Map(4, k => Angle.WrapSigned(After(k, Kick) - After(k, -Kick)) / (2 * Kick), Token);

        AssertTable(population.Z.Value[..4], shifts, 0.05);

        double After(int k, double size) => Direction(Run([.. settled.Select(phase => phase - mean + Math.Tau * k / 8)
            .Select(phase => phase + size * (Math.Cos(phase) - Math.Sin(phase)))], seed: 3));

        static double Direction(double[] phases) => Math.Atan2(phases.Sum(Math.Sin), phases.Sum(Math.Cos));

        static double[] Run(double[] phases, int seed)
        {
            const double Step = 0.025;
            var random = new RandomStream(seed);
            var units = Array.ConvertAll(phases, Math.SinCos);
            for (int step = 0; step < 240; step++)
            {
                double sin = units.Average(unit => unit.Sin), cos = units.Average(unit => unit.Cos);
                for (int i = 0; i < phases.Length; i++)
                {
                    phases[i] += Step * (units[i].Cos * (sin + cos) + units[i].Sin * (sin - cos))
                        + Math.Sqrt(24 * Diffusion * Step) * (random.Uniform() - 0.5);
                    units[i] = Math.SinCos(phases[i]);
                }
            }

            return phases;
        }
    }

    [Fact]
    public void A_population_of_full_oscillators_has_the_collective_Z_and_frequency()
    {
        const float Coupling = 0.02f, Noise = 0.075f, Kick = 0.1f;
        const int Parts = 8;
        var rhythm = new FokkerPlanckMethod(Coupling, Noise) { Coupling = "y' = y_source - y" }.Reduce(Reduce(VanDerPol), Token);
        var population = new NoisyPopulation(Coupling, Noise);
        int steps = (int)(-4 / rhythm.Exponent!.Value / NoisyPopulation.Step);
        double offset = AngleAfter([.. Enumerable.Range(-999, 999).Select(k => rhythm.Waveform.At(Turned(k)))]);
        population.Run(steps, seed: 1);
        double[] signal = population.Run(steps, seed: 2);
        double[] lags =
            [.. Enumerable.Range(1, Parts).Select(k => k * steps / Parts).Select(k => AngleAfter(signal[..k]) - Turned(k))];
        double drift = lags.Zip(lags[1..], (a, b) => Angle.WrapSigned(b - a)).Average() / (steps / Parts * NoisyPopulation.Step);
        List<double> predicted = [], measured = [];
        for (int k = 0; k < 5; k++)
        {
            signal = [.. signal, .. population.Run(7, seed: 10 + k)];
            double[] ends =
                Parallelism.Map(2, up => AngleAfter(population.Kicked(up == 1 ? Kick : -Kick).Run(steps, 3 + k)), Token);
            predicted.Add(rhythm.Z.At(AngleAfter(signal) - offset));
            measured.Add(Angle.WrapSigned(ends[1] - ends[0]) / (2 * Kick));
        }

        AssertTable(predicted, measured, 0.05);

        // The noise's own shift of the frequency is −0.0019.
        Assert.Equal(0, drift, 1e-4);

        double Turned(int count) => rhythm.Omega * count * NoisyPopulation.Step;

        double AngleAfter(double[] values) => NoisyPopulation.AngleAfter(values, rhythm.Omega);
    }

    [Theory]
    [InlineData(VanDerPol)]
    [InlineData("x'=y; y'=0.02*(1-x^2)*y-x; init x=2")]
    public void A_population_says_where_its_coupling_is_strong_for_the_period_or_the_attraction(string model) => Assert.Contains(
        new FokkerPlanckMethod(0.02, 0.06).Reduce(Reduce(model), Token).Warnings,
        warning => warning.Code == "strong-input");

    [Theory]
    [InlineData(0.2, "does not lock")]
    [InlineData(1e-4, "too narrow")]
    public void A_population_that_spreads_out_or_has_no_width_is_unanswerable(double noise, string reason) => Assert.Contains(
        reason, Assert.Throws<UnanswerableException>(() => new FokkerPlanckMethod(0.02, noise).Reduce(StuartLandau, Token))
            .Message);
}
