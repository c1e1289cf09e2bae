using PhaseFit.Inference;
using PhaseFit.Support;
using PhaseFit.Validation.Checks;

namespace PhaseFit.Validation.Tests;

public class CouplingValidationTests
{
    private static readonly PhaseNetwork OneWay = new([1, 1.02], Influence.Sine(0, 1, 0.1));

    [Fact]
    public void A_sound_fit_passes_every_check_that_events_allow()
    {
        var validation = Validate(OneWay, new() { Surrogates = 199, Trees = true });

        Assert.Equal(["held-out-cycles", "residuals", "simulation", "signal-leak", "surrogates", "boosted-trees"],
            validation.Checks.Select(check => check.Name));
        Assert.Equal("signal-leak", Assert.Single(validation.Checks, check => check.Outcome != CheckOutcome.Passed).Name);
        Assert.Empty(validation.Warnings);
        Assert.Equal(OneWay.Noise, validation.Checks[0].Figures["modelError"], 0.003);
        Assert.InRange(validation.Checks[2].Figures["slipRateError"], 0, 0.1);
    }

    [Fact]
    public void A_model_with_one_frequency_cannot_mimic_a_pair_that_locks_halfway()
    {
        var retuned = OneWay with { Speed = (node, time) => node == 0 ? 1 : time > 700 ? 0.975 : 1.02 };

        Assert.Contains(Validate(retuned, new()).Warnings, warning => warning.Code == "simulation");
    }

    [Fact]
    public void Trees_find_two_sources_that_act_only_together()
    {
        // C feels sin(2θ_C − θ_A − θ_B), which no sum over pairs can hold. A's phase is passed on by the influence before.
        double first = 0;
        var triplet = new PhaseNetwork([1, 1.043, 1.11],
            new Influence(0, 2, (_, other, _) => 0 * (first = other)),
            new Influence(1, 2, (own, other, _) => 0.15 * Math.Sin(2 * own - first - other)));

        var warning = Assert.Single(Validate(triplet, new() { Trees = true }).Warnings, warning =>
            warning.Code == "boosted-trees");

        Assert.Contains("for C (", warning.Message);
    }

    [Theory]
    [InlineData(0, 0, 6)]
    [InlineData(0.003, 36, 40)]
    public void Surrogates_seldom_raise_an_alarm_and_seldom_miss_even_between_steady_oscillators(
        double strength, int fewest, int most)
    {
        var steady = new PhaseNetwork([1, 1.03], Influence.Sine(0, 1, strength)) { Noise = 0.005 };
        var link = new Link("A", "B", new([0.0]));
        var quick = new BayesianCoupling { Sweeps = 1 };

        int significant = Enumerable.Range(1, 40)
            .Count(seed => SurrogateCheck.PValue(quick.Fit(steady.Run(200, seed)), link, 99, seed) <= 0.05);

        Assert.InRange(significant, fewest, most);
    }

    [Fact]
    public void Without_a_link_there_is_nothing_to_check() => Assert.Empty(Validate(new([1, 1.02]), new()).Checks);

    private static CouplingValidation Validate(PhaseNetwork network, ExtraChecks extra) =>
        CouplingValidation.Of(new BayesianCoupling().Fit(network.Run(1500, seed: 1)), extra);
}
