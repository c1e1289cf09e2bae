using System.CommandLine;
using PhaseFit.Cli.Options;
using PhaseFit.Cli.Terminal;
using PhaseFit.Workflows.Predicting;

namespace PhaseFit.Cli.Commands.Predict;

internal sealed class ImpulsesCommand : QuestionCommand
{
    private readonly ValueOption _size =
        new("--size", "X", "The variable's jump; for a fit, the area in unit·s. [default: a weak one]");
    private readonly ValueOption _interval =
        new("--interval", "S", "Between impulses, and its mean for random ones. [default: a period]");
    private readonly ValueOption _seed = FitOptions.SeedOption();

    public ImpulsesCommand(Screen screen)
        : base("impulses", "Kicks: the phase map, its fixed points, and Λ where they come at random.", screen) =>
        Add([_size, _interval, _seed, .. SubjectOptions]);

    public override IReadOnlyList<Example> Examples =>
        [new("Whether a train of kicks locks it", "predict impulses stuart-landau --size 0.5 --interval 3")];

    protected override PredictionJob JobFor(ParseResult call, string model) => new ImpulseJob(model)
    {
        Size = _size.Finite(call),
        Interval = _interval.Positive(call),
        Seed = _seed.Whole(call, 0, int.MaxValue) ?? 1,
    };
}
