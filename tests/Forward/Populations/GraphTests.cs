using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Populations;

namespace PhaseFit.Forward.Tests.Populations;

public sealed class GraphTests
{
    private static readonly Frequencies Identical = Frequencies.Identical(1);

    private static readonly CouplingLaw Lopsided = CouplingLaw.OfSeries([0.4, -1, 0.2, 0.3]);

    [Fact]
    public void Standard_graphs_are_simple_and_have_their_degree()
    {
        Topology[] graphs =
            [Graphs.Ring(900, 10), Graphs.Random(900, 10, 1), Graphs.ScaleFree(900, 10, 1), Graphs.SmallWorld(900, 10, 0.3, 1)];
        Assert.All(graphs, graph =>
        {
            Assert.Equal(10, (double)graph.Links / graph.Nodes, 0.4);
            Assert.All(Enumerable.Range(0, graph.Nodes), node =>
            {
                int[] sources = [node, .. graph.Sources[graph.Offsets[node]..graph.Offsets[node + 1]]];
                Assert.Equal(sources.Length, sources.Distinct().Count());
            });
        });
        Assert.InRange(Enumerable.Range(0, 900).Max(graphs[2].Degree), 60, 300);
        Assert.Equal(4 * 30 * 29, Graphs.Lattice(900).Links);
    }

    [Fact]
    public void On_a_scale_free_graph_phase_follows_degree_as_the_mean_field_says()
    {
        var graph = Graphs.ScaleFree(1000, 20, seed: 1);
        var study = new PopulationStudy(
            new(graph, Identical) { Law = CouplingLaw.Sakaguchi(-0.5), Strength = 0.5 }, new() { Duration = 10 }, null);
        double[] phases = study.RelativePhases();
        var groups =
            Enumerable.Range(0, 1000).GroupBy(graph.Degree, node => phases[node]).Where(group => group.Count() >= 8).ToList();
        Assert.All(groups,
            group => Assert.Equal(study.Theory!.LockedPhase(study.Steady!.Value, 0.5, group.Key, 0), group.Average(), 0.1));
        Assert.InRange(groups.Max(group => group.Average()) - groups.Min(group => group.Average()), 0.5, 2);
    }

    [Fact]
    public void The_threshold_on_a_graph_falls_with_its_degree_unless_that_is_divided_out()
    {
        var population = new Population(Graphs.Random(600, 60, 1), Frequencies.Lorentzian(0.5, 0)) { Strength = 2.0 / 60 };
        Assert.Equal(1.0 / 61, MeanFieldTheory.Threshold(population)!.Value.Value, 5e-4);
        var divided = population with { DividesByDegree = true, Strength = 2 };
        Assert.Equal(1, MeanFieldTheory.Threshold(divided)!.Value.Value, 1e-6);
        Assert.All([population, divided], each => Assert.Equal(
            MeanFieldTheory.OrderParameter(each)!.Value,
            new PopulationSimulator { Duration = 30 }.On(each).OrderParameter, 0.03));
    }

    [Theory]
    [InlineData(21, 0, 0)]
    [InlineData(21, 4, 0)]
    [InlineData(20, 4, 0.3)]
    public void The_fast_couplings_equal_their_graphs(int nodes, double decay, double delay)
    {
        double Kernel(int distance) => Math.Exp(-decay * Math.Min(distance, nodes - distance) / nodes);
        double total = Enumerable.Range(0, nodes).Sum(Kernel);
        var links = Enumerable.Range(0, nodes * nodes).Select(k =>
            new Edge(k / nodes, k % nodes, (float)(Kernel(Math.Abs(k / nodes - k % nodes)) / total), (float)delay));
        var frequencies = Frequencies.Of(Enumerable.Range(0, nodes).Select(k => Math.Sin(k)));
        var fast = decay == 0 ? new(nodes, frequencies) : Population.OnNonlocalRing(nodes, frequencies, decay);
        AssertSame(new(new Topology(nodes, links), frequencies) { Law = Lopsided }, fast with { Law = Lopsided, Delay = delay });
    }

    [Fact]
    public void A_link_acts_from_its_source_on_its_target_in_a_graph_and_in_a_fitted_network()
    {
        var gamma = new PeriodicCurve(Angle.Tabulate(4096, x => -Math.Sin(x + 0.3)));
        var graph = new Population(new Topology(2, [new(0, 1)]), Frequencies.Of([1, 1.5])) { Law = CouplingLaw.Of(gamma) };
        AssertSame(graph, new(new NetworkModel([new("A", 1), new("B", 1.5)], [new("A", "B", gamma)])));
        var run = new PopulationSimulator().On(graph);
        Assert.All(run.Frequencies, frequency => Assert.Equal(1, frequency, 1e-5));
        Assert.Equal(Math.Asin(0.5) - 0.3, Angle.WrapSigned(run.Phases[1] - run.Phases[0]), 1e-4);
    }

    [Fact]
    public void A_local_ring_settles_into_a_wave()
    {
        double[] twists = Array.ConvertAll([1, 2, 3, 4], seed =>
        {
            var run = new PopulationSimulator { Duration = 1000, Seed = seed }.On(new(Graphs.Ring(48, 2), Identical));
            double[] steps = [.. run.Phases.Select((phase, k) => Angle.WrapSigned(run.Phases[(k + 1) % 48] - phase))];
            Assert.All(steps, step => Assert.Equal(steps[0], step, 1e-3));
            return Math.Round(steps.Sum() / Math.Tau);
        });
        Assert.Contains(twists, twist => twist != 0);
    }

    [Fact]
    public void A_nonlocal_ring_holds_a_chimera()
    {
        var population = Population.OnNonlocalRing(256, Identical, 4) with { Law = CouplingLaw.Sakaguchi(1.457) };
        var run = new PopulationSimulator { Start = StartingPhases.Bump }.On(population);
        double slowest = run.Frequencies.Min();
        Assert.InRange(run.Frequencies.Count(frequency => frequency < slowest + 0.01), 40, 130);
        Assert.InRange(run.Frequencies.Max() - slowest, 0.3, 0.7);
    }

    private static void AssertSame(Population one, Population other)
    {
        var simulator = new PopulationSimulator { Duration = 4, Step = 0.05 };
        Assert.All(simulator.On(one).Phases.Zip(simulator.On(other).Phases), pair =>
            Assert.Equal(0, Angle.WrapSigned(pair.First - pair.Second), 1e-4));
    }
}
