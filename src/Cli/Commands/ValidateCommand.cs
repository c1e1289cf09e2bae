using System.CommandLine;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Validation;
using PhaseFit.Workflows;

namespace PhaseFit.Cli.Commands;

internal sealed class ValidateCommand : JobCommand
{
    private readonly ModelOptions _model = new("; or the result of a collective phase");
    private readonly ValueOption _fit =
        new("--fit", "RESULT", "A fit's result.json, or its folder. Without it, a round trip is run.");
    private readonly ValueOption _timeScale =
        new("--time-scale", "SECONDS", "With --fit: one unit of the model's time. [default: fitted]");
    private readonly ValueOption _gain =
        new("--gain", "X", "With --fit: the model's input per unit of stimulus. [default: fitted]");
    private readonly LabOptions _lab = new("pair", "pair, for the Γ of two copies. [default: noise]");
    private readonly ValueOption _strengths = new("--strengths", "RAD,…", "Those to try. [default: from too weak to too strong]");
    private readonly ValueOption _seeds = new("--seeds", "N", "The runs at each strength. [default: 3]");
    private readonly ValueOption _detuning = new("--detuning", "SHARE", "By how much a pair's target is faster. [default: 0.03]");

    public ValidateCommand(Screen screen)
        : base("validate", "Hold a fit against a model, or rehearse an experiment on the model in a round trip.", screen)
    {
        Arguments.Add(_model.Model);
        Add([_fit, _timeScale, _gain, .. _model.All, _lab.Observe, _strengths, _seeds, _detuning, .. _lab.All, .. OutputOptions]);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("Is this fit what my model predicts?", "validate device.ode --fit results/result.json"),
        new("What would an experiment on this model recover?", "validate fitzhugh-nagumo"),
        new("The same with pulses, in a shorter recording", "validate led-flasher --protocol pulses --cycles 300"),
        new("The same for Γ", "validate fitzhugh-nagumo --protocol pair"),
    ];

    protected override Job JobFor(ParseResult call)
    {
        string model = _model.NameFrom(call);
        if (model.EndsWith(".json", StringComparison.OrdinalIgnoreCase) && !ModelJob.HoldsCollective(model))
            throw new InputException($"Give the model first, and the fit as an option: phasefit validate MODEL --fit {model}.");
        return _model.Apply(call, _fit.Text(call) is { } fit ? Comparison(call, model, fit) : RoundTrip(call, model));
    }

    private ComparisonJob Comparison(ParseResult call, string model, string fit)
    {
        foreach (var option in _lab.All.Concat([_strengths, _seeds, _detuning]))
            option.Refuse(call, "is for a round trip, and does not go with --fit");
        return new(model, fit)
        {
            Observed = _lab.Observe.Text(call),
            TimeScale = _timeScale.Positive(call),
            Gain = _gain.Finite(call),
        };
    }

    private RoundTripJob RoundTrip(ParseResult call, string model)
    {
        Array.ForEach([_timeScale, _gain], option => option.Refuse(call, "needs --fit"));
        var (usual, pair, protocol) = (new RoundTrip(), new OneWayPair(), _lab.ProtocolFrom(call) ?? "noise");
        if (protocol != "pair")
            _detuning.Refuse(call, "is for --protocol pair");
        return new(model)
        {
            Trip = new()
            {
                Lab = _lab.From(call, usual.Lab, protocol),
                Rig = new() { Observed = _lab.Observe.List(call) ?? [], Dynamics = _lab.DynamicsFrom(call) },
                Pair = protocol == "pair" ? pair with { Detuning = _detuning.Finite(call) ?? pair.Detuning } : null,
                Strengths = _strengths.Numbers(call),
                Seeds = _seeds.Whole(call, 2, 1000) ?? usual.Seeds,
            },
        };
    }
}
