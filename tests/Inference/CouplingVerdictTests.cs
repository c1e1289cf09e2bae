using PhaseFit.Support;

namespace PhaseFit.Inference.Tests;

/// <summary>Where a recording cannot tell, and how often the verdicts and bands are wrong.</summary>
public class CouplingVerdictTests(ITestOutputHelper output)
{
    [Fact]
    public void A_locked_pair_is_unidentifiable_but_gives_its_local_slopes()
    {
        // The lock is at sin φ = Δ / (k₁ + k₂), where each link has the slope −k cos φ.
        const double Forward = 0.12, Backward = 0.04;
        double lockedAt = Math.Asin(Math.Tau * 0.01 / (Forward + Backward));
        Influence[] links = [Influence.Sine(0, 1, Forward), Influence.Sine(1, 0, Backward)];
        var phases = new PhaseNetwork([1, 1.01], links) { TimingError = 0.004 }.Run(20_000, seed: 1);

        var fit = new BayesianCoupling().Fit([.. phases.Select(phase => new Phase(phase.Name, phase.Cycles.Skip(100)))]);

        Assert.All(fit.Couplings, coupling =>
            Assert.Equal((Verdict.Unidentifiable, false), (coupling.Verdict, coupling.Link.Gamma.HasBand)));
        Assert.Contains("locked", fit.Couplings[0].Reason);
        Assert.Equal(-Forward * Math.Cos(lockedAt), fit.Between("A", "B").LocalSlope.Value.Value, 0.02);
        Assert.Equal(-Backward * Math.Cos(lockedAt), fit.Between("B", "A").LocalSlope.Value.Value, 0.02);
        Assert.InRange(fit.Pairs[0].Visits.Count(share => share > 0), 1, 4);
        Assert.False(fit.Pairs[0].IsOneOscillator);
        Assert.Empty(fit.Model.Links);
    }

    [Fact]
    public void A_link_far_from_any_ratio_is_found_with_a_warning()
    {
        var fit = new BayesianCoupling().Fit(new PhaseNetwork([1.41, 1], Influence.Sine(0, 1, 0.1)).Run(600, seed: 1));

        Assert.Equal(("A → B", "ambiguous-ratio"), (Assert.Single(fit.Model.Links).Arrow, Assert.Single(fit.Warnings).Code));
    }

    [Fact]
    public void A_lock_at_2_to_1_is_unidentifiable()
    {
        var network = new PhaseNetwork([1, 2.005], new Influence(0, 1, (own, other, _) => -0.15 * Math.Sin(own - 2 * other)));

        var coupling = new BayesianCoupling().Fit(network.Run(800, seed: 1)).Between("A", "B");

        Assert.Equal((Verdict.Unidentifiable, new Ratio(2, 1)), (coupling.Verdict, coupling.Link.Ratio));
    }

    [Theory]
    [InlineData(0.0002, 0)]
    [InlineData(0.02, 0)]
    [InlineData(0.001, 0.01)]
    public void Two_views_of_one_oscillator_are_noticed(double timingError, double slowLag)
    {
        var (one, random) = (new PhaseNetwork([1]).Run(500, seed: 1)[0], new Random(2));
        double[] late = [.. one.Cycles.Select(cycle =>
            cycle.Start + 0.3 + timingError * random.NextNormal() + slowLag * Math.Sin(cycle.Start / 30))];

        var fit = new BayesianCoupling().Fit(one, new Phase("echo", late.Zip(late[1..], (start, end) => new Cycle(start, end))));

        Assert.True(fit.Pairs[0].IsOneOscillator);
        Assert.All(fit.Couplings, coupling => Assert.Equal(Verdict.Unidentifiable, coupling.Verdict));
        Assert.Equal("one-oscillator", Assert.Single(fit.Warnings).Code);
    }

