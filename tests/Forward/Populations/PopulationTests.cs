using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Populations;

namespace PhaseFit.Forward.Tests.Populations;

public sealed class PopulationTests
{
    [Theory]
    [InlineData(2, 0)]
    [InlineData(4, 0.6)]
    public void Lorentzian_frequencies_give_the_closed_form(double strength, double lag)
    {
        var population =
            new Population(5000, Frequencies.Lorentzian(0.5, 1)) { Strength = strength, Law = CouplingLaw.Sakaguchi(lag) };
        var study = new PopulationStudy(population, new() { Duration = 50 }, null);
        double threshold = 2 * 0.5 / Math.Cos(lag), exact = Math.Sqrt(1 - threshold / strength);
        Assert.Equal(exact, study.Run.OrderParameter, 0.005);
        Assert.Equal(exact, MeanFieldTheory.OrderParameter(population)!.Value, 0.001);
        Assert.Equal(exact, study.Course[^1], 1e-6);
        Assert.Equal(threshold, study.Threshold!.Value.Value, 1e-4);
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void Gaussian_frequencies_synchronise_above_two_over_pi_g()
    {
        var population = new Population(5000, Frequencies.Gaussian(1, 0));
        double exact = 2 / (Math.PI / Math.Sqrt(Math.Tau));
        Assert.Equal(exact, MeanFieldTheory.Threshold(population)!.Value.Value, 1e-6);
        Assert.InRange(Order(population with { Strength = 0.85 * exact }), 0, 0.08);
        var above = population with { Strength = 1.15 * exact };
        Assert.Equal(MeanFieldTheory.OrderParameter(above)!.Value, Order(above), 0.01);
    }

    [Fact]
    public void Uniform_frequencies_jump_to_a_quarter_of_pi()
    {
        var population = new Population(2000, Frequencies.Uniform(1, 0));
        Assert.Equal(4 / Math.PI, MeanFieldTheory.Threshold(population)!.Value.Value, 1e-9);
        Assert.Equal(0, MeanFieldTheory.OrderParameter(population with { Strength = 0.99 * 4 / Math.PI }));
        Assert.InRange(
            MeanFieldTheory.OrderParameter(population with { Strength = 1.005 * 4 / Math.PI })!.Value, Math.PI / 4, 0.81);
        Assert.InRange(Order(population with { Strength = 1.03 * 4 / Math.PI }, StartingPhases.Together), Math.PI / 4, 0.85);
    }

    [Fact]
    public void Bimodal_frequencies_show_hysteresis()
    {
        var population = new Population(10_000, Frequencies.Bimodal(0.5, 0.5, 0));
        var sweep = new StrengthSweep(population, new() { Duration = 100 }, [1.5, 1.87, 2.4], null);
        Assert.Equal(2, MeanFieldTheory.Threshold(population)!.Value.Value, 1e-3);
        Assert.Equal([1.87], sweep.Bistable);
        Assert.All(sweep.Points, point => Assert.Equal(point.FlowTogether, point.Together, 0.02));
    }

    [Fact]
    public void Noisy_identical_oscillators_settle_on_the_von_Mises_density()
    {
        var study = new PopulationStudy(
            new(3000, Frequencies.Identical(1)) { Strength = 2, Diffusion = 0.5 }, new() { Duration = 50 }, null);

        // R = I₁(KR/D) / I₀(KR/D).
        double order = study.Course[^1], x = 2 * order / 0.5, norm = MathNet.Numerics.SpecialFunctions.BesselI0(x);
        Assert.Equal(MathNet.Numerics.SpecialFunctions.BesselI1(x) / norm, order, 1e-6);
        Known.AssertCurve(phase => Math.Exp(x * Math.Cos(phase)) / (Math.Tau * norm), study.Density!.Value, 1e-5);
        Assert.Equal(order, study.Run.OrderParameter, 0.005);
        Assert.Equal(1, study.Threshold!.Value.Value, 1e-9);
    }

    [Fact]
    public void Any_gamma_with_noise_follows_the_Fokker_Planck_equation()
    {
        var law = CouplingLaw.OfSeries([0.3, -1, -0.4, -0.5, 0, 0.2]);
        var study = new PopulationStudy(
            new(3000, Frequencies.Identical(1)) { Law = law, Diffusion = 0.3 }, new() { Duration = 80 }, null);
        Assert.InRange(study.Course[^1], 0.5, 1);
        Assert.Equal(study.Course[^1], study.Run.OrderParameter, 0.01);
    }

    [Fact]
    public void Winfree_oscillators_follow_their_average_when_weak_and_stop_when_strong()
    {
        var population = new Population(2000, Frequencies.Lorentzian(0.01, 1)) { Law = CouplingLaw.Winfree, Strength = 0.08 };
        Assert.Equal(Math.Sqrt(0.5), new PopulationSimulator { Duration = 800 }.On(population).OrderParameter, 0.02);
        var still = new PopulationSimulator().On(new(16, Frequencies.Identical(1)) { Law = CouplingLaw.Winfree, Strength = 1 });
        Assert.All(still.Phases, phase => Assert.Equal(1, Math.Sin(phase) * (1 + Math.Cos(phase)), 1e-4));
    }

    [Fact]
    public void A_delay_slows_the_common_frequency()
    {
        var run = new PopulationSimulator().On(new(50, Frequencies.Identical(1)) { Strength = 0.5, Delay = 0.7 });
        Assert.All(run.Frequencies, frequency => Assert.Equal(1 - 0.5 * Math.Sin(0.7 * frequency), frequency, 1e-4));
    }

    [Fact]
    public void The_steps_are_of_fourth_order()
    {
        var population =
            new Population(20, Frequencies.Uniform(1, 0)) { Law = CouplingLaw.OfSeries([0.5, -1, 0.3]), Strength = 2 };
        double[][] ends = Array.ConvertAll(
            [0.25, 0.125, 0.01], step => new PopulationSimulator { Duration = 3, Step = step }.On(population).Phases.ToArray());
        double Error(int k) => ends[k].Zip(ends[2], (one, other) => Math.Abs(Angle.WrapSigned(one - other))).Max();
        Assert.InRange(Error(0) / Error(1), 11, 24);
    }

    [Fact]
    public void The_numbers_do_not_depend_on_the_threads()
    {
        const int Nodes = 50_001;
        var frequencies = Frequencies.Gaussian(1, 0);
        var simulator = new PopulationSimulator { Duration = 0.1, Step = 0.02 };
        Population[] populations =
        [
            new(Nodes, frequencies),
            new(Graphs.Random(Nodes, 4, 1), frequencies),
            Population.OnNonlocalRing(Nodes, frequencies, 4),
        ];
        Assert.All(populations, population => Assert.Equal(
            simulator.On(population with { Diffusion = 0.1 }, threads: 1).Phases.AsSpan(),
            simulator.On(population with { Diffusion = 0.1 }, threads: 3).Phases.AsSpan()));
    }

    [Fact]
    public void A_long_step_is_warned_of_and_a_run_too_large_is_refused()
    {
        var run = new PopulationSimulator { Duration = 10, Step = 0.5 }.On(new(100, Frequencies.Gaussian(5, 0)));
        Assert.Equal("long-step", Assert.Single(run.Warnings).Code);
        var ring = Population.OnNonlocalRing(1_000_000, Frequencies.Identical(1), 4) with { Delay = 1e5 };
        Assert.Contains("GB of memory", Assert.Throws<InputException>(() => new PopulationSimulator().On(ring)).Message);
    }

    private static double Order(Population population, StartingPhases start = StartingPhases.Scattered) =>
        new PopulationSimulator { Duration = 120, Start = start }.On(population).OrderParameter;
}
