using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Studies;

namespace PhaseFit.Forward.Tests.Predictions;

public sealed class PairTests
{
    private static readonly Reduction StuartLandau = new AdjointMethod().Reduce(OdeModel.BuiltIn("stuart-landau"));

    // β = −1, so 1 + βδ changes sign at δ = 1.
    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(1.5, Math.PI)]
    public void A_Stuart_Landau_pair_turns_to_anti_phase(double delta, double phase)
    {
        var study = Study(delta, 0.02, delay: 0);
        var stable = Assert.Single(study.States, state => state.IsStable);
        Assert.Equal(phase, stable.Phase.Value, 1e-6);
        Assert.Equal(2 * 0.02 * Math.Abs(1 - delta), study.Range.Highest.Value, 1e-6);
        Assert.All(study.Ends, end => Assert.Equal(0, Angle.WrapSigned(end - phase), 0.02));
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void The_turn_is_at_one_plus_beta_delta_equal_to_zero()
    {
        Assert.Equal(0, Pair(0.999, 0.02, 0).Pair.LockedStates.Single(state => state.IsStable).Phase.Value, 1e-3);
        Assert.Empty(Pair(1, 0.02, 0).Pair.LockedStates);
        Assert.Equal(Math.PI, Pair(1.001, 0.02, 0).Pair.LockedStates.Single(state => state.IsStable).Phase.Value, 1e-3);
    }

    [Fact]
    public void A_delay_of_half_a_period_does_so_too_as_the_delayed_equations_confirm()
    {
        var study = Study(delta: 0, 0.02, delay: Math.PI / 2);
        Assert.Equal(Math.PI, Assert.Single(study.States, state => state.IsStable).Phase.Value, 1e-6);
        Assert.All(study.Ends, end => Assert.Equal(Math.PI, end, 0.02));
    }

    [Theory]
    [InlineData(0.02, 0)]
    [InlineData(0.05, 0.04)]
    public void Unequal_links_add_up(double detuning, double slip)
    {
        // φ′ = Δ − 0.03 sin φ.
        var network = new NetworkModel(
            [new("A", 1 + detuning), new("B", 1)],
            [new("A", "B", Curve(x => -0.01 * Math.Sin(x))), new("B", "A", Curve(x => -0.02 * Math.Sin(x)))]);
        var study = new PairStudy(new(network, "A", "B"), null);
        Assert.Equal(slip, study.Slip.Value, 1e-5);
        if (slip == 0)
            Assert.All(study.Ends.Append(study.States[0].Phase.Value), end => Assert.Equal(Math.Asin(2.0 / 3), end, 0.01));
        else
            Assert.Equal(slip, study.SimulatedSlip, 1e-4);
    }

    [Fact]
    public void Basins_reach_between_the_unstable_states()
    {
        // −sin φ (1 + 2 cos φ) is stable at 0 and π, and unstable at ±2π/3.
        var network = new NetworkModel([new("A", 1), new("B", 1)], [new("B", "A", Curve(x => -Math.Sin(x) - Math.Sin(2 * x)))]);
        double[] basins =
            [.. new CoupledPair(network, "A", "B").LockedStates.Select(state => Math.Round(3 * state.Basin!.Value, 3))];
        Assert.Equal([2, 0, 1, 0], basins);
    }

    private static PeriodicCurve Curve(Func<double, double> function) => new(Angle.Tabulate(512, function));

    private static (CoupledPair Pair, string Coupling) Pair(double delta, double strength, double delay)
    {
        string coupling = FormattableString.Invariant(
            $"x' = x_source - x - {delta}*(y_source - y); y' = {delta}*(x_source - x) + y_source - y");
        var gamma = StuartLandau.Couple(coupling).Gamma.Moved(256, 0, strength);
        return (new(new([new("A", 2), new("B", 2)], [new("A", "B", gamma), new("B", "A", gamma)]), "A", "B", delay), coupling);
    }

    private static PairStudy Study(double delta, double strength, double delay)
    {
        var (pair, coupling) = Pair(delta, strength, delay);
        return new(pair, new(StuartLandau, coupling, strength, strength));
    }
}
