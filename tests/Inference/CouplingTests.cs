using System.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.Support;

namespace PhaseFit.Inference.Tests;

/// <summary>Γ against closed forms.</summary>
public class CouplingTests
{
    public static TheoryData<string> Both => ["bayes", "regression"];

    [Theory, MemberData(nameof(Both))]
    public void Recovers_the_closed_form_of_two_Stuart_Landau_oscillators(string estimator)
    {
        // z' = (κ + i(ω + κb))z − κ(1 + ib)|z|²z + k(z_other − z) has Γ(φ) = −k (sin φ + b cos φ), apart from a constant.
        const double Relaxation = 4, Shear = 0.8, Forward = 0.04, Backward = 0.02, Dt = 0.005;
        var random = new Random(1);
        Complex[] z = [1, Complex.ImaginaryOne];
        List<double>[] events = [[], []];
        Complex Slope(int i, Complex own, Complex other) =>
            new Complex(Relaxation, Math.Tau * (1 + 0.025 * i) + Relaxation * Shear) * own
            - Relaxation * new Complex(1, Shear) * own * (own * Complex.Conjugate(own))
            + (i == 1 ? Forward : Backward) * (other - own);
        for (int step = 0; step < 300_000; step++)
        {
            Complex[] middle = [z[0] + Dt / 2 * Slope(0, z[0], z[1]), z[1] + Dt / 2 * Slope(1, z[1], z[0])];
            for (int i = 0; i < 2; i++)
            {
                var kick = 0.01 * Math.Sqrt(Dt) * new Complex(random.NextNormal(), random.NextNormal());
                var next = z[i] + Dt * Slope(i, middle[i], middle[1 - i]) + kick;
                if (z[i].Imaginary < 0 && next.Imaginary >= 0 && next.Real > 0)
                    events[i].Add((step - z[i].Imaginary / (next.Imaginary - z[i].Imaginary)) * Dt);
                z[i] = next;
            }
        }

        var cycles = events.Select(times => times.Zip(times.Skip(1), (start, end) => new Cycle(start, end)));
        var fit = Estimators.OfCouplings(estimator).Fit([.. cycles.Select((own, i) => new Phase(PhaseNetwork.NameOf(i), own))]);

        AssertGamma(fit.Between("A", "B"), phase => -Forward * (Math.Sin(phase) + Shear * Math.Cos(phase)), 0.06);
        AssertGamma(fit.Between("B", "A"), phase => -Backward * (Math.Sin(phase) + Shear * Math.Cos(phase)), 0.08);
        Assert.InRange(1.0 / 3, fit.Pairs[0].Direction.Value.Lower, fit.Pairs[0].Direction.Value.Upper);
    }

    [Theory]
    [InlineData(2.03, 2, 1)]
    [InlineData(0.51, 1, 2)]
    [InlineData(1.52, 3, 2)]
    public void Finds_the_ratio_and_its_Gamma(double hertz, int targetTurns, int sourceTurns)
    {
        static double Gamma(double phase) => 0.03 * Math.Sin(phase + 1);
        var link = new Influence(0, 1, (own, other, _) => Gamma(sourceTurns * own - targetTurns * other));
        var network = new PhaseNetwork([1, hertz], link) { Noise = 0.015 };

        var fit = new BayesianCoupling().Fit(network.Run(1500, seed: 1));

        Assert.Equal(new Ratio(targetTurns, sourceTurns), fit.Between("A", "B").Link.Ratio);
        AssertGamma(fit.Between("A", "B"), Gamma, 0.1);
        Assert.Equal(Verdict.None, fit.Between("B", "A").Verdict);
        Assert.Equal(new Ratio(sourceTurns, targetTurns), fit.Pairs[0].Ratio);
    }

    [Fact]
    public void A_slow_source_that_modulates_the_frequency_is_a_link_at_1_to_0()
    {
        var heart = new PhaseNetwork([0.163, 1], new Influence(0, 1, (_, breath, _) => 0.1 * Math.Sin(breath)));

        var coupling = new BayesianCoupling().Fit(heart.Run(600, seed: 1)).Between("A", "B");

        Assert.Equal(new Ratio(1, 0), coupling.Link.Ratio);
        AssertGamma(coupling, phase => 0.1 * Math.Sin(-phase), 0.08);
    }

