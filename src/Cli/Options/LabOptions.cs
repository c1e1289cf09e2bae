using System.CommandLine;
using PhaseFit.Forward;

namespace PhaseFit.Cli.Options;

/// <summary>
/// The options of a virtual experiment. Times are in cycles, and the sensor's sizes are shares of the signal's spread.
/// </summary>
internal sealed class LabOptions(string otherProtocol, string protocolHelp)
{
    private readonly ValueOption _protocol =
        new("--protocol", "NAME", $"The stimulus: noise, pulses or periodic; or {protocolHelp}.");
    private readonly ValueOption _interval = new("--pulse-interval", "CYCLES", "The mean time between pulses. [default: 4]");
    private readonly ValueOption _width = new("--pulse-width", "CYCLES", "The length of a pulse. [default: 0.02]");
    private readonly ValueOption _ratio =
        new("--frequency-ratio", "R", "The forcing's frequency over the oscillator's. [default: 1.236]");
    private readonly ValueOption _correlation =
        new("--correlation-time", "CYCLES", "Of the noise stimulus; 0 is white. [default: 0.02]");
    private readonly ValueOption _cycles = new("--cycles", "N", "The recording's length. [default: 500]");
    private readonly ValueOption _samples = new("--samples-per-cycle", "N", "The sampling. [default: 200.618]");
    private readonly ValueOption _noise =
        new("--noise", "RAD", "Unrecorded noise: the phase's spread in a cycle. [default: 0.02]");
    private readonly ValueOption _sensorNoise =
        new("--sensor-noise", "SHARE", "Of the signal's standard deviation. [default: 0.02]");
    private readonly ValueOption _hum = new("--hum", "SHARE", "Mains hum, of the signal's standard deviation.");
    private readonly ValueOption _humHz =
        new("--hum-hz", "HZ", "Its frequency, with the model's time unit as a second. [default: 50]");
    private readonly ValueOption _drift = new("--drift", "SHARE", "A wandering baseline, of the signal's standard deviation.");
    private readonly ValueOption _bits = new("--bits", "N", "The converter's resolution.");
    private readonly ValueOption _dynamics =
        new("--dynamics", "KIND", "full equations, or their phase model: full or phase. [default: full]");
    private readonly ValueOption _seed = FitOptions.SeedOption();

    public ValueOption Observe { get; } = new("--observe", "NAME,…", "The variables or aux quantities that are recorded.");

    /// <summary>All but <see cref="Observe"/>.</summary>
    public IEnumerable<ValueOption> All =>
        [_protocol, _interval, _width, _ratio, _correlation, _cycles, _samples, _noise, _sensorNoise, _hum, _humHz, _drift, _bits,
            _dynamics, _seed];

    public string? ProtocolFrom(ParseResult call) => _protocol.Choice(call, "noise", "pulses", "periodic", otherProtocol);

    public Dynamics DynamicsFrom(ParseResult call) =>
        _dynamics.Choice(call, "full", "phase") == "phase" ? Dynamics.PhaseModel : Dynamics.FullEquations;

    /// <summary>The usual lab, changed as the options say.</summary>
    public VirtualLab From(ParseResult call, VirtualLab usual, string protocol)
    {
        if (_hum.Text(call) is null)
            _humHz.Refuse(call, "needs --hum");
        return usual with
        {
            Stimulus = Stimulus(call, protocol),
            Cycles = _cycles.Positive(call) ?? usual.Cycles,
            SamplesPerCycle = _samples.Positive(call) ?? usual.SamplesPerCycle,
            IntrinsicNoise = _noise.Finite(call) is { } noise ? Strength.Radians(noise) : usual.IntrinsicNoise,
            Seed = _seed.Whole(call, 0, int.MaxValue) ?? usual.Seed,
            Sensor = new()
            {
                Noise = _sensorNoise.Finite(call) ?? usual.Sensor.Noise,
                Hum = _hum.Finite(call) ?? usual.Sensor.Hum,
                HumHz = _humHz.Positive(call) ?? usual.Sensor.HumHz,
                Drift = _drift.Finite(call) ?? usual.Sensor.Drift,
                Bits = _bits.Whole(call, 1, 32),
            },
        };
    }

    private Protocol? Stimulus(ParseResult call, string protocol)
    {
        (ValueOption, string)[] owners =
            [(_interval, "pulses"), (_width, "pulses"), (_ratio, "periodic"), (_correlation, "noise")];
        foreach (var (option, owner) in owners)
        {
            if (owner != protocol)
                option.Refuse(call, $"is for --protocol {owner}");
        }

        var (pulses, periodic, noise) = (new PulseProtocol(), new PeriodicProtocol(), new NoiseProtocol());
        return protocol switch
        {
            "pulses" => pulses with
            {
                Interval = _interval.Positive(call) ?? pulses.Interval,
                Width = _width.Positive(call) ?? pulses.Width,
            },
            "periodic" => periodic with { FrequencyRatio = _ratio.Positive(call) ?? periodic.FrequencyRatio },
            "noise" => noise with { CorrelationTime = _correlation.Finite(call) ?? noise.CorrelationTime },
            _ => null,
        };
    }
}
