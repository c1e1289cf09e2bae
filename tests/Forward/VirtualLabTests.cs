using PhaseFit.Core.Numerics;
using static PhaseFit.Forward.Tests.Known;

namespace PhaseFit.Forward.Tests;

public class VirtualLabTests
{
    /// <summary>Without shear, its phase is the angle of (x, y), on the cycle and off it.</summary>
    private static readonly Reduction Clock = Reduce("g=5*(1-x^2-y^2); x'=g*x-2*y; y'=g*y+2*x; init x=1; aux r=sqrt(x^2+y^2)");

    private static readonly Rig Plane = new() { Observed = ["x", "y"] };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public static TheoryData<Dynamics> Both => [Dynamics.FullEquations, Dynamics.PhaseModel];

    [Theory]
    [MemberData(nameof(Both))]
    public void The_phase_gains_what_the_true_Z_and_the_recorded_stimulus_say(Dynamics dynamics)
    {
        var lab = new VirtualLab
        {
            Cycles = 60,
            Stimulus = new PulseProtocol { Strength = Strength.Radians(0.02), Alternating = true }
        };

        var run = lab.Run(Clock, Plane with { Input = "y", Dynamics = dynamics }, Token);

        double[] phase = PhaseOf(run, "x", "y"), stimulus = run.Recording["stimulus"].Values.ToArray();
        double interval = 1 / run.Recording["x"].Time.RateHz, predicted = 0;
        for (int k = 1; k < phase.Length; k++)
        {
            predicted += interval * (run.Model.Omega + run.Model.Z.At(phase[k - 1]) * stimulus[k - 1] / 2
                + run.Model.Z.At(phase[k]) * stimulus[k] / 2);
            Assert.Equal(predicted, phase[k] - phase[0], 2e-3);
        }

        Assert.Equal(0.02, run.StimulusStrength, 1e-6);
        Assert.InRange(stimulus.Sum(Math.Abs) * interval / 0.02, 13.5, 15.5);
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [InlineData(Dynamics.FullEquations, null)]
    [InlineData(Dynamics.PhaseModel, null)]
    [InlineData(Dynamics.FullEquations, 0.0)]
    [InlineData(Dynamics.PhaseModel, 0.3)]
    public void Noise_in_radians_spreads_the_phase_by_that_much_a_cycle(Dynamics dynamics, double? correlationTime)
    {
        var lab = new VirtualLab { Cycles = 1500, SamplesPerCycle = 32 };
        lab = correlationTime is { } time
            ? lab with { Stimulus = new NoiseProtocol { CorrelationTime = time, Strength = Strength.Radians(0.05) } }
            : lab with { IntrinsicNoise = Strength.Radians(0.05) };

        var run = lab.Run(Clock, Plane with { Dynamics = dynamics }, Token);

        double[] gains = [.. PhaseOf(run, "x", "y").Chunk(4 * 32 + 1).SkipLast(1).Select(stretch => stretch[^1] - stretch[0])];
        Assert.Equal(0.05, Statistics.StandardDeviation(gains) / 2, 0.005);
        Assert.Equal(correlationTime is null ? 0.0025 : 0, 2 * run.Network.Nodes[0].Diffusion * Clock.Period, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Both))]
    public void A_driven_copy_locks_where_the_true_Gamma_cancels_its_detuning(Dynamics dynamics)
    {
        var pair = new Ensemble(
            [new("a"), new("b") { Detuning = 0.004, Heterogeneity = "y' = 0.004*x" }], [new("a", "b", Strength.Raw(0.04))]);

        var run = new VirtualLab { Cycles = 200, SamplesPerCycle = 8 }.Run(
            Clock, Plane with { Ensemble = pair, Dynamics = dynamics }, Token);

        double lead = Angle.WrapSigned(PhaseOf(run, "b_x", "b_y")[^1] - PhaseOf(run, "a_x", "a_y")[^1]);
        Assert.Equal(Math.Asin(0.5), lead, 0.02);
        Assert.Equal(run.Network.Nodes[0].Omega - run.Network.Nodes[1].Omega, run.Network.Links[0].Gamma.At(lead), 4e-4);
    }

