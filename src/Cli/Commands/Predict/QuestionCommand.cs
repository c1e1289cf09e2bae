using System.CommandLine;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Workflows;
using PhaseFit.Workflows.Predicting;

namespace PhaseFit.Cli.Commands.Predict;

/// <summary>One question of <c>predict</c> about a single oscillator.</summary>
internal abstract class QuestionCommand : JobCommand
{
    private readonly ModelOptions _model = new("; or the result of a fit or of a collective phase");
    private readonly ValueOption _oscillator = new("--oscillator", "CH", "The fitted oscillator, where a result holds several.");

    protected QuestionCommand(string name, string description, Screen screen)
        : base(name, description, screen) => Arguments.Add(_model.Model);

    protected IEnumerable<Option> SubjectOptions =>
        [_oscillator, .. _model.All.Where(option => option.Name != "--coupling"), .. OutputOptions];

    protected abstract PredictionJob JobFor(ParseResult call, string model);

    protected override Job JobFor(ParseResult call) => _model.Apply(
        call, JobFor(call, _model.NameFrom(call)) with { Oscillators = _oscillator.Text(call) is { } name ? [name] : [] });
}
