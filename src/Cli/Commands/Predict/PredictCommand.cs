using PhaseFit.Cli.Terminal;

namespace PhaseFit.Cli.Commands.Predict;

internal sealed class PredictCommand : ExplainedCommand
{
    public PredictCommand(Screen screen)
        : base("predict", "Predict what an oscillator locks to, from a fit or from equations, and check it by simulation.")
    {
        Subcommands.Add(new ForcingCommand(screen));
        Subcommands.Add(new ImpulsesCommand(screen));
        Subcommands.Add(new NoiseCommand(screen));
        Subcommands.Add(new PairCommand(screen));
    }

    public override IReadOnlyList<Example> Examples =>
        [.. Subcommands.OfType<ExplainedCommand>().Select(each => each.Examples[0])];
}
