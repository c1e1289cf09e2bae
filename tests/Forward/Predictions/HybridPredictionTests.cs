using System.Numerics;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Populations;
using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Direct;
using PhaseFit.Forward.Predictions.Theory;
using PhaseFit.Support;

namespace PhaseFit.Forward.Tests.Predictions;

/// <summary>Each prediction for oscillators that jump, and its built-in check, against an event-driven simulation.</summary>
public sealed class HybridPredictionTests
{
    private const double Gap = 1e-5;

    private static readonly Subject Flasher = Subject.Of(Known.BuiltIn("switching-flasher", 512), "v");
    private static readonly Reduction Coarse = Known.BuiltIn("switching-flasher", 128);
    private static readonly Subject Neuron = Subject.Of(Known.BuiltIn("integrate-and-fire", 512), "v");

    [Theory]
    [InlineData(0.03, 0.5864)]
    [InlineData(-0.1, 0.2)]
    public void Random_kicks_bring_flashers_together_at_the_predicted_rate(double size, double interval)
    {
        var map = ImpulseMap.Of(Flasher.Reduction!, "v", size);
        double exact = GrowthFactors(ThresholdUnits.Flasher, size, interval, 30_000).Average(Math.Log) / interval;

        Assert.Equal(1, map.LyapunovExponent(interval).Value / exact, 0.15);
        Assert.Equal(1, TwinRuns.UnderImpulses(Flasher with { Effort = 0.1 }, map, interval, seed: 1).Value / exact, 0.25);
        Assert.Equal(1, ImpulseMap.Of(Flasher.Model, size).LyapunovExponent(interval).Value / exact, 0.25);
    }

    [Fact]
    public void A_fit_that_blurs_the_flashers_jumps_still_holds_its_exponent()
    {
        var z = Flasher.Model.Z;
        var blurred = Angle.Tabulate(128, phase => Enumerable.Range(-6, 13).Average(k => z.At(phase + 0.01 * k)));
        var fit = new PhaseModel(Flasher.Model.Omega, new(blurred)) { Modes = [new([0.01])] };
        var exponent = ImpulseMap.Of(fit, 0.03).LyapunovExponent(0.5864);
        double exact = ImpulseMap.Of(Flasher.Reduction!, "v", 0.03).LyapunovExponent(0.5864).Value;

        Assert.InRange(exact, exponent.Lower, exponent.Upper);
    }

    [Fact]
    public void A_kick_that_fires_two_neurons_merges_them()
    {
        double exact = GrowthFactors(ThresholdUnits.Neuron, 0.05, 1, 10_000).Average(factor => factor == 0 ? 1 : 0);

        Assert.Equal(1, ImpulseMap.Of(Neuron.Reduction!, "v", 0.05).MergingRate(1).Value / exact, 0.1);
    }

    [Theory]
    [InlineData(0.02, 1.08, 1, 1)]
    [InlineData(0.05, 0.51, 1, 2)]
    [InlineData(0.08, 0.68, 7, 10)]
    public void Periodic_kicks_lock_a_neuron_as_predicted(double size, double interval, int turns, int impulses)
    {
        var found = Assert.Single(ImpulseMap.Of(Neuron.Reduction!, "v", size).Locks(interval));
        var unit = new ThresholdUnits(ThresholdUnits.Neuron, 1);
        double[] phases = [.. Enumerable.Range(0, 600).Select(_ =>
        {
            unit.Kick(size);
            unit.Run(interval);
            return unit.Phase(0);
        })];

        Assert.Equal((turns, impulses), (found.Turns, found.Phases.Length));
        Assert.Equal(turns * Math.Tau, phases[^1] - phases[^(1 + impulses)], 1e-6);
        Known.AssertTable([.. phases[^impulses..].Select(Angle.Wrap).Order()], [.. found.Phases.Order()], 1e-4);
    }

