using System.CommandLine;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Forward;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Commands;

internal sealed class SimulateCommand : JobCommand
{
    private const double UsualLinkRadians = 0.04;

    private readonly ModelOptions _model = new("; or the result of a fit or of a collective phase");
    private readonly LabOptions _lab = new("none", "none. [default: noise, or none for a network]");
    private readonly ValueOption _strength =
        new("--strength", "RAD", "The stimulus, by the shift that it causes. [default: 0.1; pulses 0.05]");
    private readonly ValueOption _raw =
        new("--raw-strength", "X", "The stimulus in the model's own units, in place of --strength.");
    private readonly LinkOptions _network = new(UsualLinkRadians);

    public SimulateCommand(Screen screen)
        : base("simulate", "Run a virtual experiment, and write its recording with the truth beside it.", screen)
    {
        Arguments.Add(_model.Model);
        Add([.. _model.All, _lab.Observe, _strength, _raw, .. _network.All, .. _lab.All, .. OutputOptions]);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("A simulated recording under a noise stimulus", "simulate fitzhugh-nagumo"),
        new("Pulses, seen through a poor converter", "simulate led-flasher --protocol pulses --observe led --hum 0.1 --bits 8"),
        new("Three oscillators in a chain", "simulate van-der-pol --detunings 0,0.03,0.07 --links 1to2,2to3"),
        new("The phase model that a fit found", "simulate results/result.json --protocol pulses"),
    ];

    protected override Job JobFor(ParseResult call)
    {
        var job = new SimulationJob(_model.NameFrom(call)) { Detunings = _network.Detunings(call) };
        var lab = _lab.From(call, job.Lab, _lab.ProtocolFrom(call) ?? (job.Detunings.Count > 1 ? "none" : "noise"));
        return _model.Apply(call, job with
        {
            Lab = lab with { Stimulus = WithStrength(lab.Stimulus, call) },
            Observed = _lab.Observe.List(call) ?? [],
            Links = _network.Links(call),
            Dynamics = _lab.DynamicsFrom(call),
        });
    }

    private Protocol? WithStrength(Protocol? stimulus, ParseResult call)
    {
        if (stimulus is null)
            Array.ForEach([_strength, _raw], option => option.Refuse(call, "needs a stimulus. Choose one with --protocol"));
        if (_strength.Finite(call) is not { } radians)
            return _raw.Finite(call) is { } raw ? stimulus! with { Strength = Strength.Raw(raw) } : stimulus;
        _raw.Refuse(call, "does not go with --strength. Keep one");
        return stimulus! with { Strength = Strength.Radians(radians) };
    }
}
