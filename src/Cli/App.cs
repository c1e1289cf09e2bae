using System.CommandLine;
using System.CommandLine.Help;
using PhaseFit.Cli.Commands;
using PhaseFit.Cli.Commands.Predict;
using PhaseFit.Cli.Terminal;

namespace PhaseFit.Cli;

/// <summary>Parses a call, runs its command, and turns the outcome into an exit code.</summary>
internal static class App
{
    public const int Done = 0, Fault = 1, BadInput = 2, Unanswerable = 3;

    public static int Run(string[] arguments, Screen screen)
    {
        // A file or a channel may start with @, which would otherwise name a file of arguments.
        var call = Root(screen).Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        if (call.Errors.Count > 0)
            return Refuse(call, screen);
        var setting = new InvocationConfiguration { Output = screen.Output, EnableDefaultExceptionHandler = false };
        return Guarded(screen, () => call.Invoke(setting));
    }

    internal static int Guarded(Screen screen, Func<int> work)
    {
        try
        {
            return work();
        }
        catch (Exception thrown)
        {
            var cause = thrown is AggregateException several ? several.Flatten().InnerExceptions[0] : thrown;
            var (code, message) = cause switch
            {
                InputException => (BadInput, cause.Message),
                UnanswerableException => (Unanswerable, cause.Message),
                OutOfMemoryException => (Fault, "There is not enough memory. Name the channels, so that only those are read."),
                _ => (Fault, "PhaseFit has a fault. Please report it, with the call and the lines below."),
            };

            // A mistake in a file of equations comes with its line and a caret beneath.
            string[] lines = message.Split('\n');
            screen.Complain("error", lines[0]);
            Array.ForEach(lines[1..], screen.Remark);
            if (code == Fault && cause is not OutOfMemoryException)
                Array.ForEach(cause.ToString().Split(Environment.NewLine), screen.Remark);
            return code;
        }
    }

    private static RootCommand Root(Screen screen)
    {
        var root = new RootCommand("From recordings of oscillators to checked phase models: Z(θ) and Γ(φ).")
        {
            new AnalyzeCommand(screen),
            new InspectCommand(screen),
            new PhaseCommand(screen),
            new RhythmsCommand(screen),
            new PrcCommand(screen),
            new CouplingCommand(screen),
            new BatchCommand(screen),
            new ModelsCommand(screen),
            new ReduceCommand(screen),
            new SimulateCommand(screen),
            new ValidateCommand(screen),
            new PredictCommand(screen),
            new NetworkCommand(screen),
            new ServeCommand(screen),
        };
        root.HelpName = "phasefit";
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        root.Options.OfType<VersionOption>().Single().Action = new VersionAction();
        return root;
    }

    private static int Refuse(ParseResult call, Screen screen)
    {
        // A mistyped option is otherwise taken for the file, and the complaint would be about the words after it.
        var command = call.CommandResult.Command;
        string? unknown = call.Tokens.Select(token => token.Value)
            .FirstOrDefault(word => word is ['-', '-', _, ..] && !command.Options.Any(option => option.Name == word));
        string commands = string.Join(", ", command.Subcommands.Where(each => !each.Hidden).Select(each => each.Name));
        if (command.Subcommands.Count > 0 && call.UnmatchedTokens is [not ['-', ..] and var first, ..])
            screen.Complain("error", $"There is no command '{first}'. The commands are {commands}.");
        else if (command is PredictCommand)
            screen.Complain("error", $"Say what to predict: {commands}.");
        else
            screen.Complain("error", unknown is null ? call.Errors[0].Message : $"'{command.Name}' has no option {unknown}.");
        string parent = command.Parents.OfType<PredictCommand>().Any() ? "predict " : "";
        screen.Remark($"See 'phasefit {parent}{(command is RootCommand ? "" : command.Name + " ")}--help'.");
        return BadInput;
    }
}
