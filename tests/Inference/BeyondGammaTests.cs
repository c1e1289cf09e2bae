using PhaseFit.Support;

namespace PhaseFit.Inference.Tests;

/// <summary>What one steady Γ for each pair does not hold: other ratios, changes, three-way terms and locks.</summary>
public class BeyondGammaTests
{
    private static readonly CouplingEstimator Estimator = Estimators.CouplingsForManySeeds("bayes");

    [Theory]
    [InlineData(1.94, 2, 1)]
    [InlineData(1.47, 3, 2)]
    public void The_resonant_term_is_reported_and_a_stronger_one_that_averages_away_is_listed(double hertz, int n, int m)
    {
        Influence resonant = new(0, 1, (own, other, _) => 0.03 * Math.Sin(m * own - n * other));
        var network = new PhaseNetwork([1, hertz], resonant, Influence.Sine(0, 1, 0.25)) { Noise = 0.01 };

        var fit = Estimator.Fit(network.Run(600, seed: 1));

        var coupling = fit.Between("A", "B");
        Assert.Equal(new Ratio(n, m), coupling.Link.Ratio);
        Assert.InRange(new PhaseOscillator(phase => 0.03 * Math.Sin(phase)).ErrorOf(coupling.Link.Gamma), 0, 0.25);
        Assert.Equal(Ratio.OneToOne, coupling.OtherRatios[0].Ratio);
        Assert.Equal(0.25 / Math.Sqrt(2), coupling.OtherRatios[0].Strength.Value, 0.02);
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData(Math.PI)]
    [InlineData(Math.PI / 2)]
    public void A_link_that_turns_half_way_is_shown_stretch_by_stretch(double turn)
    {
        double Gamma(double phase, double time) => 0.05 * Math.Sin(phase + (time < 300 ? 0 : turn));
        var network = new PhaseNetwork([1, 1.04], new Influence(0, 1, (own, other, time) => Gamma(own - other, time)));

        var fit = Estimator.Fit(network.Run(600, seed: 1));

        var stretches = fit.Between("A", "B").Course.Stretches;
        Assert.Equal("A → B", Assert.Single(fit.Model.Links).Arrow);
        Assert.Equal("coupling-changes", Assert.Single(fit.Warnings).Code);
        Assert.InRange(new PhaseOscillator(phase => Gamma(phase, 0)).ErrorOf(stretches[0].Gamma), 0, 0.4);
        Assert.InRange(new PhaseOscillator(phase => Gamma(phase, 600)).ErrorOf(stretches[^1].Gamma), 0, 0.4);
    }

    [Fact]
    public void A_three_way_term_is_named_and_gives_no_link()
    {
        // The two sources' phases pass through one influence, as each step reads the links in order.
        double first = 0;
        Influence[] links =
        [
            new(0, 2, (_, other, _) => 0 * (first = other)),
            new(1, 2, (own, other, _) => 0.04 * Math.Sin(2 * first - other - own)),
        ];

        var fit = Estimator.Fit(new PhaseNetwork([1.05, 1.08, 1], links).Run(600, seed: 1));

        var term = Assert.Single(fit.ThreeWayTerms);
        Assert.Equal(("C", "2θ(A) − θ(B) − θ(C)"), (term.Target, term.Formula));
        Assert.Equal(0.04 / Math.Sqrt(2), term.Strength.Value, 0.004);
        Assert.Equal("higher-order-coupling", Assert.Single(fit.Warnings).Code);
        Assert.Empty(fit.Model.Links);
    }

    [Fact]
    public void Two_strong_links_to_one_target_are_no_three_way_term()
    {
        var network = new PhaseNetwork([1.05, 0.93, 1], Influence.Sine(0, 2, 0.2), Influence.Sine(1, 2, 0.2)) { Noise = 0.003 };

        var fit = Estimator.Fit(network.Run(800, seed: 1));

        Assert.Equal(["A → C", "B → C"], fit.Model.Links.Select(link => link.Arrow));
        Assert.Empty(fit.Warnings);
    }

    // Each takes back a share of the last asynchrony. The motor delay enters two intervals, and so looks like a correction.
    [Theory]
    [InlineData(0.25, 0, 0)]
    [InlineData(0.5, 0, 0)]
    [InlineData(0.9, 0, 0)]
    [InlineData(0.4, 0.1, 0.02)]
    public void Tapping_shows_who_corrects_and_by_how_much(double tapper, double partner, double partnerNoise)
    {
        var fits = Enumerable.Range(1, 20).Select(seed =>
        {
            var random = new Random(seed);
            List<double> taps = [0], beats = [0];
            for (double delay = 0; taps.Count < 400;)
            {
                double asynchrony = taps[^1] - beats[^1], before = delay;
                delay = 0.008 * random.NextNormal();
                taps.Add(taps[^1] + 0.5 - tapper * asynchrony + 0.02 * random.NextNormal() + delay - before);
                beats.Add(beats[^1] + 0.5 + partner * asynchrony + partnerNoise * random.NextNormal());
            }

            return Estimator.Fit(PhaseOf("tap", taps), PhaseOf("beat", beats));
        }).ToList();

        double both = tapper + partner;
        Assert.InRange(fits.Count(fit => Holds(fit.Between("beat", "tap").Correction, tapper)), 17, 20);
        Assert.InRange(fits.Count(fit => Holds(fit.Between("tap", "beat").Correction, partner)), 17, 20);
        Assert.InRange(fits.Count(fit => Holds(fit.Pairs[0].RestoringRate, both / (1 - both / 2) / 0.5)), 17, 20);
        Assert.All(fits, fit => Assert.True(fit.Between("beat", "tap").Correction.Value.Lower > 0));

        static Phase PhaseOf(string name, List<double> times) =>
            new(name, times.Zip(times[1..], (start, end) => new Cycle(start, end)));

        static bool Holds(Interval? interval, double truth) => interval?.Lower <= truth + 1e-9 && truth <= interval?.Upper + 1e-9;
    }
}