    [Theory, MemberData(nameof(Both))]
    public void A_chain_gives_no_link_between_its_ends(string estimator)
    {
        var chain = new PhaseNetwork([1, 1.02, 1.047], Influence.Sine(0, 1, 0.1), Influence.Sine(1, 2, 0.1));

        var fit = Estimators.OfCouplings(estimator).Fit(chain.Run(2000, seed: 1));

        Assert.Equal(["A → B", "B → C"], fit.Model.Links.Select(link => link.Arrow));
        Assert.Equal(4, fit.Couplings.Count(coupling => coupling.Verdict == Verdict.None));
    }

    [Fact]
    public void The_summaries_follow_Adler_s_equation()
    {
        // φ' = Δ − k sin φ slips at √(Δ² − k²), and its synchronisation index is (Δ − √(Δ² − k²)) / k.
        const double Detuning = Math.Tau * 0.02, Strength = 0.1, Noise = 0.02;
        double beat = Math.Sqrt(Detuning * Detuning - Strength * Strength);
        var network = new PhaseNetwork([1, 1.02], Influence.Sine(0, 1, Strength)) { Noise = Noise, TimingError = 0.002 };

        var fit = new BayesianCoupling().Fit(network.Run(3000, seed: 1));

        Assert.Equal(3000 * beat / Math.Tau, fit.Pairs[0].Slips, 2.0);
        Assert.Equal((Detuning - beat) / Strength, fit.Pairs[0].Synchronisation.Value, 0.02);
        Assert.Equal(Math.Tau * 1.02, fit.Model.Nodes[1].Omega, 0.003);
        AssertHolds(fit.Between("A", "B").Strength.Value, Strength / Math.Sqrt(2));
        AssertHolds(fit.Diffusions[1], Noise * Noise / 2);
        Assert.InRange(fit.Pairs[0].Direction.Value.Lower, 0.9, 1);
        Assert.Null(fit.Between("A", "B").Course.TimeScale);
    }

    [Fact]
    public void Follows_a_link_that_switches_on()
    {
        const double Strength = 0.06;
        var switching = new Influence(0, 1, (own, other, time) => time < 800 ? 0 : -Strength * Math.Sin(own - other));
        var network = new PhaseNetwork([1, 1.04], switching);

        var fit = new BayesianCoupling().Fit(network.Run(2000, seed: 1));

        var course = fit.Between("A", "B").Course;
        double Truth(double time) => time < 800 ? 0 : Strength / Math.Sqrt(2);
        var settled = course.Points.Where(point => Math.Abs(point.Time - 800) > 100);
        Assert.All(settled, point => Assert.Equal(Truth(point.Time), point.Strength.Value, 0.012));
        double coverage = course.Points.Average(point =>
            point.Strength.Lower <= Truth(point.Time) && Truth(point.Time) <= point.Strength.Upper ? 1.0 : 0);
        Assert.InRange(coverage, 0.88, 1);
        Assert.InRange(course.TimeScale.Value, 10, 200);
        Assert.Equal("coupling-changes", Assert.Single(fit.Warnings).Code);
    }

    [Fact]
    public void Pools_trials_that_differ_in_frequency()
    {
        var trials = Enumerable.Range(0, 10).Select(trial =>
            new CouplingTrial(
                new PhaseNetwork([1 + 0.01 * trial, 1.03 + 0.01 * trial], Influence.Sine(0, 1, 0.05)).Run(80, trial)));

        AssertGamma(new BayesianCoupling().Fit([.. trials]).Between("A", "B"), phase => -0.05 * Math.Sin(phase), 0.15);
    }

    [Fact]
    public void Splits_a_product_into_its_response_and_forcing()
    {
        static double Response(double phase) => 0.08 * (0.5 - Math.Sin(phase));
        static double Forcing(double phase) => 1.2 * Math.Cos(phase) + Math.Sqrt(0.56) * Math.Sin(2 * phase);
        var product = new Influence(0, 1, (own, other, _) => Response(own) * Forcing(other));
        var network = new PhaseNetwork([1, 1.06], product) { Noise = 0.01 };

        var interaction = new BayesianCoupling().Fit(network.Run(1000, seed: 1, knots: 32)).Between("A", "B").Interaction;

        double sign = Math.Sign(interaction.Forcing.At(0));
        Assert.Equal(Split.Fits, interaction.Split);
        Assert.InRange(new PhaseOscillator(phase => sign * Response(phase)).ErrorOf(interaction.Response), 0, 0.1);
        Assert.InRange(new PhaseOscillator(phase => sign * Forcing(phase)).ErrorOf(interaction.Forcing), 0, 0.1);
        Assert.Equal(Response(4) * Forcing(0.5), interaction.At(4, 0.5), 0.015);
    }

