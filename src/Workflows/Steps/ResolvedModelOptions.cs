using PhaseFit.Forward;
using PhaseFit.Validation;

namespace PhaseFit.Workflows.Steps;

/// <summary>The options of the jobs on equations, as the command line spells them.</summary>
internal static class ResolvedModelOptions
{
    public static void AddModel(this ResolvedOptions options, ModelJob job)
    {
        options.AddFile("model", job.Model);
        options.AddList("set", job.Parameters.Select(Assignment));
        options.AddList("start", job.Start.Select(Assignment));
        options.Add("input", job.Input);
        options.Add("coupling", job.Coupling);
        options.Add("work-limit", job.WorkLimit);

        static string Assignment(KeyValuePair<string, double> value) => Invariant($"{value.Key}={value.Value:R}");
    }

    public static void Add(this ResolvedOptions options, ReductionJob job)
    {
        options.AddList("kicks", job.Kicks.Select(Exact));
        options.AddList("plane", job.Plane is { X: { } x, Y: { } y } ? [x, y] : []);
        options.Add("plane-points", job.Plane?.Points);
        options.Add("heterogeneity", job.Heterogeneity);
        options.Add("sweep", job.Sweep is { } sweep ? $"{sweep.Parameter}={sweep.Range}" : null);
        options.Add("amplitude", job.Amplitude is null ? null : "");
        options.Add("burst", job.Amplitude?.Burst);
        options.Add("noise-strength", job.Noise?.Strength ?? job.Population?.Noise);
        options.Add("noise-time", job.Noise?.CorrelationTime);
        options.Add("slow", job.SlowInput is { } slow ? $"{slow.Parameter}={slow.Course}" : null);
        options.Add("duration", job.SlowInput?.Duration);
        options.Add("drive", job.SlowInput?.Drive);
        options.AddNetwork(job.Detunings, job.Links);
        options.Add("population", job.Population?.Strength);
    }

    public static void Add(this ResolvedOptions options, SimulationJob job)
    {
        options.Add(job.Lab, job.Observed, job.Dynamics);
        options.Add(job.Lab.Stimulus?.Strength.InRadians == true ? "strength" : "raw-strength", job.Lab.Stimulus?.Strength.Value);
        options.AddNetwork(job.Detunings, job.Links);
    }

    public static void Add(this ResolvedOptions options, ComparisonJob job)
    {
        options.AddFile("fit", job.Fit);
        options.Add("observe", job.Observed);
        options.Add("time-scale", job.TimeScale);
        options.Add("gain", job.Gain);
    }

    public static void Add(this ResolvedOptions options, RoundTrip trip)
    {
        options.Add(trip.Pair is null ? trip.Lab : trip.Lab with { Stimulus = null }, trip.Rig.Observed, trip.Rig.Dynamics);
        options.Add("protocol", trip.Pair is null ? null : "pair");
        options.Add("detuning", trip.Pair?.Detuning);
        options.AddList("strengths", trip.ResolvedStrengths.Select(Exact));
        options.Add("seeds", trip.Seeds);
    }

    private static void Add(this ResolvedOptions options, VirtualLab lab, IReadOnlyList<string> observed, Dynamics dynamics)
    {
        options.AddList("observe", observed);
        options.Add("dynamics", dynamics == Dynamics.PhaseModel ? "phase" : "full");
        options.Add("protocol",
            lab.Stimulus switch { null => "none", PulseProtocol => "pulses", PeriodicProtocol => "periodic", _ => "noise" });
        options.Add("pulse-interval", (lab.Stimulus as PulseProtocol)?.Interval);
        options.Add("pulse-width", (lab.Stimulus as PulseProtocol)?.Width);
        options.Add("frequency-ratio", (lab.Stimulus as PeriodicProtocol)?.FrequencyRatio);
        options.Add("correlation-time", (lab.Stimulus as NoiseProtocol)?.CorrelationTime);
        options.Add("cycles", lab.Cycles);
        options.Add("samples-per-cycle", lab.SamplesPerCycle);
        options.Add("noise", lab.IntrinsicNoise.Value);
        options.Add("sensor-noise", lab.Sensor.Noise);
        options.Add("hum", lab.Sensor.Hum > 0 ? lab.Sensor.Hum : null);
        options.Add("hum-hz", lab.Sensor.Hum > 0 ? lab.Sensor.HumHz : null);
        options.Add("drift", lab.Sensor.Drift > 0 ? lab.Sensor.Drift : null);
        options.Add("bits", lab.Sensor.Bits);
        options.Seed = lab.Seed;
    }

    private static void AddNetwork(this ResolvedOptions options, IReadOnlyList<double> detunings, IReadOnlyList<Connection> links)
    {
        options.AddList("detunings", detunings.Select(Exact));
        options.AddList("links",
            links.Select(link => $"{link.Source.TrimStart('x')}to{link.Target.TrimStart('x')}={Exact(link.Strength.Value)}"));
    }

    private static string Exact(double value) => Invariant($"{value:R}");
}