    [Fact]
    public void A_sine_locks_the_flasher_just_within_the_predicted_range()
    {
        var forcing = Forcing.Sine(0.1);
        var range = Entrainment.LockingRange(Flasher.Model, forcing);
        double edge = range.Highest.Value;

        Assert.Equal(0, Slips(forcing, 0.95 * edge));
        Assert.NotEqual(0, Slips(forcing, 1.05 * edge));
        Assert.Equal(1, new ForcedRuns(Flasher, forcing, Ratio.OneToOne).Edge(edge, range.Width.Value, -1) / edge, 0.05);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_least_power_just_locks_the_flasher(bool isBalanced)
    {
        const double Detuning = -0.1;
        var best = new OptimalWaveforms(Ratio.OneToOne, isBalanced).LeastPower(Flasher.Model.Z, Detuning);

        Assert.Equal(isBalanced, Math.Abs(best.Waveform.Mean) < 1e-12);
        Assert.Equal(0, Slips(best.Times(1.06), Detuning));
        Assert.NotEqual(0, Slips(best.Times(0.94), Detuning));
    }

    [Fact]
    public void The_fastest_waveform_draws_the_flasher_in_at_the_predicted_rate()
    {
        var best = new OptimalWaveforms(Ratio.OneToOne, isBalanced: true).Fastest(Flasher.Model.Z, 0, rms: 0.002)!;
        double rate = -Entrainment.LockedStates(Flasher.Model, best, Flasher.Model.Omega).Min(state => state.Slope);
        var units = new ThresholdUnits(ThresholdUnits.Flasher, -0.01, 0.01);
        Force(units, best, Flasher.Model.Omega, periods: 20);

        Assert.Equal(1, -Math.Log(Angle.WrapSigned(units.Phase(1) - units.Phase(0)) / 0.02) / (20 * units.Period) / rate, 0.1);
    }

    [Fact]
    public void Coloured_noise_brings_neurons_together_at_the_predicted_rate()
    {
        var noise = Noise.Coloured(0.08, 0.5);
        var units = new ThresholdUnits(ThresholdUnits.Neuron, 1, 1 + Gap);
        double growth = 0, time = 0;
        foreach (double now in Shake(units, 0.08, independent: 0, duration: 40_000))
        {
            growth += Math.Log(Restore(units));
            time = now;
        }

        Assert.Equal(1, CommonNoise.LyapunovExponent(Neuron.Model, noise).Value / (growth / time), 0.25);
        Assert.Equal(1, TwinRuns.UnderNoise(Neuron with { Effort = 0.2 }, noise, seed: 1).Value / (growth / time), 0.4);
        Assert.Equal(1, TwinRuns.UnderNoise(new(Neuron.Model) { Effort = 0.05 }, noise, seed: 1).Value / (growth / time), 0.4);
    }

    [Fact]
    public void Their_own_noise_spreads_them_as_predicted()
    {
        var density = CommonNoise.PhaseDifferences(Neuron.Model, Noise.Coloured(0.12, 0.5), independent: 0.009);
        var units = new ThresholdUnits(ThresholdUnits.Neuron, 1, 1, 1, 1);
        double exact = Shake(units, 0.12, 0.009, duration: 15_000)
            .Average(_ => Enumerable.Range(0, 4).Average(k => Math.Cos(units.Phase(k) - units.Phase((k + 1) % 4))));

        Assert.Equal(exact, Math.Tau * density.Value.Select((value, i) => value * Math.Cos(density.PhaseOf(i))).Average(), 0.08);
    }

    [Theory]
    [InlineData(1, 0.01)]
    [InlineData(2, -0.01)]
    public void A_detuned_pair_of_flashers_locks_at_the_predicted_phase(int turns, double detuning)
    {
        const double Strength = 0.04;
        var (reduction, omega) = (Coarse, Coarse.Omega);
        double speed = turns + detuning / omega;
        var wiring = new CopyWiring(reduction, reduction.Diffusive("v"), [speed, 1], [[(1, Strength)], [(0, Strength)]]);
        Link[] links = [Link("B", "A", new(turns, 1)), Link("A", "B", new(1, turns))];
        var pair = new CoupledPair(new([new("A", speed * omega), new("B", omega)], links), "A", "B");
        var units = new ThresholdUnits(ThresholdUnits.Flasher, 0.3, 0) { Speeds = [speed, 1], Coupling = 2 * Strength };
        units.Run(400);
        double exact = Angle.Wrap(units.Phase(0) - turns * units.Phase(1));
        double[] simulated = CoupledCopies.Follow(wiring, [0.3, 0], 400).First();

        Assert.InRange(pair.LockedStates.Where(state => state.IsStable).Min(state => Off(state.Phase.Value)), 0, 0.1);
        Assert.InRange(Off(simulated[0] - turns * simulated[1]), 0, 1e-3);

        Link Link(string source, string target, Ratio ratio) =>
            new(source, target, reduction.Couple(wiring.Coupling, ratio).Gamma.Moved(512, 0, Strength)) { Ratio = ratio };

        double Off(double phase) => Math.Abs(Angle.WrapSigned(phase - exact));
    }

    [Fact]
    public void A_population_of_flashers_reaches_the_predicted_order()
    {
        var (reduction, coupling) = (Coarse, Coarse.Diffusive("v"));
        var population = new Population(6, Frequencies.Uniform(0.025, Flasher.Model.Omega))
        {
            Law = CouplingLaw.Of(reduction.Couple(coupling).Gamma),
            Strength = 0.08,
        };
        var simulator = new PopulationSimulator { Duration = 120, Start = StartingPhases.Together };
        var study = new PopulationStudy(population, simulator, null);
        var full = new FullPopulation(study, simulator, FullPopulation.Wire(population, reduction, coupling, 0, 1), null);
        var units = new ThresholdUnits(ThresholdUnits.Flasher, [.. simulator.Starting(6)])
        {
            Speeds = [.. study.Run.Omegas.Select(omega => omega / Flasher.Model.Omega)],
            Coupling = 0.08,
        };
        double exact = Enumerable.Range(0, 40).Select(_ =>
        {
            units.Run(3);
            return Enumerable.Range(0, 6).Select(k => Complex.FromPolarCoordinates(1, units.Phase(k))).Aggregate(Complex.Add);
        }).ToList().Skip(20).Average(sum => sum.Magnitude / 6);

        Assert.InRange(exact, 0.3, 0.95);
        Assert.Equal(exact, study.Run.OrderParameter, 0.03);
        Assert.Equal(exact, full.OrderParameters[0], 1e-3);
    }

    /// <summary>The factor on the gap between two units, which is then made small again.</summary>
    private static double Restore(ThresholdUnits units)
    {
        double phase = units.Phase(0), gap = Math.Abs(Math.IEEERemainder(units.Phase(1) - phase, Math.Tau));
        units.Place(0, phase);
        units.Place(1, phase + Gap);
        return gap / Gap;
    }

    private static IEnumerable<double> GrowthFactors(Leg[] legs, double size, double interval, int impulses)
    {
        var (units, random) = (new ThresholdUnits(legs, 1, 1 + Gap), new Random(1));
        for (int k = 0; k < impulses; k++)
        {
            units.Run(-interval * Math.Log(1 - random.NextDouble()));
            units.Kick(size);
            yield return Restore(units);
        }
    }

    /// <summary>Common noise of correlation time 0.5, and white noise of their own. It pauses every second.</summary>
    private static IEnumerable<double> Shake(ThresholdUnits units, double deviation, double independent, int duration)
    {
        const int Holds = 50;
        var random = new Random(1);
        double level = 0, kept = Math.Exp(-2.0 / Holds);
        for (int second = 1; second <= duration; second++)
        {
            for (int hold = 0; hold < Holds; hold++)
            {
                level = kept * level + deviation * Math.Sqrt(1 - kept * kept) * random.NextNormal();
                for (int k = 0; k < units.Inputs.Length; k++)
                    units.Inputs[k] = level + (independent > 0 ? independent * Math.Sqrt(Holds) * random.NextNormal() : 0);
                units.Run(1.0 / Holds);
            }

            yield return second;
        }
    }

    private static void Force(ThresholdUnits units, Forcing forcing, double frequency, int periods)
    {
        const int Holds = 128;
        for (int k = 0; k < periods * Holds; k++)
        {
            Array.Fill(units.Inputs, forcing.Waveform.At(Math.Tau * (k + 0.5) / Holds));
            units.Run(Math.Tau / frequency / Holds);
        }
    }

    /// <summary>The turns that the flasher gains on the input in a long run.</summary>
    private static int Slips(Forcing forcing, double detuning)
    {
        const int Periods = 800;
        var unit = new ThresholdUnits(ThresholdUnits.Flasher, 0);
        Force(unit, forcing, Flasher.Model.Omega - detuning, Periods);
        return (int)(unit.Phase(0) / Math.Tau - Periods);
    }
}