    [Fact]
    public void A_function_of_the_phase_difference_alone_is_no_product()
    {
        var network = new PhaseNetwork([1, 1.06], Influence.Sine(0, 1, 0.08)) { Noise = 0.01 };

        var interaction = new BayesianCoupling().Fit(network.Run(600, seed: 1, knots: 32)).Between("A", "B").Interaction;

        Assert.Equal(Split.DoesNotFit, interaction.Split);
        Assert.Equal(0.5, interaction.Share.Value, 0.06);
    }

    [Fact]
    public void From_events_the_response_follows_from_the_source_s_waveform()
    {
        static double Waveform(double phase) => Math.Sqrt(2) * Math.Cos(phase - 1);
        var product = new Influence(0, 1, (own, other, _) => -0.06 * Math.Sin(own) * Waveform(other));
        var phases = new PhaseNetwork([1, 1.02], product) { Noise = 0.01 }.Run(1000, 1);
        phases = Array.ConvertAll(phases, own =>
            new Phase(own.Name, own.Cycles) { Waveform = new(Angle.Tabulate(256, Waveform)) });

        var interaction = new BayesianCoupling().Fit(phases).Between("A", "B").Interaction;

        Assert.Equal(Split.Assumed, interaction.Split);
        var truth = new PhaseOscillator(phase => -0.06 * Math.Sin(phase));
        Assert.InRange(truth.ErrorOf(interaction.Response), 0, 0.12);
        Assert.InRange(truth.CoverageOf(interaction.Response), 0.9, 1);
    }

    [Fact]
    public void The_product_removes_the_bias_that_detuning_gives_free_harmonics()
    {
        // A unit that charges and fires, under flashes: Z climbs to its event, and has a large mean.
        static double Response(double phase) => 0.02 * (0.3 + Math.Pow(Angle.Wrap(phase) / Math.Tau, 2));
        static double Flash(double phase) => Math.Exp(12 * (Math.Cos(phase) - 1)) / 0.1164 - 1;
        var network = new PhaseNetwork([1, 1.08], new Influence(0, 1, (own, other, _) => Response(own) * Flash(other)));
        var phases = (network with { Noise = 0.002 }).Run(800, seed: 1);
        phases[0] = new("A", phases[0].Cycles) { Waveform = new(Angle.Tabulate(256, Flash)) };
        var truth = new PhaseOscillator(difference =>
            Angle.Tabulate(1024, phase => Response(phase + 0.003) * Flash(phase + 0.003 - difference)).Average());

        var product = new BayesianCoupling().Fit(phases).Between("A", "B");
        var free = new RegressionCoupling().Fit(phases).Between("A", "B");

        Assert.InRange(truth.ErrorOf(product.Link.Gamma), 0, truth.ErrorOf(free.Link.Gamma) / 2);
        Assert.InRange(truth.CoverageOf(product.Link.Gamma), 0.85, 1);
        Assert.InRange(truth.CoverageOf(free.Link.Gamma), 0.85, 1);
    }

    [Fact]
    public void Refuses_what_cannot_be_a_network()
    {
        var phases = new PhaseNetwork([1, 1.02, 1.05, 1.09]).Run(45, seed: 1);

        var tooShort = Assert.Throws<UnanswerableException>(() => new BayesianCoupling().Fit(phases));
        Assert.Contains("needs 54 cycles", tooShort.Message);
        Assert.Contains("two oscillators", Assert.Throws<InputException>(() => new BayesianCoupling().Fit(phases[0])).Message);
        Assert.Contains("twice", Assert.Throws<InputException>(() => new BayesianCoupling().Fit(phases[0], phases[0])).Message);
        var tooMany = Assert.Throws<InputException>(() => new BayesianCoupling().Fit([.. Enumerable.Repeat(phases[0], 101)]));
        Assert.Contains("limit is 100", tooMany.Message);
    }

    private static void AssertHolds(Interval interval, double truth) => Assert.InRange(truth, interval.Lower, interval.Upper);

    private static void AssertGamma(Coupling coupling, Func<double, double> truth, double limit)
    {
        Assert.Equal(Verdict.Detected, coupling.Verdict);
        Assert.InRange(new PhaseOscillator(truth).ErrorOf(coupling.Link.Gamma), 0, limit);
    }
}
