using System.CommandLine;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Workflows;
using PhaseFit.Workflows.Predicting;

namespace PhaseFit.Cli.Commands.Predict;

internal sealed class PairCommand : JobCommand
{
    private readonly ModelOptions _model = new("; or the result.json of a fitted coupling");
    private readonly ValueOption _strength =
        new("--strength", "K", "A factor on the coupling. [default: a weak one; for a fit 1]");
    private readonly ValueOption _reverse = new("--reverse", "K", "The factor from the second to the first. [default: the same]");
    private readonly ValueOption _ratio =
        new("--ratio", "N:M", "Speed a model's first copy up, to N turns in M of the second. [default: 1:1]");
    private readonly ValueOption _detuning = new("--detuning", "RAD/S", "Mω₁ − Nω₂. [default: 0; for a fit as measured]");
    private readonly ValueOption _delay = new("--delay", "S", "Of both links. [default: 0]");
    private readonly ValueOption _oscillators = new("--oscillators", "A,B", "The fitted pair, where a result holds more.");

    public PairCommand(Screen screen)
        : base("pair", "Two coupled oscillators: their locked states, basins and tolerated detuning.", screen)
    {
        Arguments.Add(_model.Model);
        Add([_strength, _reverse, _ratio, _detuning, _delay, _oscillators, .. _model.All, .. OutputOptions]);
    }

    public override IReadOnlyList<Example> Examples =>
    [
        new("How two copies of a model lock", "predict pair fitzhugh-nagumo"),
        new("Whether a fitted pair would lock if it were tuned", "predict pair results/result.json --detuning 0"),
    ];

    protected override Job JobFor(ParseResult call) => _model.Apply(call, new PairJob(_model.NameFrom(call))
    {
        Strength = _strength.Finite(call),
        Reverse = _reverse.Finite(call),
        Ratio = _ratio.Ratio(call),
        Detuning = _detuning.Finite(call),
        Delay = _delay.Finite(call) ?? 0,
        Oscillators = _oscillators.List(call) ?? [],
    });
}
