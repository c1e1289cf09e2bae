using PhaseFit.Support;

namespace PhaseFit.Inference.Tests;

/// <summary>Input at the edge gives finite numbers or a refusal with its remedy.</summary>
public class RobustnessTests
{
    public static TheoryData<string> ResponseInputs => [.. EdgeInputs.Responses.Keys];

    public static TheoryData<string> CouplingInputs => [.. EdgeInputs.Couplings.Keys];

    [Theory, MemberData(nameof(ResponseInputs))]
    public void A_response_is_finite_or_refused(string input)
    {
        var trials = EdgeInputs.Responses[input]();

        foreach (var (name, seed) in new[] { ("bayes", int.MinValue), ("regression", int.MaxValue), ("direct", -1) })
            AssertFiniteOrRefused(() => NumbersOf((Estimators.Named(name) with { Seed = seed }).Fit(trials)));
    }

    [Theory, MemberData(nameof(CouplingInputs))]
    public void Couplings_are_finite_or_refused(string input)
    {
        CouplingTrial[] trials = [.. EdgeInputs.Couplings[input]().Select(phases => new CouplingTrial(phases))];

        foreach (var (name, seed) in new[] { ("bayes", int.MaxValue), ("regression", int.MinValue) })
            AssertFiniteOrRefused(() => NumbersOf((Estimators.OfCouplings(name) with { Seed = seed }).Fit(trials)));
    }

    [Theory, InlineData("Unix time", 1), InlineData("nanoseconds", 1e-9), InlineData("days", 86_400)]
    public void The_clock_changes_only_the_scale(string input, double period)
    {
        var z = new BayesianResponse().Fit(EdgeInputs.Responses[input]()).Model.Z;
        var coupling = new BayesianCoupling().Fit(EdgeInputs.Couplings[input]()[0]).Between("A", "B");

        Assert.InRange(new PhaseOscillator(phase => PhaseOscillator.Skewed.Z(phase) / period).ErrorOf(z), 0, 0.3);
        Assert.Equal(0.1 / Math.Sqrt(2), period * coupling.Link.Gamma.Rms, 0.01);
    }

    [Theory, InlineData(0, 1.1), InlineData(1.7e9, 1.03)]
    public void The_rounding_of_perfectly_regular_events_is_no_link(double start, double period)
    {
        Phase[] clocks = [EdgeInputs.Metronome("A", 1.01, 400, start), EdgeInputs.Metronome("B", period, 400, start)];

        Assert.All(new RegressionCoupling().Fit(clocks).Couplings, coupling => Assert.Equal(Verdict.None, coupling.Verdict));
    }

    [Fact]
    public void The_direct_method_needs_two_free_cycles_in_a_trial()
    {
        var trials = EdgeInputs.Responses["one free cycle a trial"]();

        Assert.Contains("in one trial", Assert.Throws<UnanswerableException>(() => new DirectResponse().Fit(trials)).Message);
    }

    [Fact]
    public void The_direct_method_leaves_out_pulses_without_a_net_area()
    {
        var response = new DirectResponse().Fit(EdgeInputs.Responses["some biphasic pulses"]());

        Assert.Equal(0.1, Assert.Single(response.PulseGroups).Area, 1e-6);
    }

    [Fact]
    public void The_regression_holds_Z_under_pulses_that_no_cycle_follows()
    {
        var trials = EdgeInputs.Responses["one free cycle a trial"]();

        var response = new RegressionResponse().Fit(trials);

        Assert.InRange(PhaseOscillator.Skewed.CoverageOf(response.Model.Z), 0.85, 1);
    }

    [Fact]
    public void The_regression_does_not_thread_a_few_pulses()
    {
        var z = new RegressionResponse().Fit(PhaseOscillator.Skewed, Drive.Pulses(90, 3, 4, seed: 1, 0.1)).Model.Z;

        Assert.InRange(PhaseOscillator.Skewed.ErrorOf(z), 0, 0.6);
    }

    [Fact]
    public void A_trial_without_a_stimulus_leaves_the_resting_level_alone()
    {
        var trials = EdgeInputs.Responses["an uncovered trial"]();
        trials[0] = trials[0] with { Stimulus = EdgeInputs.Offset(trials[0].Stimulus, 5) };

        Assert.Equal(5, new DirectResponse().Fit(trials).RestingLevel);
    }

    private static void AssertFiniteOrRefused(Func<double[]> fit)
    {
        try
        {
            Assert.All(fit(), number => Assert.True(double.IsFinite(number)));
        }
        catch (UnanswerableException refusal)
        {
            Assert.Matches(@"\. (Record|Check|Use|Leave) ", refusal.Message);
        }
    }

    // Curves and models refuse what is not finite by themselves.
    private static double[] NumbersOf(Response response) =>
    [
        response.Model.Omega,
        response.RestingLevel,
        response.PValue ?? 0,
        response.Log10BayesFactor ?? 0,
        .. response.PulseGroups.SelectMany(group => group.Pulses).Select(pulse => pulse.Shift / pulse.Area),
        .. response.Diagnostics?.Cycles.Select(cycle => cycle.HeldOutLength) ?? [],
    ];

    private static double[] NumbersOf(CouplingFit fit)
    {
        Interval?[] intervals =
        [
            .. fit.Diffusions,
            .. fit.Pairs.SelectMany(pair => new[] { pair.Synchronisation, pair.Direction }),
            .. fit.Couplings.SelectMany(coupling => new[] { coupling.Strength, coupling.LocalSlope }),
            .. fit.Couplings.SelectMany(coupling => coupling.Course?.Points ?? []).Select(point => point.Strength),
        ];
        return
        [
            .. intervals.OfType<Interval>().SelectMany(interval => new[] { interval.Value, interval.Lower, interval.Upper }),
            .. fit.Couplings.Select(coupling => coupling.PValue),
        ];
    }
}
