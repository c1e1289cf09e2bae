using PhaseFit.Forward.Algebra;
using PhaseFit.Forward.Numerics;
using PhaseFit.Forward.Responses;

namespace PhaseFit.Forward.Lab;

/// <summary>An experiment that is wired up and ready to record.</summary>
/// <param name="Lab">The options.</param>
/// <param name="Preparation">The oscillators.</param>
/// <param name="Period">The time that counts as a cycle.</param>
/// <param name="Channels">The signals' names.</param>
/// <param name="Network">The true frequencies and links.</param>
/// <param name="Waveform">The first signal against phase.</param>
internal sealed record Bench(
    VirtualLab Lab, IPreparation Preparation, double Period, string[] Channels, NetworkModel Network, PeriodicCurve Waveform)
{
    /// <summary>Noise is renewed, and phases are stepped, at least this often.</summary>
    public const int StepsPerCycle = 256;

    private const string StimulusChannel = "stimulus", LoneChannel = "signal";

    /// <summary>
    /// The grid on which a model's curves are simulated, fine enough that straight lines between its points do not show.
    /// </summary>
    private const int FineGrid = 4096;

    /// <summary>Each use of the seed has its own stream, so that changing the sensor leaves the oscillation as it was.</summary>
    private const int OscillatorStream = 0, StimulusStream = 1, FirstSensorStream = 2;

    /// <summary>In radians: about where second-order effects on a shift reach a tenth of it or more.</summary>
    private const double Strong = 0.25;

    /// <summary>The share of the memory that the samples may take, leaving room for what is done with them.</summary>
    private const double MemoryShare = 0.5;

    /// <summary>The first oscillator's ω and Z; null where there is no Z.</summary>
    private PhaseModel? Driven { get; init; }

    /// <summary>The grid on which the truth is given.</summary>
    private int Grid { get; init; }

    private double Noise { get; init; }

    private bool IsFull => Preparation is FullPreparation;

    private IReadOnlyList<Warning> Warnings { get; init; } = [];

    public static Bench Of(VirtualLab lab, Reduction reduction, Rig rig)
    {
        var (model, cycle) = (reduction.Model, reduction.Rhythm);
        int input = model.IndexOf(rig.Input), fine = reduction.Grid * ((FineGrid + reduction.Grid - 1) / reduction.Grid);
        string[] observed = rig.Observed.Count == 0 ? [model.Variables[0]] : [.. rig.Observed];
        var observer = model.Observer(observed);
        var waveforms = Waveforms(observer, cycle.Table(fine, z: false), cycle.Dimension);
        var z = cycle.Column(cycle.Table(fine, z: true), input);
        var (noise, diffusion) = NoiseOf(lab, z, cycle.Period);
        var ensemble = new ResolvedEnsemble(reduction, rig.Ensemble ?? new([new(observed[0])], []));
        var network = ensemble.Network(diffusion);
        var random = new RandomStream(lab.Seed, OscillatorStream);
        bool isReplaced = rig.Dynamics == Dynamics.FullEquations && !cycle.HasFullDynamics;
        Warning[] replaced = isReplaced ? [WarningKind.PhaseDynamics.Raise(
            "This system is simulated through its phase model.")] : [];
        IPreparation preparation = rig.Dynamics == Dynamics.PhaseModel || isReplaced
            ? new PhasePreparation(network, z, noise, waveforms, random)
            : new FullPreparation(cycle, ensemble, input, noise, observer, random);
        string[] channels = rig.Ensemble is null ? observed
            : [.. ensemble.Members.SelectMany(
                member => observed.Select(name => observed.Length == 1 ? member.Name : $"{member.Name}_{name}"))];
        return new(lab, preparation, cycle.Period, channels, network, waveforms[0].Resample(reduction.Grid))
        {
            Driven = new(network.Nodes[0].Omega, z),
            Grid = reduction.Grid,
            Noise = noise,
            Warnings = [.. reduction.Warnings, .. ensemble.Warnings, .. replaced],
        };
    }

    public static Bench Of(VirtualLab lab, PhaseModel model, PeriodicCurve waveform)
    {
        double period = Math.Tau / model.Omega;
        var (noise, diffusion) = NoiseOf(lab, model.Z, period);
        var network = new NetworkModel([new(LoneChannel, model.Omega, diffusion)], []);
        var preparation = new PhasePreparation(network, model.Z, noise, [waveform], new(lab.Seed, OscillatorStream));
        return new(lab, preparation, period, [LoneChannel], network, waveform)
        {
            Driven = model,
            Grid = model.Z.Count,
            Noise = noise,
        };
    }

    public static Bench Of(VirtualLab lab, NetworkModel network, PeriodicCurve waveform)
    {
        if (lab.Stimulus is not null || lab.IntrinsicNoise.Value != 0)
        {
            throw new InputException(
                "A network of phases has no Z for a stimulus or noise to act through. Give its nodes a diffusion.");
        }

        var preparation = new PhasePreparation(network, null, 0, [waveform], new(lab.Seed, OscillatorStream));
        return new(
            lab, preparation, Math.Tau / network.Nodes[0].Omega, [.. network.Nodes.Select(node => node.Name)], network, waveform);
    }

    public Simulation Run(CancellationToken cancellation)
    {
        string[] names = Lab.Stimulus is null ? Channels : [.. Channels, StimulusChannel];
        if (names.Distinct(StringComparer.OrdinalIgnoreCase).Count() < names.Length)
            throw new InputException($"Two channels would have the same name: {ChannelNames.List(names)}. Rename one.");
        int count = CountSamples(names.Length);
        double interval = Period / Lab.SamplesPerCycle, perUnit = Lab.Stimulus?.RadiansPerUnit(Driven!) ?? 0;
        double strength = Lab.Stimulus?.Strength.Resolve(perUnit) ?? 0;
        double[][] samples = Array.ConvertAll(names, _ => new double[count]);
        double[]? stimulus = Lab.Stimulus is null ? null : samples[^1];
        Lab.Stimulus?.Fill(stimulus, interval, Math.Tau / Driven!.Omega, new(Lab.Seed, StimulusStream));
        foreach (ref double sample in stimulus.AsSpan())
            sample *= strength;

        Record(samples, stimulus, interval, cancellation);
        for (int channel = 0; channel < Channels.Length; channel++)
            Lab.Sensor.Measure(samples[channel], interval, Period, new(Lab.Seed, FirstSensorStream + channel));
        var time = TimeBase.Uniform(count, 1 / interval);
        return new(new(names.Select((name, channel) => new Signal(name, time, samples[channel]))), Network, Waveform)
        {
            Model = Driven is null ? null : new(Driven.Omega, Driven.Z.Resample(Grid)),
            StimulusStrength = strength,
            NoiseStrength = Noise,
            Warnings = [.. Warnings, .. Preparation.Review(), .. Cautions(Math.Abs(strength * perUnit), time.RateHz)],
        };
    }

    private void Record(double[][] samples, double[]? stimulus, double interval, CancellationToken cancellation)
    {
        var signals = new double[Channels.Length];
        for (int k = 0; k < samples[0].Length; k++)
        {
            Cancellation.Check(cancellation);
            if (k > 0)
                Preparation.Advance(interval, stimulus?[k - 1] ?? 0, stimulus?[k] ?? 0);
            Preparation.Read(signals);
            for (int channel = 0; channel < signals.Length; channel++)
            {
                samples[channel][k] = double.IsFinite(signals[channel]) ? signals[channel] : throw new UnanswerableException(
                    Invariant($"'{Channels[channel]}' is undefined at time {k * interval}. Observe another quantity."));
            }
        }
    }

    private int CountSamples(int channels)
    {
        double count = Math.Floor(Lab.Cycles * Lab.SamplesPerCycle) + 1, perSample = (double)channels * sizeof(double);
        double most = Math.Min(Array.MaxLength, MemoryShare * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / perSample);
        return count <= most ? (int)count : throw new InputException(
            Invariant($"The recording needs {count * perSample / 1e9} GB of memory, and may have {most * perSample / 1e9} GB. ")
            + "Ask for fewer cycles, samples in a cycle or channels.");
    }

    private IEnumerable<Warning> Cautions(double stimulusShift, double rateHz)
    {
        double couplingShift = Network.Links.GroupBy(link => link.Target)
            .Select(links => Period * links.Sum(link => link.Gamma.Peak)).DefaultIfEmpty().Max();
        double shift = Math.Max(Math.Max(stimulusShift, couplingShift), Math.Sqrt(2 * Network.Nodes[0].Diffusion * Period));
        if (IsFull && shift > Strong)
        {
            yield return WarningKind.StrongInput.Raise(
                Invariant($"An input shifts the phase by {shift} rad in a pulse or a cycle. ")
                + "The true Z and Γ are those for weak input, so an analysis may rightly differ from them.");
        }

        if (Lab.Sensor.Hum > 0 && Lab.Sensor.HumHz > rateHz / 2)
        {
            yield return WarningKind.HumAliased.Raise(
                Invariant($"Hum at {Lab.Sensor.HumHz} Hz, sampled at {rateHz} Hz, appears at ")
                + Invariant(
                    $"{Math.Abs(Math.IEEERemainder(Lab.Sensor.HumHz, rateHz))} Hz. The model's unit of time is a second."));
        }
    }

    /// <summary>σ, and the phase diffusion D = σ² ⟨Z²⟩ / 2 that it causes.</summary>
    private static (double Noise, double Diffusion) NoiseOf(VirtualLab lab, PeriodicCurve z, double period)
    {
        double noise = Math.Abs(lab.IntrinsicNoise.Resolve(z.Rms * Math.Sqrt(period)));
        return (noise, Option.Finite(Math.Pow(noise * z.Rms, 2) / 2, "The noise's variance"));
    }

    public static PeriodicCurve[] Waveforms(Kernel observer, double[] states, int size)
    {
        double[][] rows = [.. states.Chunk(size).Select(state =>
        {
            var row = new double[observer.Outputs];
            observer.Evaluate(state, row);
            return Array.TrueForAll(row, double.IsFinite) ? row : throw new InputException(
                "An observed quantity is undefined somewhere on the cycle. Observe another.");
        })];
        return [.. Enumerable.Range(0, observer.Outputs).Select(i => new PeriodicCurve(Array.ConvertAll(rows, row => row[i])))];
    }
}