    [Fact]
    public void Two_views_of_one_oscillator_get_one_answer_as_targets_and_one_stands_for_both_as_a_source()
    {
        var network = new PhaseNetwork([1, 1.04, 0.95], Influence.Sine(0, 1, 0.02), Influence.Sine(1, 2, 0.05));
        var (phases, random) = (network.Run(500, seed: 1), new Random(2));

        // A quarter of a cycle late, and timed so badly that the link would not show in it alone.
        double[] late = [.. phases[1].Cycles.Select(cycle => cycle.Start + 0.24 + 0.02 * random.NextNormal())];
        var echo = new Phase("echo", late.Zip(late[1..], (start, end) => new Cycle(start, end)));

        var fit = new BayesianCoupling().Fit([echo, .. phases]);

        Assert.Equal(["A → echo", "A → B", "B → C"], fit.Model.Links.Select(link => link.Arrow));
        var echoed = new PhaseOscillator(phase => -0.02 * Math.Sin(phase + Math.PI / 2));
        Assert.InRange(echoed.ErrorOf(fit.Between("A", "echo").Link.Gamma), 0, 0.3);
        Assert.Contains("B → C stands for both", fit.Between("echo", "C").Reason);
    }

    [Fact]
    public void An_oscillator_with_too_few_cycles_is_still_a_source()
    {
        var chest = new PhaseNetwork([0.093, 1.35], new Influence(0, 1, (_, breath, _) => 0.5 * Math.Sin(breath)));

        var fit = new BayesianCoupling().Fit(chest.Run(300, seed: 1));

        Assert.InRange(new PhaseOscillator(phase => -0.5 * Math.Sin(phase)).ErrorOf(fit.Between("A", "B").Link.Gamma), 0, 0.05);
        Assert.Equal(Verdict.Unidentifiable, fit.Between("B", "A").Verdict);
        Assert.Contains("needs 38 cycles, but 'A' has 2", fit.Between("B", "A").Reason);
    }

    [Fact]
    public void Sources_that_are_locked_to_each_other_cannot_be_told_apart()
    {
        var network = new PhaseNetwork([1, 1.002, 1.05], Influence.Sine(0, 1, 0.3), Influence.Sine(1, 2, 0.05));

        var fit = new BayesianCoupling().Fit(network.Run(800, seed: 1));

        Assert.Equal(Verdict.Unidentifiable, fit.Between("A", "C").Verdict);
        Assert.Contains("most with A", fit.Between("B", "C").Reason);
    }

    [Theory]
    [InlineData("bayes")]
    [InlineData("regression")]
    public void The_95_percent_band_holds_the_truth_about_that_often(string estimator)
    {
        var gamma = new PhaseOscillator(phase => -0.03 * Math.Sin(phase) + 0.012 * Math.Cos(2 * phase));
        var link = new Influence(0, 1, (own, other, _) => gamma.Z(own - other));
        var network = new PhaseNetwork([1, 1.015], link) { TimingError = 0.003 };
        var method = Estimators.CouplingsForManySeeds(estimator);

        double coverage = Enumerable.Range(1, 60).Average(seed =>
            gamma.CoverageOf(method.Fit(network.Run(500, seed)).Between("A", "B").Link.Gamma));

        output.WriteLine($"coverage {coverage:F3}");
        Assert.InRange(coverage, 0.88, 0.995);
    }

    // With a true rate of 0.5%, three or more of 60 come once in 300 tries. The last two kinds break the model on purpose.
    [Theory]
    [InlineData("bayes", "network")]
    [InlineData("regression", "network")]
    [InlineData("bayes", "shared drift")]
    [InlineData("bayes", "own drift, slow beat")]
    [InlineData("bayes", "shared forcing")]
    public void False_links_are_rare(string estimator, string kind)
    {
        int runsWithFalseLinks = Enumerable.Range(1, 60).Count(seed =>
        {
            var network = kind switch
            {
                "network" => new PhaseNetwork([1, 1.021, 0.968, 1.047], Influence.Sine(0, 1, 0.05)),
                "shared drift" => new([1, 1.02]) { Speed = (_, time) => 1 + 0.03 * Math.Sin(time / 45 + seed) },
                "shared forcing" => new([1, 1.02]) { Speed = (_, time) => 1 + 0.2 * Math.Sin(Math.Tau * 6.85 * time) },
                _ => new([1, 1.004])
                {
                    Speed = (node, time) => 1 + 0.003 * Math.Sin(time / (40 + 25 * node) + seed * (node + 1)),
                },
            };
            int seconds = kind == "network" ? 250 : 400;
            var links = Estimators.CouplingsForManySeeds(estimator).Fit(network.Run(seconds, seed)).Model.Links;
            return links.Any(link => kind != "network" || link.Arrow != "A → B");
        });

        output.WriteLine($"false alarms {runsWithFalseLinks}");
        Assert.InRange(runsWithFalseLinks, 0, 2);
    }
}