    [Fact]
    public void Periodic_forcing_locks_a_phase_model_inside_its_range_only()
    {
        var model = new PhaseModel(1, new(Angle.Tabulate(256, Math.Sin)));
        double Frequency(double ratio)
        {
            var lab = new VirtualLab
            {
                SamplesPerCycle = 32,
                Stimulus = new PeriodicProtocol { FrequencyRatio = ratio, Strength = Strength.Raw(0.1) }
            };
            double[] signal = lab.Run(model, model.Z, Token).Recording["signal"].Values.ToArray();
            return signal.Zip(signal.Skip(1)).Count(pair => pair is ( < 0, >= 0)) / lab.Cycles;
        }

        Assert.Equal(1.04, Frequency(1.04), 0.003);
        Assert.Equal(1.13 - 0.12, Frequency(1.13), 0.004);
    }

    [Fact]
    public void A_sensor_changes_only_the_measurement_and_a_seed_repeats_it()
    {
        var lab = new VirtualLab { Cycles = 20, IntrinsicNoise = Strength.Radians(0.05) };
        double[] Record(Sensor sensor, int seed = 1) =>
            (lab with { Sensor = sensor, Seed = seed }).Run(FitzHughNagumo, null, Token).Recording["u"].Values.ToArray();
        double[] clean = Record(new());
        double Added(Sensor sensor) =>
            Statistics.Rms([.. Record(sensor).Zip(clean, (a, b) => a - b)]) / Statistics.StandardDeviation(clean);

        Assert.Equal(clean, Record(new()));
        Assert.NotEqual(clean, Record(new(), seed: 2));
        Assert.Equal(0.1, Added(new() { Noise = 0.1 }), 0.005);
        Assert.Equal(0.2, Added(new() { Hum = 0.2, HumHz = 1 }), 0.002);
        Assert.InRange(Added(new() { Drift = 0.1 }), 0.02, 0.3);
        Assert.Equal(16, Record(new() { Bits = 4 }).Distinct().Count());
    }

    [Fact]
    public void A_stiff_model_can_be_simulated_with_noise_and_observed_through_an_output()
    {
        var stiff = Reduce("g=1e5*(1-x^2-y^2); x'=g*x-y; y'=g*y+x; init x=1; aux r=sqrt(x^2+y^2)");

        var run = new VirtualLab { Cycles = 3, IntrinsicNoise = Strength.Radians(0.1) }.Run(
            stiff, new() { Observed = ["r"] }, Token);

        Assert.All(run.Recording["r"].Values.ToArray(), radius => Assert.Equal(1, radius, 1e-4));
    }

    [Fact]
    public void A_network_of_phases_is_recorded_through_a_waveform()
    {
        var network = new NetworkModel([new("a", 2), new("b", 3)], []);

        var run = new VirtualLab { Cycles = 10, SamplesPerCycle = 30 }.Run(network, Clock["x"].Cycle, Token);

        Assert.Equal(run.Recording["a"].Values[7], run.Recording["a"].Values[37], 1e-9);
        Assert.Equal(run.Recording["b"].Values[7], run.Recording["b"].Values[27], 1e-9);
        Assert.Equal(Math.Sqrt(0.5), Statistics.Rms(run.Recording["b"].Values), 0.01);
    }

    [Fact]
    public void Runs_that_cannot_be_done_or_trusted_say_so()
    {
        var bistable = Reduce("s=x^2+y^2; g=-(s-1)*(s-4)/4; x'=g*x-y; y'=g*y+x; init x=2");
        var damped = new Rig { Ensemble = new([new("a") { Heterogeneity = "x' = -x; y' = -y" }], []) };
        var hard = new VirtualLab { Cycles = 10, Stimulus = new PulseProtocol { Strength = Strength.Raw(2.5) } };

        Assert.Contains(hard.Run(Clock, null, Token).Warnings, warning => warning.Code == "strong-input");
        Assert.Equal("left-cycle", new VirtualLab { Cycles = 5 }.Run(bistable, damped, Token).Warnings.Single().Code);
        Assert.Contains(
            "memory", Assert.Throws<InputException>(() => (hard with { Cycles = 1e11 }).Run(Clock, null, Token)).Message);
        Assert.Throws<InputException>(() => hard.Run(Clock, new() { Observed = ["z"] }, Token));
    }

    private static double[] PhaseOf(Simulation run, string x, string y)
    {
        double[] phase = [.. run.Recording[y].Values.ToArray().Zip(run.Recording[x].Values.ToArray(), Math.Atan2)];
        for (int k = 1; k < phase.Length; k++)
            phase[k] = phase[k - 1] + Angle.WrapSigned(phase[k] - phase[k - 1]);
        return phase;
    }
}
